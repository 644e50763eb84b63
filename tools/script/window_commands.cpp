#include "command.h"

#include <trapeze/display.h>
#include <trapeze/error.h>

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
                                                 {"close", close}});
constexpr std::array kButtons{"none", "left", "middle", "right", "back", "forward"};

/// A whole number has no fraction in the text, so that a shell can count with it.
Json number(double value) {
  const auto whole = static_cast<std::int64_t>(value);
  return static_cast<double>(whole) == value ? Json(whole) : Json(value);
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
  const bool points = is(pointer_move, button_down, button_up, wheel);
  Json line{{"event", std::ranges::find(kKinds, event.kind, &KindName::kind)->name},
            {"window", window}};
  if (points) line.update({{"x", number(event.position.x)}, {"y", number(event.position.y)}});
  if (is(button_down, button_up)) line["button"] = kButtons.at(static_cast<int>(event.button));
  if (is(wheel)) line.update({{"dx", number(event.scroll.x)}, {"dy", number(event.scroll.y)}});
  if (is(key_down, key_up)) line["key"] = event.key;
  if (is(key_down)) line["repeat"] = event.repeat;
  if (points || is(key_down, key_up)) line["modifiers"] = names_of(event.modifiers);
  if (is(text)) line["text"] = event.text;
  if (is(resize)) line.update({{"width", event.size.width}, {"height", event.size.height}});
  line["time"] = std::chrono::duration<double>(event.time).count();
  return line.dump(-1, ' ', false, Json::error_handler_t::replace);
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
  if (!wanted.empty() && event.kind != close && std::ranges::count(wanted, event.kind) == 0) {
    return false;
  }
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
  for (Event event; event.kind != close;) {
    event = display_of(session).wait_event();
    report(session, event, wanted);
  }
}

template <typename Change>
void configure(const Session& session, const Change& change) {
  const Window& window = session.target().window();
  WindowOptions options = window.options();
  change(options);
  window.configure(options);
}

void title(Session& session, Arguments& arguments) {
  session.target().window().set_title(arguments.text());
}

void move(Session& session, Arguments& arguments) {
  configure(session, [&](WindowOptions& options) {
    options.position = Offset{arguments.integer(), arguments.integer()};
  });
}

void resizable(Session& session, Arguments& arguments) {
  configure(session, [&](WindowOptions& options) {
    options.resizable = true;
    if (!arguments.empty()) options.least_extent = {arguments.integer(), arguments.integer()};
  });
}

void confirm_close(Session& session, Arguments& /*arguments*/) {
  configure(session, [](WindowOptions& options) { options.confirms_close = true; });
}

void resize_window(Session& session, Arguments& arguments) {
  Target& target = session.target();
  if (target.has_open_group()) throw Error("a group is still open");
  const Window window = target.window();
  window.resize({arguments.integer(), arguments.integer()});
  target = Target(window);
}

void present(Session& session, Arguments& /*arguments*/) {
  session.target().window().present();
}

void request_frame(Session& session, Arguments& /*arguments*/) {
  session.target().window().request_frame();
}

constexpr auto kWindowCommands = std::to_array<Command>({
    {"title", "TEXT...", title, Pace::confirmed},
    {"move", "X Y", move, Pace::confirmed},
    {"resizable", "[W H]", resizable, Pace::confirmed},
    {"confirm-close", "", confirm_close, Pace::confirmed},
    {"resize", "W H", resize_window, Pace::confirmed},
    {"present", "", present},
    {"request-frame", "", request_frame},
    {"wait-event", "[SECONDS] [KIND...]", wait_event, Pace::waiting},
    {"events", "[KIND...]", events, Pace::waiting},
});

}  // namespace

std::span<const Command> window_commands() {
  return kWindowCommands;
}

}  // namespace trapeze::script
