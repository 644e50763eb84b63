#pragma once

#include <compositor/backend.h>

#include <SDL.h>

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "screen/window.h"

namespace trapeze::daemon {

using SdlWindow = std::unique_ptr<SDL_Window, void (*)(SDL_Window*)>;

/// The desktop that the daemon runs on, through SDL2, with the OpenGL context that all of its
/// windows there share. For the main thread, but for `wake`.
class Desktop {
 public:
  /// Throws an `Error` if there is no desktop or no OpenGL.
  Desktop();
  Desktop(const Desktop&) = delete;
  Desktop& operator=(const Desktop&) = delete;

  /// The pixels of its first monitor.
  static Size size();

  /// Handles the events that have come or, if there are none, waits for some until `deadline`.
  static void take_events(std::optional<Clock::time_point> deadline,
                          const std::function<void(const SDL_Event&)>& handle);
  /// Ends that wait.
  static void wake();

 private:
  friend class DesktopWindow;

  struct Video {
    Video();
    Video(const Video&) = delete;
    Video& operator=(const Video&) = delete;
    ~Video() { SDL_Quit(); }
  };

  /// Has the context draw in `window`, or in none that shows.
  void aim_at(SDL_Window* window) const;

  Video video_;
  SdlWindow unseen_;  // A context needs a window.
  std::unique_ptr<void, void (*)(SDL_GLContext)> context_;
};

/// A window on the desktop that shows a picture, pixel for pixel, from its top left corner.
class DesktopWindow {
 public:
  /// `flags` are SDL's. Throws an `Error` if the desktop refuses.
  DesktopWindow(const Desktop& desktop, const std::string& title, std::optional<Offset> position,
                Size size, Uint32 flags);
  DesktopWindow(const DesktopWindow&) = delete;
  DesktopWindow& operator=(const DesktopWindow&) = delete;
  ~DesktopWindow();

  SDL_Window* get() const { return window_.get(); }

  /// Takes the `changed` boxes of `picture`, which is xrgb32. A picture of another size must have
  /// changed all over. Throws an `Error` if OpenGL has no texture that large.
  void upload(compositor::Backend& backend, const compositor::Pixmap& picture,
              std::span<const Box> changed);
  /// Returns once the desktop has the picture.
  void show(bool wait_for_monitor) const;

  /// Whether `event` says that another program has destroyed this window.
  bool is_destroyed_by(const SDL_Event& event) const;

 private:
  const Desktop& desktop_;
  SdlWindow window_;
  Size size_;  // Of the texture.
  unsigned texture_ = 0;
  unsigned framebuffer_ = 0;
};

}  // namespace trapeze::daemon
