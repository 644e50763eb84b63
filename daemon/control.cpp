#include "control.h"

#include <compositor/gl.h>
#include <trapeze/error.h>
#include <trapeze/limits.h>
#include <wire/display_info.h>
#include <wire/event.h>
#include <wire/inert_text.h>
#include <wire/sizes.h>
#include <wire/window_requests.h>

#include <fmt/core.h>

#include <cmath>

namespace trapeze::daemon::control {
namespace {

using Kind = Event::Kind;

Event checked_input(protocol::Event::Reader in) {
  std::optional<Event> input = wire::decode(in);
  if (!input || (input->kind > Kind::text && input->kind < Kind::preedit) ||
      input->kind == Kind::screen) {
    throw Error("input: only the pointer's and the keyboard's events can be injected");
  }
  wire::check_typed(*input);
  for (const double number : {in.getX(), in.getY(), in.getScrollX(), in.getScrollY()}) {
    if (!(std::abs(number) <= limits::kOffset)) {
      throw Error(fmt::format("input: {}: the limit is {} from 0", number, limits::kOffset));
    }
  }
  const auto lacks = [&](Kind down, Kind up, bool missing) {
    return missing && (input->kind == down || input->kind == up);
  };
  if (lacks(Kind::button_down, Kind::button_up, input->button == Button::none) ||
      lacks(Kind::key_down, Kind::key_up, input->key.empty()) ||
      lacks(Kind::text, Kind::text, input->text.empty())) {
    throw Error("input: it lacks its button, key or text");
  }
  input->key = wire::inert_text(input->key);
  input->code = wire::inert_text(input->code);
  input->cursor = wire::inert_text(input->text.substr(0, input->cursor)).size();
  input->text = wire::inert_text(input->text);
  input->cursor = std::min(input->cursor, input->text.size());
  return *input;
}

void check_free(const Window& window) {
  if (window.is_free()) return;
  throw Error(fmt::format("window: window {} is placed by its parent, its state or the layout",
                          static_cast<std::uint64_t>(window.id)));
}

void arrange(WindowStack& stack, Window& window, protocol::Arrange::Reader in) {
  switch (in.which()) {
    case protocol::Arrange::FOCUS:
      return stack.activate(window);
    case protocol::Arrange::CLOSE:
      return stack.ask_to_close(window, Clock::now());
    case protocol::Arrange::MOVE: {
      const Offset position{in.getMove().getX(), in.getMove().getY()};
      wire::check_position(position);
      check_free(window);
      return stack.move(window, position);
    }
    case protocol::Arrange::RESIZE: {
      const Size size{in.getResize().getWidth(), in.getResize().getHeight()};
      check_size(size);
      if (!window.style->resizable) {
        throw Error(fmt::format("window: window {} is not resizable", in.getWindow()));
      }
      check_free(window);
      return WindowStack::ask_for_size(window, size, {});
    }
  }
  throw Error(ErrorKind::unsupported,
              fmt::format("version {} has no such change", protocol::CURRENT_VERSION));
}

}  // namespace

void throw_no_window(std::uint64_t id) {
  throw Error(fmt::format("window: there is no window {}", id));
}

std::chrono::milliseconds patience_for(std::uint32_t milliseconds) {
  return std::min(std::chrono::milliseconds(milliseconds), wire::kWatchTime);
}

void describe(const SharedState& shared, protocol::Info::Builder out) {
  DisplayInfo info = shared.constants;
  shared.clients.describe(info);
  if (const auto* gl = dynamic_cast<const compositor::GlBackend*>(&shared.backend)) {
    info.counters.gl = gl->counters();
  }
  out.setChanges(shared.screen.describe(info));
  wire::encode(info, out);
}

void watch(Screen& screen, protocol::Watch::Reader in) {
  screen.wait_for_change(in.getChanges(), patience_for(in.getMilliseconds()));
}

std::string await_idle(Screen& screen, protocol::AwaitIdle::Reader in, Question& since) {
  if (!in.getContinues() || since == Question::none) since = screen.begin_wait();
  return screen.wait_until_idle(WindowId{in.getWindow()}, since, patience_for(in.getMilliseconds()))
      .value_or("");
}

std::string tick(Screen& screen, protocol::Tick::Reader in, Question& since) {
  if (!screen.clock().is_manual())
    throw Error(ErrorKind::unsupported, "the daemon was started without --clock manual");
  if (!in.getContinues() || since == Question::none) since = screen.begin_wait();
  return screen.tick(since, patience_for(in.getMilliseconds()), in.getInsists()).value_or("");
}

Image screenshot(Screen& screen, protocol::Screenshot::Reader in) {
  std::optional<Image> image = screen.capture(WindowId{in.getWindow()});
  if (!image) throw_no_window(in.getWindow());
  return std::move(*image);
}

void inject(Screen& screen, protocol::Inject::Reader in) {
  if (!screen.input(checked_input(in.getInput()), WindowId{in.getWindow()})) {
    throw_no_window(in.getWindow());
  }
}

void arrange(Screen& screen, protocol::Arrange::Reader in) {
  const auto change = [&](WindowStack& stack, Window& window) { arrange(stack, window, in); };
  if (!screen.arrange(WindowId{in.getWindow()}, change)) throw_no_window(in.getWindow());
}

void set_screen(const SharedState& shared, protocol::Screen::Reader in) {
  const Size size{in.getWidth(), in.getHeight()};
  check_size(size);
  const double scale = in.getScale();
  if (!(scale >= 1 && scale <= 4)) throw Error(fmt::format("scale: {} is not from 1 to 4", scale));
  if (shared.output.name() == "rootless")
    throw Error(ErrorKind::unsupported, "a rootless daemon's screen is the desktop's");
  shared.screen.arrange([&](WindowStack& stack) { stack.set_screen(size, scale); });
}

}  // namespace trapeze::daemon::control
