#pragma once

#include <trapeze/device.h>
#include <trapeze/display_info.h>
#include <trapeze/image.h>

#include <chrono>
#include <memory>
#include <string>

namespace trapeze {

/// A device whose surfaces live in a daemon, which shows its windows.
///
/// Commands queue up and travel in batches. Only `sync`, `read_pixels` and `wait_for_close` wait
/// for the daemon, and they throw the first error since the last wait.
class Display : public Device {
 public:
  /// Sends what is queued, then waits until the user closes a window or the daemon goes.
  virtual void wait_for_close() = 0;
  /// The same, but gives up after `timeout` and returns false, which paces an animation.
  virtual bool wait_for_close(std::chrono::milliseconds timeout) = 0;
};

/// Connects to the daemon at `address`, the path of its socket. An empty address stands for
/// `TRAPEZE_DISPLAY` or, without that, the user's default. Throws an `Error` if no daemon answers.
std::shared_ptr<Display> connect(const std::string& address = {});

/// A view of the whole display, through the socket `ADDRESS.control`.
class Control {
 public:
  /// Takes the same address as `connect`, and throws as that does.
  explicit Control(const std::string& address = {});
  Control(Control&&) noexcept;
  Control& operator=(Control&&) noexcept;
  ~Control();

  /// The screen at one instant, in xrgb32.
  Image screenshot();
  /// The frame that a window last presented, whatever covers it; the screen for `WindowId::none`.
  /// Throws if there is no such window.
  Image screenshot(WindowId window);

  /// What the daemon is and holds now.
  DisplayInfo info();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace trapeze
