#pragma once

#include <memory>
#include <string_view>

#include "screen/screen.h"

namespace trapeze::daemon {

/// Where the screen is shown. The main thread makes, runs and destroys it; any may call the rest.
class Output {
 public:
  virtual ~Output() = default;

  /// As `DisplayInfo::output` spells it.
  virtual std::string_view name() const = 0;

  /// Shows the screen until `stop`, or until the user closes it.
  virtual void run() = 0;
  virtual void stop() = 0;

  /// Says that the screen has changed. Does not wait.
  virtual void refresh() = 0;
  /// Returns once every change so far shows, or the output has stopped.
  virtual void wait_until_shown() = 0;
};

/// Shows nothing, and sleeps until it is stopped.
std::unique_ptr<Output> make_headless_output();

/// Shows `screen` pixel for pixel in a window on the desktop. Throws an `Error` if there is no
/// desktop or no OpenGL.
std::unique_ptr<Output> make_desktop_output(Screen& screen);

}  // namespace trapeze::daemon
