#pragma once

#include <condition_variable>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <string_view>

#include "clipboard.h"
#include "screen/screen.h"

namespace trapeze::daemon {

class Desktop;

/// Where the screen is shown and its input comes from. It refreshes after a change, at most at its
/// rate, and otherwise sleeps. The main thread makes, runs and destroys it; any may call the rest.
class Output {
 public:
  Output(Screen& screen, int refresh_hz);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  virtual ~Output() = default;

  /// As `DisplayInfo::output` spells it.
  virtual std::string_view name() const = 0;

  virtual Clipboard& clipboard() = 0;

  /// Shows the screen until `stop`.
  void run();
  void stop();

  /// Returns once every change so far shows, or the output has stopped.
  virtual void wait_until_shown();

 protected:
  Screen& screen() const { return screen_; }

  /// Takes input until `deadline`, or until `wake` is or was called. It may return sooner.
  virtual void sleep(std::optional<Clock::time_point> deadline) = 0;
  virtual void wake() = 0;
  /// Shows what has changed.
  virtual void draw() = 0;

  /// Asks for a `draw`, and does not wait.
  void refresh();

 private:
  Screen& screen_;
  const Clock::duration period_;

  std::mutex mutex_;
  std::condition_variable progress_;
  std::uint64_t changes_ = 1;  // The first picture is one.
  std::uint64_t changes_started_ = 0;
  std::uint64_t changes_shown_ = 0;
  bool stopped_ = false;
};

/// Shows nothing, and only paces the frames.
std::unique_ptr<Output> make_headless_output(Screen& screen, int refresh_hz);

/// How a screen lies on the desktop.
enum class Nesting : std::uint8_t {
  window,
  kiosk,             ///< The same, but the user cannot close it.
  fullscreen_kiosk,  ///< And it covers the monitor.
};

/// Shows `screen` pixel for pixel in one window on the desktop, and stops when the user closes
/// that. Throws an `Error` if the desktop cannot show it.
std::unique_ptr<Output> make_desktop_output(Desktop& desktop, Screen& screen, int refresh_hz,
                                            Nesting nesting);

/// Gives each window of `screen` its own on the desktop.
std::unique_ptr<Output> make_rootless_output(Desktop& desktop, Screen& screen, int refresh_hz);

}  // namespace trapeze::daemon
