#pragma once

#include <trapeze/api.h>
#include <trapeze/surface.h>

#include <memory>
#include <string>

namespace trapeze {

/// An argb32 surface that a display shows. The window closes when its surface is freed.
///
/// It has the display's scale. Its extent, its position, its events and a `Canvas` on it are all in
/// units of that many pixels, so it is sharp on a HiDPI screen with no more code.
class TRAPEZE_API Window : public Surface {
 public:
  /// Nothing shows until the first `present`.
  Window(const std::shared_ptr<Device>& device, Size extent, const WindowOptions& options = {});

  /// As last given, but with no position, since the user may have moved the window.
  const WindowOptions& options() const;
  /// Replaces the options. Without a position, the window stays where it is.
  void configure(const WindowOptions& options) const;
  /// Changes the title alone.
  void set_title(const std::string& title) const;

  /// Keeps the pixels that both extents have, and makes the others transparent. The screen follows
  /// at the next `present`. A `Canvas` keeps the clip that it started with, so make a new one.
  /// If the daemon refuses this or `configure`, the old value is back by the time that is thrown.
  void resize(Size extent) const;

  /// Shows all that was drawn so far, at once. Later drawing stays hidden until the next call.
  void present() const;
  /// Asks for one `frame` event, which comes once the screen has shown all that was presented and
  /// is ready for more. To animate, call it again for each frame.
  void request_frame() const;

  /// Asks for all of the screen, with or without a title bar, or for the old size back. The answer
  /// is a `resize` event.
  void set_state(WindowState state) const;
  /// The pointer's shape while it is over this window. Throws an `Error` for a name that CSS lacks.
  void set_cursor(const PointerShape& shape) const;
  /// For the title bar and the desktop's lists of windows. At most 256 pixels a side.
  void set_icon(const Image& icon) const;
  /// Where text is being entered, so that an input method can show its candidates beside that.
  void set_caret(const Rect& caret) const;

 private:
  struct TRAPEZE_LOCAL Options;

  std::shared_ptr<Options> options_;
};

}  // namespace trapeze
