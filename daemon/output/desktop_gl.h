#pragma once

#include <compositor/gl.h>

#include "output/sdl_window.h"

namespace trapeze::daemon {

/// The context that presents in all of the daemon's windows on the desktop. For the main thread.
class DesktopGl {
 public:
  /// Has the context current for as long as this lives. Beside a drawing context it then lets go,
  /// or the back end would bind its window again, and so wait for the desktop, in a client's way.
  class CurrentContext {
   public:
    /// With no `window` it is for textures only, and does not wait for the desktop.
    explicit CurrentContext(const DesktopGl& gl, SDL_Window* window = nullptr);
    CurrentContext(const CurrentContext&) = delete;
    CurrentContext& operator=(const CurrentContext&) = delete;
    ~CurrentContext();

   private:
    const DesktopGl& gl_;
  };

  /// Throws an `Error` if the desktop has no OpenGL 3.3.
  explicit DesktopGl(bool for_drawing_too);

  /// A context that shares its textures with this one, and that any thread can take. It needs
  /// `for_drawing_too`, and must go before this does.
  std::unique_ptr<compositor::GlContext> make_drawing_context() const;

 private:
  SdlWindow unseen_;  // SDL makes no context without a window.
  std::unique_ptr<void, void (*)(SDL_GLContext)> sdl_context_;
  // A context that shares with SDL's cannot report a reset of the GPU, so this takes its place.
  std::unique_ptr<compositor::GlContext> for_sharing_;
  SDL_GLContext context_;
};

}  // namespace trapeze::daemon
