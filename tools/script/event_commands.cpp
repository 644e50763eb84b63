#include "command.h"

#include <trapeze/display.h>
#include <trapeze/error.h>
#include <trapeze/image_file.h>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <cctype>
#include <chrono>

namespace trapeze::script {
namespace {

using Json = nlohmann::ordered_json;
using enum Event::Kind;

struct KindName {
  std::string_view name;
  Event::Kind kind;
};
constexpr auto kKinds = std::to_array<KindName>({{"pointer-move", pointer_move},
                                                 {"pointer-leave", pointer_leave},
                                                 {"button-down", button_down},
                                                 {"button-up", button_up},
                                                 {"wheel", wheel},
                                                 {"key-down", key_down},
                                                 {"key-up", key_up},
                                                 {"text", text},
                                                 {"focus-in", focus_in},
                                                 {"focus-out", focus_out},
                                                 {"resize", resize},
                                                 {"frame", frame},
                                                 {"close-request", close_request},
                                                 {"close", close},
                                                 {"preedit", preedit},
                                                 {"screen", screen},
                                                 {"touch-down", touch_down},
                                                 {"touch-move", touch_move},
                                                 {"touch-up", touch_up},
                                                 {"disconnected", disconnected},
                                                 {"reconnected", reconnected}});
constexpr std::array kButtons{"none", "left", "middle", "right", "back", "forward"};
constexpr std::array kStates{"normal", "maximized", "fullscreen"};

/// A whole number has no fraction in the text, so that a shell can count with it.
Json number(double value) {
  const auto whole = static_cast<std::int64_t>(value);
  return static_cast<double>(whole) == value ? Json(whole) : Json(value);
}

std::string as_line(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json names_of(Modifiers held) {
  Json names = Json::array();
  if (held.shift) names.push_back("shift");
  if (held.control) names.push_back("control");
  if (held.alt) names.push_back("alt");
  if (held.super) names.push_back("super");
  return names;
}

std::string describe(const Event& event, const std::string& window) {
  const auto is = [&](auto... kinds) { return ((event.kind == kinds) || ...); };
  const bool points =
      is(pointer_move, button_down, button_up, wheel, touch_down, touch_move, touch_up);
  Json line{{"event", std::ranges::find(kKinds, event.kind, &KindName::kind)->name},
            {"window", window}};
  if (points) line.update({{"x", number(event.position.x)}, {"y", number(event.position.y)}});
  if (is(button_down, button_up)) line["button"] = kButtons.at(static_cast<int>(event.button));
  if (is(wheel)) line.update({{"dx", number(event.scroll.x)}, {"dy", number(event.scroll.y)}});
  if (is(key_down, key_up)) line["key"] = event.key;
  if (is(key_down)) line["repeat"] = event.repeat;
  if (points || is(key_down, key_up)) line["modifiers"] = names_of(event.modifiers);
  if (is(text, preedit)) line["text"] = event.text;
  if (is(resize)) line.update({{"width", event.size.width}, {"height", event.size.height}});
  line["time"] = std::chrono::duration<double>(event.time).count();
  // Later keys come last, since a shell may match a line by its start.
  if (is(button_down, button_up) && event.clicks > 1) line["clicks"] = event.clicks;
  if (is(key_down, key_up) && !event.code.empty()) line["code"] = event.code;
  if (is(resize) && event.state != WindowState::normal)
    line["state"] = kStates.at(static_cast<int>(event.state));
  if (is(preedit)) line["cursor"] = event.cursor;
  if (is(touch_down, touch_move, touch_up)) line["finger"] = event.finger;
  if (is(close) && event.closer == Closer::display) line["by"] = "display";
  if (is(disconnected)) line["cause"] = event.text;
  if (is(reconnected)) line["display"] = event.text;
  return as_line(line);
}

Display& display_of(const Session& session) {
  auto* display = dynamic_cast<Display*>(session.host().device.get());
  if (display == nullptr) throw Error("only a display has events; use trapeze run");
  return *display;
}

std::vector<Event::Kind> wanted_kinds(Arguments& arguments) {
  std::vector<Event::Kind> kinds;
  while (!arguments.empty()) kinds.push_back(arguments.row(kKinds, &KindName::name).kind);
  return kinds;
}

/// Prints the event if it is wanted, and says so. A `close` always is, since nothing may follow.
bool report(const Session& session, const Event& event, std::span<const Event::Kind> wanted) {
  // A script that takes any event may be older than these kinds.
  const bool is_wanted =
      wanted.empty() ? event.kind != preedit && event.kind != screen && event.kind < disconnected
                     : event.kind == close || std::ranges::count(wanted, event.kind) > 0;
  if (!is_wanted) return false;
  session.host().print(describe(event, session.name_of(event.window)));
  return true;
}

void wait_event(Session& session, Arguments& arguments) {
  using Clock = std::chrono::steady_clock;
  const bool timed = !arguments.empty() && std::isalpha(arguments.peek()[0] & 0xFF) == 0;
  const std::chrono::duration<double> patience(timed ? arguments.number(0, kLongestWait) : 0);
  const Clock::time_point deadline = Clock::now() + std::chrono::ceil<Clock::duration>(patience);
  const std::vector<Event::Kind> wanted = wanted_kinds(arguments);
  Display& display = display_of(session);
  while (true) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now());
    const std::optional<Event> event = timed ? display.poll_event(left) : display.wait_event();
    if (!event) return session.host().print(R"({"event":"timeout"})");
    if (report(session, *event, wanted)) return;
  }
}

void events(Session& session, Arguments& arguments) {
  const std::vector<Event::Kind> wanted = wanted_kinds(arguments);
  while (true) {
    const Event event = display_of(session).wait_event();
    report(session, event, wanted);
    if (event.kind == close && !session.is_child_window(event.window)) return;
  }
}

void print_screen(Session& session, Arguments& /*arguments*/) {
  const auto [extent, scale] = display_of(session).screen();
  session.host().print(as_line({{"event", "screen"},
                                {"width", extent.width},
                                {"height", extent.height},
                                {"scale", number(scale)}}));
}

void migrate(Session& session, Arguments& arguments) {
  auto* display = dynamic_cast<Display*>(session.host().device.get());
  if (display == nullptr) throw Error("only a script on a display can migrate; use trapeze run");
  display->migrate(arguments.word());
}

// A device with no screen has a clipboard that is always empty.
Display* clipboard_of(const Session& session) {
  return dynamic_cast<Display*>(session.host().device.get());
}

void copy(Session& session, Arguments& arguments) {
  const std::string copied = arguments.text();
  if (Display* display = clipboard_of(session)) display->copy_text(copied);
}

void copy_image(Session& session, Arguments& /*arguments*/) {
  const std::vector<std::byte> png = encode_png(session.canvas().target().read());
  const std::array items{
      ClipboardItem{"image/png", {reinterpret_cast<const char*>(png.data()), png.size()}}};
  if (Display* display = clipboard_of(session)) display->copy(items);
}

void paste(Session& session, Arguments& /*arguments*/) {
  Display* display = clipboard_of(session);
  const std::optional<std::string> pasted = display != nullptr ? display->paste() : std::nullopt;
  session.host().print(as_line({{"event", "paste"}, {"text", pasted ? Json(*pasted) : Json()}}));
}

void paste_image(Session& session, Arguments& arguments) {
  const std::string& name = arguments.word();
  Display* display = clipboard_of(session);
  const std::optional<std::string> png =
      display != nullptr ? display->paste("image/png") : std::nullopt;
  Json line{{"event", "paste"}, {"image", nullptr}};
  if (png) {
    const Image image = decode_image(std::as_bytes(std::span(*png)));
    session.define(name, Target(Surface(session.host().device, image)));
    line.update({{"image", name}, {"width", image.size().width}, {"height", image.size().height}});
  }
  session.host().print(as_line(line));
}

constexpr auto kEventCommands = std::to_array<Command>({
    {"wait-event", "[SECONDS] [KIND...]", wait_event, Pace::waiting},
    {"events", "[KIND...]", events, Pace::waiting},
    {"screen", "", print_screen, Pace::waiting},
    {"migrate", "ADDRESS", migrate, Pace::waiting},
    {"copy", "TEXT...", copy, Pace::waiting},
    {"copy-image", "", copy_image, Pace::waiting},
    {"paste", "", paste, Pace::waiting},
    {"paste-image", "NAME", paste_image, Pace::confirmed},
});

}  // namespace

std::span<const Command> event_commands() {
  return kEventCommands;
}

}  // namespace trapeze::script
