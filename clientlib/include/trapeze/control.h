#pragma once

#include <trapeze/api.h>
#include <trapeze/clipboard.h>
#include <trapeze/display_info.h>
#include <trapeze/event.h>
#include <trapeze/image.h>

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace trapeze {

/// What `Control::expect` compares, and how.
struct ExpectOptions {
  WindowId window = WindowId::none;  ///< In place of the whole screen.
  std::vector<Box> ignored{};        ///< Pixels that may differ.
  std::chrono::milliseconds timeout{30'000};
  /// Waits until the picture is at rest, and approves it if it does not match.
  bool update = false;
};

/// Sees and drives a display as its user would, for tests and tools. It needs the socket
/// `ADDRESS.control`, or a control token. With a watch token it can only look and wait.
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

  /// Returns once every application that has had a window, or that of `window`, has handled all its
  /// events, waits for more, and has no frame due. Otherwise it throws a `timeout` that names the
  /// window, or an `unsupported` if an application is of a release that cannot say.
  void wait_until_idle(std::chrono::milliseconds timeout = std::chrono::seconds(30),
                       WindowId window = WindowId::none);
  /// Returns once the picture equals that in the image file `approved`. Otherwise it leaves
  /// NAME.actual.png and NAME.diff.png beside that, and throws a `timeout` that says what differs.
  void expect(const std::filesystem::path& approved, const ExpectOptions& options = {});
  /// Advances a manual clock by `count` refreshes. Before each, an application has `patience` to
  /// ask for its next frame or fall idle. The result names the first that was left behind, if any
  /// was.
  std::optional<std::string> tick(std::uint64_t count = 1,
                                  std::chrono::milliseconds patience = std::chrono::seconds(5));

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
