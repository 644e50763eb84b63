#pragma once

#include <wire/descriptor.h>

#include <SDL.h>

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "clipboard.h"
#include "output/desktop_gl.h"
#include "output/presenter.h"
#include "output/wayland.h"
#include "screen/window.h"

namespace trapeze::daemon {

/// The desktop that the daemon runs on, through SDL2. For the main thread, but for `wake`, `post`
/// and the clipboard.
class Desktop {
 public:
  /// Throws an `Error` if there is no desktop. It presents through OpenGL if it can.
  explicit Desktop(bool may_draw_on_gl);
  Desktop(const Desktop&) = delete;
  Desktop& operator=(const Desktop&) = delete;

  /// A context for a back end whose buffers then reach the desktop with no read-back. It needs
  /// `may_draw_on_gl`, and must go before this does. Throws an `Error` if there is no OpenGL.
  std::unique_ptr<compositor::GlContext> make_drawing_context() const;
  /// Why it presents without OpenGL, if it does.
  const std::optional<std::string>& lack_of_gl() const { return lack_of_gl_; }

  /// The pixels of its first monitor.
  Size size() const;
  /// The pixels in one of its units: above 1 on a HiDPI desktop.
  double density() const { return density_; }
  /// The socket that leads to it, or -1.
  int descriptor() const { return descriptor_; }

  /// Each of its monitors.
  std::vector<Box> monitors() const;
  Clipboard& clipboard() { return *clipboard_; }

  /// Handles the events that have come or, if there are none, waits for some until `deadline`.
  void take_events(std::optional<Clock::time_point> deadline,
                   const std::function<void(const SDL_Event&)>& handle);
  /// Ends that wait.
  void wake() const;
  /// Has `take_events` run `work`.
  void post(std::function<void()> work);

 private:
  friend class DesktopWindow;

  struct Video {
    Video();
    Video(const Video&) = delete;
    Video& operator=(const Video&) = delete;
    ~Video() { SDL_Quit(); }
  };

  Video video_;
  wire::Descriptor woken_;
  int descriptor_ = -1;
  wl_display* wayland_ = nullptr;
  double density_ = 1;
  std::optional<DesktopGl> gl_;
  std::optional<std::string> lack_of_gl_;
  std::shared_ptr<void> keyboard_watch_;
  std::unique_ptr<Clipboard> clipboard_;
  std::mutex mutex_;
  std::vector<std::function<void()>> posted_;
};

/// A window on the desktop that shows a picture. Its sizes are in pixels.
class DesktopWindow {
 public:
  /// `flags` are SDL's. Throws an `Error` if the desktop refuses.
  DesktopWindow(const Desktop& desktop, const std::string& title, std::optional<Offset> position,
                Size size, Uint32 flags);

  SDL_Window* get() const { return window_.get(); }
  Presenter& presenter() { return *presenter_; }

  void set_size(Size size);
  void set_least_size(Size size);
  /// Tells the input method where text is being entered.
  void set_caret(const Box& caret);
  /// From the units of SDL's events.
  Point in_pixels(Point position) const { return position * density_; }
  Size in_pixels(Size size) const { return scaled(size, density_); }
  /// Goes back to `size` if it has moved to a monitor of another density.
  void follow_density(Size size);

  /// Whether `event` says that another program has destroyed this window.
  bool is_destroyed_by(const SDL_Event& event) const;

 private:
  double density_;
  Box caret_;
  SdlWindow window_;
  std::unique_ptr<Presenter> presenter_;
};

}  // namespace trapeze::daemon
