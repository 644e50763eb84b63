// Waiting for windows, their frames and their applications.

#include "subcommands.h"
#include "terminal.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>

namespace trapeze::cli {
namespace {

/// How often `window` had been presented at the time of `info`.
std::uint64_t frames_in(const DisplayInfo& info, WindowId window) {
  const auto found = std::ranges::find(info.windows, window, &WindowInfo::id);
  return found != info.windows.end() ? found->frames : 0;
}

std::string describe(const WaitOptions& options) {
  std::string text = options.count > 1 ? fmt::format("{} windows", options.count) : "a window";
  if (options.window) text = fmt::format("window {}", static_cast<std::uint64_t>(*options.window));
  if (!options.title.empty()) text += fmt::format(" with '{}' in its title", options.title);
  if (options.closed) return text + " to close";
  if (options.next_frame) return "the next frame of " + text;
  return options.frames > 1 ? fmt::format("frame {} of {}", options.frames, text) : text;
}

}  // namespace

std::chrono::milliseconds in_milliseconds(double seconds) {
  return std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(seconds));
}

void wait(const WaitOptions& options, const std::string& display) {
  Control control(display);
  const std::chrono::milliseconds timeout = in_milliseconds(options.timeout);
  const bool is_for_windows = !options.title.empty() || options.count > 1 || options.frames > 1 ||
                              options.next_frame || options.closed;
  if (options.idle && !is_for_windows)
    return control.wait_until_idle(timeout, options.window.value_or(WindowId::none));

  const DisplayInfo before = control.info();
  std::vector<WindowId> found;
  const auto holds = [&](const DisplayInfo& now) {
    found.clear();
    for (const WindowInfo& window : now.windows) {
      if (window.id == options.window.value_or(window.id) &&
          window.title.find(options.title) != std::string::npos &&
          window.frames >= options.frames &&
          (!options.next_frame || window.frames > frames_in(before, window.id))) {
        found.push_back(window.id);
      }
    }
    return options.closed ? found.empty() : found.size() >= options.count;
  };
  if (!control.wait_until(holds, timeout)) {
    throw Error(fmt::format("waited {} s in vain for {}", options.timeout, describe(options)));
  }
  if (options.idle && found.empty()) control.wait_until_idle(timeout);
  if (options.idle) {
    for (const WindowId window : found) control.wait_until_idle(timeout, window);
  }
  if (found.empty()) return;
  print_line(std::to_string(static_cast<std::uint64_t>(std::ranges::max(found))));
}

void act(const ActOptions& options, const std::function<void(Control&)>& action,
         const std::string& display) {
  Control control(display);
  const std::chrono::milliseconds timeout = in_milliseconds(options.timeout);
  const DisplayInfo before = options.wait ? control.info() : DisplayInfo();
  action(control);
  const auto has_answered = [&](const DisplayInfo& now) {
    if (!options.window) return now.counters.frames > before.counters.frames;
    return frames_in(now, *options.window) != frames_in(before, *options.window);
  };
  if (options.wait && !control.wait_until(has_answered, timeout)) {
    throw Error(fmt::format("waited {} s in vain for a new frame", options.timeout));
  }
  if (options.idle) control.wait_until_idle(timeout, options.window.value_or(WindowId::none));
}

}  // namespace trapeze::cli
