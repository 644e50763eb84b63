#include "output/desktop.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>

#include "output/gl_presenter.h"
#include "output/plain_presenter.h"
#include "output/x11.h"

namespace trapeze::daemon {
namespace {

[[noreturn]] void throw_no_desktop(std::string_view cause) {
  throw Error(fmt::format("cannot open a window: {}; --headless needs none", cause));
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
}

Desktop::Desktop(bool may_draw_on_gl) {
  x11::outlive_windows();
  try {
    gl_.emplace(may_draw_on_gl);
  } catch (const Error& error) {
    lack_of_gl_ = error.what();
  }
}

std::unique_ptr<compositor::GlContext> Desktop::make_drawing_context() const {
  if (!gl_) throw Error(*lack_of_gl_);
  return gl_->make_drawing_context();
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

DesktopWindow::DesktopWindow(const Desktop& desktop, const std::string& title,
                             std::optional<Offset> position, Size size, Uint32 flags)
    : window_(open_window(title.c_str(), position, size,
                          flags | (desktop.gl_ ? SDL_WINDOW_OPENGL : 0))) {
  if (!window_) throw_no_desktop(SDL_GetError());
  presenter_ = desktop.gl_ ? make_gl_presenter(*desktop.gl_, get()) : make_plain_presenter(get());
}

bool DesktopWindow::is_destroyed_by(const SDL_Event& event) const {
  return x11::destroys(event, get());
}

}  // namespace trapeze::daemon
