#pragma once

#include <trapeze/api.h>
#include <trapeze/clipboard.h>
#include <trapeze/display_info.h>
#include <trapeze/event.h>
#include <trapeze/image.h>

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace trapeze {

/// Sees and drives a display as its user would, for tests and tools. It needs the socket
/// `ADDRESS.control`, or a control token.
///
/// Lengths are in the screen's pixels, whatever its scale. Each call waits for the daemon, and
/// throws an `Error` if it fails, such as for a window that does not show.
class TRAPEZE_API Control {
 public:
  /// Takes the same address as `connect`, and throws as that does.
  explicit Control(const std::string& address = {});
  Control(Control&&) noexcept;
  Control& operator=(Control&&) noexcept;
  ~Control();

  /// The screen at one instant, in xrgb32.
  Image screenshot();
  /// The frame that a window last presented, whatever covers it; the screen for `WindowId::none`.
  Image screenshot(WindowId window);

  /// What the daemon is and holds now.
  DisplayInfo info();
  /// Looks whenever a window changes, and returns the first account for which `condition` holds, or
  /// nothing after `timeout`.
  std::optional<DisplayInfo> wait_until(const std::function<bool(const DisplayInfo&)>& condition,
                                        std::chrono::milliseconds timeout);

  /// Acts as the pointer or the keyboard: `input` is one of their events, `preedit` or a touch. Its
  /// position is on the screen, and it goes where the user's would. Given a `window`, the position
  /// is in that window, which gets the input whatever covers it.
  void inject(const Event& input, WindowId window = WindowId::none);

  /// Raises a window and gives it the keyboard.
  void focus(WindowId window);
  /// Puts the top left pixel of its content at `position`.
  void move(WindowId window, Offset position);
  /// Asks its application for that size. Throws unless the window is resizable.
  void resize(WindowId window, Size size);
  /// As a click on its close button.
  void close(WindowId window);

  /// Gives the screen another size in pixels, and another scale. A rootless daemon refuses.
  void set_screen(Size size, double scale);

  /// As on `Display`, but at any time.
  void copy(std::span<const ClipboardItem> items);
  std::vector<std::string> paste_types();
  std::optional<std::string> paste(const std::string& type = kPlainText);

 private:
  class TRAPEZE_LOCAL Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace trapeze
