#include "output/desktop_gl.h"

#include <trapeze/error.h>

#include <epoxy/egl.h>
#include <fmt/core.h>

#include "output/wayland.h"

namespace trapeze::daemon {
namespace {

template <typename Pointer>
Pointer checked(Pointer pointer) {
  if (pointer == nullptr) throw Error(fmt::format("no usable OpenGL driver: {}", SDL_GetError()));
  return pointer;
}

SdlWindow open_unseen_window(bool for_drawing_too) {
  // A thread that takes a context of GLX's talks to the X server, and may read the event that the
  // main thread waits for. With EGL it needs no window, no server and none of SDL's state.
  SDL_SetHintWithPriority(SDL_HINT_VIDEO_X11_FORCE_EGL, for_drawing_too ? "1" : "0",
                          for_drawing_too ? SDL_HINT_OVERRIDE : SDL_HINT_DEFAULT);
  for (const SDL_GLattr channel : {SDL_GL_RED_SIZE, SDL_GL_GREEN_SIZE, SDL_GL_BLUE_SIZE}) {
    SDL_GL_SetAttribute(channel, 8);
  }
  SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 0);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
  return checked(open_window("", {}, {1, 1}, SDL_WINDOW_HIDDEN | SDL_WINDOW_OPENGL));
}

}  // namespace

DesktopGl::CurrentContext::CurrentContext(const DesktopGl& gl, SDL_Window* window) : gl_(gl) {
  if (window == nullptr && SDL_GL_GetCurrentContext() != nullptr) return;
  // On Wayland, SDL takes a call with no window for one with no context, and reports success.
  const bool needs_window = window == nullptr && wayland::is_desktop();
  // Some drivers need one too, and another program may just have destroyed this one.
  if (needs_window || SDL_GL_MakeCurrent(window, gl.context_) != 0) {
    SDL_GL_MakeCurrent(gl.unseen_.get(), gl.context_);
  }
}

DesktopGl::CurrentContext::~CurrentContext() {
  if (gl_.for_sharing_) SDL_GL_MakeCurrent(nullptr, nullptr);
}

DesktopGl::DesktopGl(bool for_drawing_too)
    : unseen_(open_unseen_window(for_drawing_too)),
      sdl_context_(checked(SDL_GL_CreateContext(unseen_.get())), SDL_GL_DeleteContext),
      context_(sdl_context_.get()) {
  if (!for_drawing_too) return;
  for_sharing_ = compositor::make_egl_context_beside_current(false);
  for_sharing_->acquire();
  context_ = eglGetCurrentContext();
  for_sharing_->release();
  SDL_GL_MakeCurrent(nullptr, nullptr);
}

std::unique_ptr<compositor::GlContext> DesktopGl::make_drawing_context() const {
  const CurrentContext current(*this);
  return compositor::make_egl_context_beside_current(true);
}

}  // namespace trapeze::daemon
