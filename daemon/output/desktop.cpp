#include "output/desktop.h"

#include <trapeze/error.h>

#include <epoxy/gl.h>
#include <fmt/core.h>

#include <algorithm>

#include "output/x11.h"
#include "screen/screen.h"

namespace trapeze::daemon {
namespace {

[[noreturn]] void throw_no_desktop(std::string_view cause) {
  throw Error(fmt::format("cannot open a window: {}; --headless needs none", cause));
}

template <typename Pointer>
Pointer checked(Pointer pointer) {
  if (pointer == nullptr) throw_no_desktop(SDL_GetError());
  return pointer;
}

SdlWindow open_window(const char* title, std::optional<Offset> position, Size size, Uint32 flags) {
  const Offset at = position.value_or(Offset{SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED});
  return {checked(SDL_CreateWindow(title, at.x, at.y, size.width, size.height,
                                   flags | SDL_WINDOW_OPENGL)),
          SDL_DestroyWindow};
}

}  // namespace

Desktop::Video::Video() {
  SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
  SDL_SetHint(SDL_HINT_QUIT_ON_LAST_WINDOW_CLOSE, "0");
  SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
  SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
  SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
  // Left alone, SDL falls back to drivers that show nothing. The environment outranks this hint.
  SDL_SetHint(SDL_HINT_VIDEODRIVER, "x11,wayland");
  if (SDL_Init(SDL_INIT_VIDEO) != 0) throw_no_desktop(SDL_GetError());

  for (const SDL_GLattr channel : {SDL_GL_RED_SIZE, SDL_GL_GREEN_SIZE, SDL_GL_BLUE_SIZE}) {
    SDL_GL_SetAttribute(channel, 8);
  }
  SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 0);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
}

Desktop::Desktop()
    : unseen_(open_window("", {}, {1, 1}, SDL_WINDOW_HIDDEN)),
      context_(checked(SDL_GL_CreateContext(unseen_.get())), SDL_GL_DeleteContext) {
  x11::outlive_windows();
  glDisable(GL_DITHER);
  const Premultiplied color = Screen::kBackground;
  const auto share = [](unsigned level) { return static_cast<float>(level) / 255; };
  glClearColor(share(color.red()), share(color.green()), share(color.blue()), 1);
}

Size Desktop::size() {
  SDL_Rect bounds{};
  if (SDL_GetDisplayBounds(0, &bounds) != 0) throw_no_desktop(SDL_GetError());
  return {bounds.w, bounds.h};
}

void Desktop::take_events(std::optional<Clock::time_point> deadline,
                          const std::function<void(const SDL_Event&)>& handle) {
  int patience = -1;
  if (deadline) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(*deadline - Clock::now());
    patience = static_cast<int>(std::max<std::int64_t>(left.count(), 0));
  }
  SDL_Event event{};
  for (int got = SDL_WaitEventTimeout(&event, patience); got != 0; got = SDL_PollEvent(&event)) {
    handle(event);
  }
}

void Desktop::wake() {
  SDL_Event event{.type = SDL_USEREVENT};
  SDL_PushEvent(&event);
}

void Desktop::aim_at(SDL_Window* window) const {
  SDL_GL_MakeCurrent(window != nullptr ? window : unseen_.get(), context_.get());
}

DesktopWindow::DesktopWindow(const Desktop& desktop, const std::string& title,
                             std::optional<Offset> position, Size size, Uint32 flags)
    : desktop_(desktop), window_(open_window(title.c_str(), position, size, flags)) {
  glGenTextures(1, &texture_);
  glGenFramebuffers(1, &framebuffer_);
}

DesktopWindow::~DesktopWindow() {
  desktop_.aim_at(nullptr);
  glDeleteFramebuffers(1, &framebuffer_);
  glDeleteTextures(1, &texture_);
}

void DesktopWindow::upload(compositor::Backend& backend, const compositor::Pixmap& picture,
                           std::span<const Box> changed) {
  glBindTexture(GL_TEXTURE_2D, texture_);
  if (picture.size() != size_) {
    size_ = picture.size();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size_.width, size_.height, 0, GL_BGRA,
                 GL_UNSIGNED_INT_8_8_8_8_REV, nullptr);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer_);
    glFramebufferTexture2D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture_, 0);
    if (glGetError() != GL_NO_ERROR ||
        glCheckFramebufferStatus(GL_READ_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
      throw_no_desktop(fmt::format("OpenGL has no {}x{} texture", size_.width, size_.height));
    }
  }
  for (const Box& box : changed) {
    Image part(box.size(), Format::xrgb32);
    backend.read(picture, box.origin(), part.mutable_view());
    glPixelStorei(GL_UNPACK_ROW_LENGTH,
                  static_cast<GLint>(part.view().stride / sizeof(Premultiplied)));
    glTexSubImage2D(GL_TEXTURE_2D, 0, box.left, box.top, box.width(), box.height(), GL_BGRA,
                    GL_UNSIGNED_INT_8_8_8_8_REV, part.view().data);
  }
}

void DesktopWindow::show(bool wait_for_monitor) const {
  desktop_.aim_at(get());
  SDL_GL_SetSwapInterval(wait_for_monitor ? 1 : 0);
  Size drawable;
  SDL_GL_GetDrawableSize(get(), &drawable.width, &drawable.height);
  // Some drivers learn of a window's new size only from this call.
  glViewport(0, 0, drawable.width, drawable.height);
  if (drawable != size_) glClear(GL_COLOR_BUFFER_BIT);
  // OpenGL's rows run upwards, so the copy flips. It scales nothing and filters nothing.
  glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer_);
  glBlitFramebuffer(0, 0, size_.width, size_.height, 0, drawable.height, size_.width,
                    drawable.height - size_.height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  SDL_GL_SwapWindow(get());
  glFinish();
}

bool DesktopWindow::is_destroyed_by(const SDL_Event& event) const {
  return x11::destroys(event, get());
}

}  // namespace trapeze::daemon
