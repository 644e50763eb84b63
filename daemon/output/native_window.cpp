#include "output/native_window.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "output/cursors.h"
#include "output/x11.h"
#include "screen/screen.h"
#include "screen/stale_mark.h"

namespace trapeze::daemon {
namespace {

/// For this long after the user resizes a window, its frames are catching up, and their sizes are
/// no wish of the application's.
constexpr std::chrono::seconds kCatchingUp{1};

Uint32 flags_for(const WindowSnapshot& snapshot) {
  if (snapshot.is_anchored()) {
    return SDL_WINDOW_HIDDEN | SDL_WINDOW_BORDERLESS | SDL_WINDOW_SKIP_TASKBAR |
           (snapshot.role == WindowRole::popup ? SDL_WINDOW_POPUP_MENU : SDL_WINDOW_TOOLTIP);
  }
  return SDL_WINDOW_HIDDEN | (snapshot.style->title.empty() ? SDL_WINDOW_BORDERLESS : 0) |
         (snapshot.style->resizable ? SDL_WINDOW_RESIZABLE : 0);
}

}  // namespace

NativeWindow::NativeWindow(const Desktop& desktop, const WindowSnapshot& snapshot,
                           const NativeWindow* parent)
    : window_(desktop, snapshot.style->title, snapshot.content.origin(), snapshot.content.size(),
              flags_for(snapshot)),
      is_anchored_(snapshot.is_anchored()),
      is_returning_(snapshot.is_restored),
      content_(snapshot.content) {
  // X wants to know the parent before a window shows, and Wayland after.
  const auto adopt = [&] {
    if (parent != nullptr) SDL_SetWindowModalFor(window_.get(), parent->window_.get());
  };
  if (!wayland::is_desktop()) adopt();
  restyle(snapshot);
  if (snapshot.is_restored && !snapshot.is_active) x11::ask_for_no_focus(window_.get());
  is_anchored_ ? x11::show_without_focus(window_.get()) : SDL_ShowWindow(window_.get());
  if (wayland::is_desktop()) adopt();
}

void NativeWindow::follow(compositor::Backend& backend, WindowSnapshot& snapshot,
                          std::span<const WindowSnapshot* const> inside) {
  const bool was_normal = state_ == WindowState::normal;
  follow_state(snapshot.state);
  const Box old = std::exchange(content_, snapshot.content);
  if (was_normal && state_ == WindowState::normal) {
    if (content_.size() != old.size() && Clock::now() >= caught_up_)
      window_.set_size(content_.size());
    if (content_.origin() != old.origin())
      SDL_SetWindowPosition(window_.get(), content_.left, content_.top);
  }
  restyle(snapshot);
  if (snapshot.is_active && !is_active_) SDL_RaiseWindow(window_.get());
  is_active_ = snapshot.is_active;

  const bool is_reshaped = !opaque_ || opaque_->size() != content_.size();
  if (is_reshaped) opaque_ = backend.create_buffer(content_.size(), Format::xrgb32);
  const bool had_popups = std::exchange(has_popups_inside_, !inside.empty());
  if (is_reshaped || had_popups || has_popups_inside_) snapshot.damage.add(opaque_->bounds());

  // The desktop does not blend its windows, so a translucent one lies over the background.
  const std::vector<Box> changed = snapshot.damage.take();
  for (const Box& box : changed) {
    compositor::fill(backend, *opaque_, box, Screen::kBackground);
    compositor::blit(backend, *opaque_, box, Operator::over, *snapshot.frame, {});
    for (const WindowSnapshot* popup : inside) {
      compositor::blit(backend, *opaque_, box, Operator::over, *popup->frame,
                       popup->content.origin() - content_.origin());
    }
    if (snapshot.is_stale)
      draw_stale_mark(backend, *opaque_, box, *snapshot.frame, opaque_->bounds());
  }
  window_.presenter().take(backend, *opaque_, changed);
  needs_showing_ |= !changed.empty();
}

// Waiting for the monitor once for each window would divide the rate among them.
void NativeWindow::show() {
  if (std::exchange(needs_showing_, false)) window_.presenter().show(false);
}

void NativeWindow::report(const SDL_WindowEvent& event, WindowStack& stack, Window& window) {
  if (event.event == SDL_WINDOWEVENT_EXPOSED || event.event == SDL_WINDOWEVENT_SIZE_CHANGED)
    needs_showing_ = true;
  if (is_anchored_) return;
  const auto ask_for_own_size = [&] {
    Size units;
    SDL_GetWindowSize(window_.get(), &units.width, &units.height);
    caught_up_ = Clock::now() + kCatchingUp;
    WindowStack::ask_for_size(window, window_.in_pixels(units), {});
  };
  switch (event.event) {
    case SDL_WINDOWEVENT_SIZE_CHANGED:
      window_.follow_density(content_.size());
      if (window.state != WindowState::normal) ask_for_own_size();
      return;
    case SDL_WINDOWEVENT_MOVED:
      if (std::exchange(is_returning_, false) && is_moved_by_border({event.data1, event.data2}))
        return SDL_SetWindowPosition(window_.get(), content_.left, content_.top);
      content_ = Box::of(content_.size(), {event.data1, event.data2});
      return stack.move(window, content_.origin());
    case SDL_WINDOWEVENT_RESIZED:
      if (window.style->resizable) ask_for_own_size();
      return;
    case SDL_WINDOWEVENT_MAXIMIZED:
    case SDL_WINDOWEVENT_RESTORED: {
      const bool is_maximized = (SDL_GetWindowFlags(window_.get()) & SDL_WINDOW_MAXIMIZED) != 0;
      const WindowState state = is_maximized ? WindowState::maximized : WindowState::normal;
      if (window.state != state_ || state_ == WindowState::fullscreen || state == state_) return;
      window.state = state_ = state;
      return ask_for_own_size();
    }
    case SDL_WINDOWEVENT_FOCUS_GAINED:
      is_active_ = true;
      // The click that brought the focus may have opened a menu already.
      if (stack.focus() == nullptr || stack.focus() == &window || &stack.focus()->base() != &window)
        stack.activate(window);
      return;
    case SDL_WINDOWEVENT_FOCUS_LOST:
      is_active_ = false;
      return stack.deactivate(window);
    case SDL_WINDOWEVENT_CLOSE:
      return stack.ask_to_close(window, Clock::now());
    default:
      return;
  }
}

// A window manager puts a new window's frame, not its content, where it is asked to.
bool NativeWindow::is_moved_by_border(Offset origin) const {
  Offset border;
  SDL_GetWindowBordersSize(window_.get(), &border.y, &border.x, nullptr, nullptr);
  return origin == content_.origin() + border;
}

void NativeWindow::follow_state(WindowState state) {
  const WindowState old = std::exchange(state_, state);
  if (state == old) return;
  if (old == WindowState::fullscreen) SDL_SetWindowFullscreen(window_.get(), 0);
  if (state == WindowState::fullscreen)
    SDL_SetWindowFullscreen(window_.get(), SDL_WINDOW_FULLSCREEN_DESKTOP);
  if (state == WindowState::maximized) SDL_MaximizeWindow(window_.get());
  if (state == WindowState::normal) SDL_RestoreWindow(window_.get());
}

void NativeWindow::restyle(const WindowSnapshot& snapshot) {
  SDL_Window* window = window_.get();
  if (std::exchange(icon_, snapshot.icon) != snapshot.icon && icon_)
    SDL_SetWindowIcon(window, to_sdl(icon_->image).get());
  if (std::exchange(style_, snapshot.style) == snapshot.style) return;

  const std::vector<Box> nowhere;
  const std::vector<Box>* region = style_->input_region ? &*style_->input_region : nullptr;
  x11::set_input_region(window, snapshot.role == WindowRole::tooltip ? &nowhere : region);
  if (!style_->application.empty()) x11::set_class(window, style_->application);
  SDL_SetWindowTitle(window, style_->title.c_str());
  if (is_anchored_) return;
  SDL_SetWindowBordered(window, style_->title.empty() ? SDL_FALSE : SDL_TRUE);
  SDL_SetWindowResizable(window, style_->resizable ? SDL_TRUE : SDL_FALSE);
  if (!style_->resizable) return;
  window_.set_least_size({std::clamp(style_->least_size.width, 1, content_.width()),
                          std::clamp(style_->least_size.height, 1, content_.height())});
}

}  // namespace trapeze::daemon
