#include "share/web/page_session.h"

#include "input/pointer_art.h"
#include "share/remote_seat.h"
#include "share/web/frame_coder.h"

#include <trapeze/image_file.h>
#include <trapeze/watcher.h>

#include <openssl/evp.h>
#include <nlohmann/json.hpp>

#include <map>

namespace trapeze::share {
namespace {

using Json = nlohmann::json;

constexpr std::chrono::milliseconds kHeartbeat{2000};
/// How soon the watching thread notices that the page has gone.
constexpr std::chrono::milliseconds kPageGlance{250};
/// Frames that the page has not shown yet. With two, one is coded while the other is drawn.
constexpr int kFramesInFlight = 2;

Event decode_input(const Json& in) {
  using enum Event::Kind;
  static const std::map<std::string, Event::Kind> kKinds{{"pointer-move", pointer_move},
                                                         {"pointer-leave", pointer_leave},
                                                         {"button-down", button_down},
                                                         {"button-up", button_up},
                                                         {"wheel", wheel},
                                                         {"key-down", key_down},
                                                         {"key-up", key_up},
                                                         {"text", text},
                                                         {"preedit", preedit},
                                                         {"touch-down", touch_down},
                                                         {"touch-move", touch_move},
                                                         {"touch-up", touch_up}};
  const auto kind = kKinds.find(in.at("kind").get<std::string>());
  const double button = in.value("button", 0.0);
  const double finger = in.value("finger", 0.0);
  if (kind == kKinds.end() || button < 0 || button > static_cast<int>(Button::forward) ||
      finger < 0 || finger > UINT32_MAX)
    throw Error("it sent a message of no known kind");
  const std::string typed = in.value("text", "");
  return {.kind = kind->second,
          .position = {in.value("x", 0.0), in.value("y", 0.0)},
          .button = static_cast<Button>(static_cast<int>(button)),
          .scroll = {in.value("right", 0.0), in.value("down", 0.0)},
          .modifiers = {in.value("shift", false), in.value("control", false),
                        in.value("alt", false), in.value("super", false)},
          .key = in.value("key", ""),
          .text = typed,
          .code = in.value("code", ""),
          .cursor = typed.size(),
          .finger = static_cast<std::uint32_t>(finger)};
}

Json describe(const PointerShape& shape, double scale) {
  const PointerShape drawn = input::with_image(shape, scale);
  const std::vector<std::byte> png = encode_png(drawn.image);
  std::string base64(png.size() / 3 * 4 + 5, '\0');
  base64.resize(EVP_EncodeBlock(reinterpret_cast<unsigned char*>(base64.data()),
                                reinterpret_cast<const unsigned char*>(png.data()),
                                static_cast<int>(png.size())));
  return {{"name", shape.image.bytes().empty() ? shape.name : ""},
          {"image", "data:image/png;base64," + base64},
          {"x", drawn.hotspot.x},
          {"y", drawn.hotspot.y}};
}

void send_json(HttpConnection& connection, const Json& message) {
  connection.send(HttpConnection::Kind::text,
                  message.dump(-1, ' ', false, Json::error_handler_t::replace));
}

class PageSession {
 public:
  PageSession(HttpConnection& connection, const Scope& scope, const PageOffers& offers)
      : connection_(connection), scope_(scope), offers_(offers) {}

  void run() {
    std::string failure;
    try {
      watcher_.emplace(scope_.display, scope_.window);
      if (!scope_.view_only) seat_.emplace(scope_, watcher_->info());
    } catch (const Error& error) {
      failure = error.what();
    }
    const std::jthread shower([&](const std::stop_token& stop) {
      try {
        send_json(connection_, {{"error", failure.empty() ? show(stop) : failure}});
      } catch (const Error&) {
        // The page has gone first.
      }
      connection_.close();
    });
    connection_.receive([&](std::string_view message) { take(Json::parse(message)); });
  }

 private:
  void take(const Json& message) {
    const std::string kind = message.at("kind");
    if (kind == "shown") {
      const std::lock_guard lock(mutex_);
      in_flight_ = std::max(in_flight_ - 1, 0);
      shown_.notify_all();
    } else if (kind == "copy") {
      if (seat_) seat_->copy(message.at("text"));
    } else if (Event input = decode_input(message); seat_) {
      seat_->send(std::move(input));
    }
  }

  /// Returns why it stopped.
  std::string show(const std::stop_token& stop) try {
    for (bool has_changed = true; !stop.stop_requested(); has_changed = await_change(stop)) {
      if (has_changed) {
        send_state();
        send_frame();
      }
      if (std::chrono::steady_clock::now() >= next_heartbeat_) send_members(Json::object());
    }
    return {};
  } catch (const std::exception& failure) {
    return failure.what();
  }

  bool await_change(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    if (!shown_.wait_for(lock, stop, kPageGlance, [&] { return in_flight_ < kFramesInFlight; }))
      return false;
    lock.unlock();
    return watcher_->update(kPageGlance);
  }

  void send_frame() {
    Box changed;
    for (const Box& box : watcher_->damage()) changed = hull(changed, box);
    const std::span<const std::uint32_t> frame = coder_.encode(watcher_->picture(), changed);
    if (frame.empty()) return;
    {
      const std::lock_guard lock(mutex_);
      ++in_flight_;
    }
    connection_.send(HttpConnection::Kind::binary,
                     {reinterpret_cast<const char*>(frame.data()), frame.size_bytes()});
  }

  void send_state() {
    const DisplayInfo& info = watcher_->info();
    Json state{{"viewOnly", scope_.view_only},
               {"picksWindows", offers_.picks_windows},
               {"viewToken", offers_.view_token},
               {"scale", info.scale}};
    state.update(describe_windows(info));
    if (cursor_ != watcher_->cursor())
      state["cursor"] = describe(cursor_.emplace(watcher_->cursor()), info.scale);

    Json news;
    for (const auto& [name, value] : state.items()) {
      if (!state_.contains(name) || state_[name] != value) news[name] = state_[name] = value;
    }
    if (const auto copied = seat_ ? seat_->see(info) : std::nullopt) news["clipboard"] = *copied;
    if (!news.empty()) send_members(news);
  }

  /// Positions are in the picture. A page that may see one window hears of no other.
  Json describe_windows(const DisplayInfo& info) const {
    const auto shared = std::ranges::find(info.windows, scope_.window, &WindowInfo::id);
    const bool is_screen = shared == info.windows.end();
    const Offset origin = is_screen ? Offset{} : shared->position;
    Json out{{"caret", nullptr}, {"pointer", nullptr}, {"windows", Json::object()}};
    for (const WindowInfo& window : info.windows) {
      if (window.id == scope_.window || (offers_.picks_windows && window.parent == WindowId::none))
        out["windows"][std::to_string(static_cast<std::uint64_t>(window.id))] = window.title;
      if (window.focused && !window.caret.empty() &&
          (is_screen || descends_from(window, scope_.window, info))) {
        const Box caret = window.caret.moved(window.position - origin);
        out["caret"] = {caret.left, caret.bottom};
      }
    }
    if (const std::optional<Point> at = info.seat.pointer) {
      const Offset pixel = Offset{static_cast<int>(at->x), static_cast<int>(at->y)} - origin;
      if (Box::of(watcher_->picture().size()).contains(Box::of({1, 1}, pixel)))
        out["pointer"] = {pixel.x, pixel.y};
    }
    return out;
  }

  void send_members(const Json& members) {
    send_json(connection_, members);
    next_heartbeat_ = std::chrono::steady_clock::now() + kHeartbeat;
  }

  HttpConnection& connection_;
  const Scope& scope_;
  const PageOffers& offers_;
  std::optional<RemoteSeat> seat_;  ///< None for a page that only views.

  // The watching thread's.
  std::optional<Watcher> watcher_;
  FrameCoder coder_;
  Json state_ = Json::object();
  std::optional<PointerShape> cursor_;
  std::chrono::steady_clock::time_point next_heartbeat_;

  std::mutex mutex_;  ///< For this group.
  std::condition_variable_any shown_;
  int in_flight_ = 0;
};

}  // namespace

void run_page_session(HttpConnection& connection, const Scope& scope,
                      const PageOffers& offers) try {
  PageSession(connection, scope, offers).run();
} catch (const Json::exception&) {
  throw Error("it sent a malformed message");
}

}  // namespace trapeze::share
