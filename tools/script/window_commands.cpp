#include "command.h"

#include <trapeze/error.h>

#include <array>

namespace trapeze::script {
namespace {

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

Rect next_rect(Arguments& arguments) {
  return {arguments.number(), arguments.number(), arguments.number(), arguments.number()};
}

bool is_on(Arguments& arguments) {
  return arguments.choice<bool>({{"on", true}, {"off", false}});
}

void open_child(Session& session, const std::string& name, Size extent, WindowOptions options) {
  options.parent = session.target().window().id();
  session.define(name, Target(Window(session.host().device, extent, options)));
  session.select(name);
}

template <WindowRole kRole>
void open_anchored(Session& session, Arguments& arguments) {
  using enum PopupSide;
  const std::string& name = arguments.word();
  const Size extent{arguments.integer(), arguments.integer()};
  WindowOptions options{.role = kRole, .anchor = {arguments.number(), arguments.number()}};
  if (!arguments.empty()) {
    options.side = arguments.choice<PopupSide>(
        {{"below", below}, {"above", above}, {"right", right}, {"left", left}});
    options.anchor.width = arguments.number();
    options.anchor.height = arguments.number();
  }
  open_child(session, name, extent, options);
}

void dialog(Session& session, Arguments& arguments) {
  const std::string& name = arguments.word();
  open_child(session, name, {arguments.integer(), arguments.integer()},
             {.role = WindowRole::dialog});
}

template <WindowState kState>
void set_state(Session& session, Arguments& arguments) {
  session.target().window().set_state(is_on(arguments) ? kState : WindowState::normal);
}

void application(Session& session, Arguments& arguments) {
  configure(session, [&](WindowOptions& options) { options.application = arguments.text(); });
}

Image pixels_named(const Session& session, const std::string& name) {
  const std::optional<Surface>& surface = session.source(name).surface();
  if (!surface) throw Error("it must be the name of an image or a surface");
  return surface->read();
}

void icon(Session& session, Arguments& arguments) {
  session.target().window().set_icon(pixels_named(session, arguments.word()));
}

void cursor(Session& session, Arguments& arguments) {
  const Window& window = session.target().window();
  if (arguments.size() == 1) return window.set_cursor({arguments.keyword()});
  window.set_cursor({.image = pixels_named(session, arguments.word()),
                     .hotspot = {arguments.integer(), arguments.integer()}});
}

void caret(Session& session, Arguments& arguments) {
  session.target().window().set_caret(next_rect(arguments));
}

void touch(Session& session, Arguments& arguments) {
  configure(session, [&](WindowOptions& options) { options.takes_touch = is_on(arguments); });
}

void input_region(Session& session, Arguments& arguments) {
  std::vector<Rect> parts;
  while (!arguments.empty()) parts.push_back(next_rect(arguments));
  configure(session, [&](WindowOptions& options) {
    options.input_region = parts.empty() ? std::nullopt : std::optional(parts);
  });
}

constexpr auto kWindowCommands = std::to_array<Command>({
    {"title", "TEXT...", title, Pace::confirmed},
    {"move", "X Y", move, Pace::confirmed},
    {"resizable", "[W H]", resizable, Pace::confirmed},
    {"confirm-close", "", confirm_close, Pace::confirmed},
    {"resize", "W H", resize_window, Pace::confirmed},
    {"present", "", present},
    {"request-frame", "", request_frame},
    {"popup", "NAME W H X Y [SIDE W H]", open_anchored<WindowRole::popup>, Pace::confirmed},
    {"tooltip", "NAME W H X Y [SIDE W H]", open_anchored<WindowRole::tooltip>, Pace::confirmed},
    {"dialog", "NAME W H", dialog, Pace::confirmed},
    {"fullscreen", "on|off", set_state<WindowState::fullscreen>, Pace::confirmed},
    {"maximize", "on|off", set_state<WindowState::maximized>, Pace::confirmed},
    {"application", "NAME...", application, Pace::confirmed},
    {"icon", "IMAGE", icon, Pace::confirmed},
    {"cursor", "NAME [X Y]", cursor, Pace::confirmed},
    {"caret", "X Y W H", caret},
    {"touch", "on|off", touch, Pace::confirmed},
    {"input-region", "[X Y W H...]", input_region, Pace::confirmed},
});

}  // namespace

std::span<const Command> window_commands() {
  return kWindowCommands;
}

}  // namespace trapeze::script
