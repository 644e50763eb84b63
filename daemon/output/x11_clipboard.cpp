// SDL's clipboard has only text, and only on the main thread. So this speaks the selection protocol
// of the ICCCM, on connections of its own.

#include <trapeze/error.h>
#include <wire/sizes.h>

#include <fmt/core.h>
#include <poll.h>
#include <sys/socket.h>
#include <xcb/xcb.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <thread>

#include "output/x11.h"

namespace trapeze::daemon::x11 {
namespace {

template <typename T>
std::unique_ptr<T, void (*)(void*)> owned(T* reply) {
  return {reply, std::free};
}

bool is_a(const xcb_generic_event_t& event, int type) {
  return (event.response_type & 0x7F) == type;
}

/// A connection to the server, with a window that is never shown.
class Link {
 public:
  Link() {
    if (is_broken()) return;
    const std::uint32_t events = XCB_EVENT_MASK_PROPERTY_CHANGE;
    window_ = xcb_generate_id(get());
    xcb_create_window(get(), 0, window_, xcb_setup_roots_iterator(xcb_get_setup(get())).data->root,
                      0, 0, 1, 1, 0, XCB_WINDOW_CLASS_INPUT_ONLY, 0, XCB_CW_EVENT_MASK, &events);
  }

  xcb_connection_t* get() const { return connection_.get(); }
  bool is_broken() const { return xcb_connection_has_error(get()) != 0; }
  xcb_window_t window() const { return window_; }

  xcb_atom_t atom(const std::string& name) const {
    const auto cookie =
        xcb_intern_atom(get(), 0, static_cast<std::uint16_t>(name.size()), name.data());
    const auto reply = owned(xcb_intern_atom_reply(get(), cookie, nullptr));
    return reply ? reply->atom : 0;
  }

  /// The MIME type that a target stands for. Empty for one that is none, such as TIMESTAMP.
  std::string type_of(xcb_atom_t target) const {
    const auto reply =
        owned(xcb_get_atom_name_reply(get(), xcb_get_atom_name(get(), target), nullptr));
    if (!reply) return {};
    const std::string name(xcb_get_atom_name_name(reply.get()), reply->name_len);
    if (name == "UTF8_STRING") return kPlainText;
    const auto is_printable = [](char letter) { return letter >= ' ' && letter <= '~'; };
    const bool is_type = name.find('/') != name.npos && name.size() <= wire::kTypeBytes &&
                         std::ranges::all_of(name, is_printable);
    return is_type ? canonical_type(name) : std::string();
  }

  bool owns_clipboard() const {
    const auto cookie = xcb_get_selection_owner(get(), atom("CLIPBOARD"));
    const auto reply = owned(xcb_get_selection_owner_reply(get(), cookie, nullptr));
    return reply && reply->owner == window_;
  }

 private:
  std::unique_ptr<xcb_connection_t, void (*)(xcb_connection_t*)> connection_{
      xcb_connect(nullptr, nullptr), xcb_disconnect};
  xcb_window_t window_ = 0;
};

/// Takes another program's selection. A program that is too slow has nothing.
class Requestor {
 public:
  /// Each of its targets that has a MIME type, in its order.
  std::vector<std::pair<std::string, xcb_atom_t>> targets() {
    const std::string bytes = convert(link_.atom("TARGETS")).value_or("");
    std::vector<std::pair<std::string, xcb_atom_t>> found;
    for (std::size_t at = 0; at + sizeof(xcb_atom_t) <= std::min<std::size_t>(bytes.size(), 4096);
         at += sizeof(xcb_atom_t)) {
      xcb_atom_t target = 0;
      std::memcpy(&target, &bytes[at], sizeof target);
      if (std::string type = link_.type_of(target); !type.empty())
        found.emplace_back(std::move(type), target);
    }
    return found;
  }

  std::optional<std::string> read(const std::string& type) {
    // Some programs answer any target with all that they have, so only one that is listed is asked
    // for.
    const auto offered = targets();
    const xcb_atom_t utf8 = link_.atom("UTF8_STRING");
    auto found = std::ranges::find(offered, std::pair(type, utf8));
    if (found == offered.end())
      found = std::ranges::find(offered, type, [](const auto& pair) { return pair.first; });
    return found != offered.end() ? convert(found->second) : std::nullopt;
  }

 private:
  std::optional<std::string> convert(xcb_atom_t target) {
    xcb_convert_selection(link_.get(), link_.window(), link_.atom("CLIPBOARD"), target, property_,
                          XCB_CURRENT_TIME);
    std::string bytes;
    if (!await(XCB_SELECTION_NOTIFY)) return std::nullopt;
    const xcb_atom_t type = take_property(bytes);
    if (type != link_.atom("INCR")) return type != 0 ? std::optional(bytes) : std::nullopt;

    // It comes in parts, the last of them empty.
    bytes.clear();
    while (await(XCB_PROPERTY_NOTIFY)) {
      const std::size_t before = bytes.size();
      if (take_property(bytes) != 0 && bytes.size() == before) return bytes;
    }
    return std::nullopt;
  }

  /// Appends it to `bytes`, deletes it and returns its type.
  xcb_atom_t take_property(std::string& bytes) const {
    const auto cookie = xcb_get_property(link_.get(), 1, link_.window(), property_, XCB_ATOM_ANY, 0,
                                         wire::kClipboardBytes / 4 + 1);
    const auto reply = owned(xcb_get_property_reply(link_.get(), cookie, nullptr));
    if (!reply) return 0;
    bytes.append(static_cast<const char*>(xcb_get_property_value(reply.get())),
                 xcb_get_property_value_length(reply.get()));
    if (bytes.size() <= wire::kClipboardBytes) return reply->type;
    throw Error(ErrorKind::quota,
                fmt::format("the desktop's clipboard holds more than the limit of {} bytes",
                            wire::kClipboardBytes));
  }

  bool await(int type) const {
    xcb_flush(link_.get());
    while (!link_.is_broken() && std::chrono::steady_clock::now() < deadline_) {
      const auto event = owned(xcb_poll_for_event(link_.get()));
      if (event && is_a(*event, type)) return true;
      pollfd readable{xcb_get_file_descriptor(link_.get()), POLLIN};
      if (!event) poll(&readable, 1, 100);
    }
    return false;
  }

  Link link_;
  xcb_atom_t property_ = link_.atom("TRAPEZE_PASTE");
  std::chrono::steady_clock::time_point deadline_ =
      std::chrono::steady_clock::now() + std::chrono::seconds(3);
};

class Selection final : public Clipboard {
 public:
  Selection() = default;
  Selection(const Selection&) = delete;
  Selection& operator=(const Selection&) = delete;
  ~Selection() override { shutdown(xcb_get_file_descriptor(link_.get()), SHUT_RDWR); }

  bool is_broken() const { return link_.is_broken(); }

  void replace(Content content) override {
    Clipboard::replace(std::move(content));
    xcb_set_selection_owner(link_.get(), link_.window(), link_.atom("CLIPBOARD"), XCB_CURRENT_TIME);
    // The round trip makes sure that other programs can paste once this returns.
    link_.owns_clipboard();
  }

  std::vector<std::string> types() override {
    if (link_.owns_clipboard()) return Clipboard::types();
    std::vector<std::string> all;
    for (const auto& [type, target] : Requestor().targets()) {
      if (std::ranges::count(all, type) == 0) all.push_back(type);
    }
    return all;
  }

  std::optional<std::string> read(const std::string& type) override {
    return link_.owns_clipboard() ? Clipboard::read(type) : Requestor().read(type);
  }

 private:
  void serve() {
    while (const auto event = owned(xcb_wait_for_event(link_.get()))) {
      if (is_a(*event, XCB_SELECTION_REQUEST))
        answer(*reinterpret_cast<const xcb_selection_request_event_t*>(event.get()));
    }
  }

  // The clipboard's limit is below that of one request, so nothing is sent in parts.
  void answer(const xcb_selection_request_event_t& request) {
    xcb_atom_t property = request.property != 0 ? request.property : request.target;
    const auto put = [&](xcb_atom_t type, std::uint8_t bits, const auto& items) {
      xcb_change_property(link_.get(), XCB_PROP_MODE_REPLACE, request.requestor, property, type,
                          bits, static_cast<std::uint32_t>(items.size()), items.data());
    };
    if (request.target == link_.atom("TARGETS")) {
      std::vector<xcb_atom_t> targets{request.target};
      for (const std::string& type : Clipboard::types()) {
        if (type == kPlainText) targets.push_back(link_.atom("UTF8_STRING"));
        targets.push_back(link_.atom(type));
      }
      put(XCB_ATOM_ATOM, 32, targets);
    } else if (const auto bytes = Clipboard::read(link_.type_of(request.target))) {
      put(request.target, 8, *bytes);
    } else {
      property = 0;
    }
    const xcb_selection_notify_event_t notice{
        XCB_SELECTION_NOTIFY, 0,       0, request.time, request.requestor, request.selection,
        request.target,       property};
    std::array<char, 32> event{};
    std::memcpy(event.data(), &notice, sizeof notice);
    xcb_send_event(link_.get(), 0, request.requestor, 0, event.data());
    xcb_flush(link_.get());
  }

  Link link_;
  std::jthread server_{[this] { serve(); }};
};

}  // namespace

std::unique_ptr<Clipboard> make_clipboard() {
  if (std::string_view(SDL_GetCurrentVideoDriver()) != "x11") return nullptr;
  auto selection = std::make_unique<Selection>();
  return selection->is_broken() ? nullptr : std::move(selection);
}

}  // namespace trapeze::daemon::x11
