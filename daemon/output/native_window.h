#pragma once

#include <memory>
#include <span>

#include "output/desktop.h"
#include "screen/window_stack.h"

namespace trapeze::daemon {

/// A rootless window's counterpart on the desktop. Either may change first, and the other follows.
class NativeWindow {
 public:
  /// `parent` is the counterpart of its parent, if that has one.
  NativeWindow(const Desktop& desktop, const WindowSnapshot& snapshot, const NativeWindow* parent);

  Uint32 sdl_id() const { return SDL_GetWindowID(window_.get()); }
  bool is_anchored() const { return is_anchored_; }
  DesktopWindow& window() { return window_; }

  /// Makes the desktop's window like `snapshot`, and takes the pixels that have changed. `inside`
  /// are the popups that are drawn as part of it.
  void follow(compositor::Backend& backend, WindowSnapshot& snapshot,
              std::span<const WindowSnapshot* const> inside);
  void show();

  /// Makes `window` like the desktop's, after what happened to that.
  void report(const SDL_WindowEvent& event, WindowStack& stack, Window& window);

 private:
  bool is_moved_by_border(Offset origin) const;
  void follow_state(WindowState state);
  void restyle(const WindowSnapshot& snapshot);

  DesktopWindow window_;
  const bool is_anchored_;
  bool is_returning_;  // Until the desktop has placed a window that was on a screen before.
  std::unique_ptr<compositor::PixelBuffer> opaque_;
  bool has_popups_inside_ = false;

  // As both sides last agreed.
  Box content_;
  std::shared_ptr<const Style> style_;
  std::shared_ptr<const Icon> icon_;
  WindowState state_ = WindowState::normal;
  bool is_active_ = false;

  Clock::time_point caught_up_;
  bool needs_showing_ = false;
};

}  // namespace trapeze::daemon
