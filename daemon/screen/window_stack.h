#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "screen/damage.h"
#include "screen/decoration.h"
#include "screen/window.h"

namespace trapeze::daemon {

/// The windows of all clients: where they lie, which is on top and which has the keyboard. Each
/// change marks its damage and tells the windows' owners. It touches no pixels and takes no locks.
class WindowStack {
 public:
  WindowStack(Size size, Decoration decoration) : size_(size), decoration_(decoration) {}

  Size size() const { return size_; }
  void set_size(Size size) { size_ = size; }
  const Decoration& decoration() const { return decoration_; }

  // For a window's client.

  /// Adds a window, which is hidden until it has a frame.
  Window& open(ClientId client, SurfaceId surface, EventSink& owner);
  void restyle(Window& window, std::shared_ptr<const Style> style);
  /// The first frame puts the window on top.
  void present(Window& window, std::shared_ptr<const compositor::PixelBuffer> frame,
               std::span<const Box> changed);
  void remove(WindowId id);

  // For the user.

  void move(Window& window, Offset position);
  /// Raises it, and gives it the keyboard until the user chooses again.
  void activate(Window& window);
  /// The user has turned to something that is not on this screen.
  void deactivate(const Window& window);
  /// Asks the owner for the nearest size that is allowed.
  static void ask_for_size(Window& window, Size size, Sides dragged);
  /// Closes it, or asks the owner first if that wants to confirm.
  void ask_to_close(Window& window, Clock::time_point now);
  void close(Window& window);

  // To look at.

  std::map<WindowId, Window>& windows() { return windows_; }
  /// Those that show, from the bottom to the top.
  std::span<Window* const> stack() const { return stack_; }
  /// Null unless there is such a window and it shows.
  Window* showing(WindowId id);
  Window* focus() const { return focus_; }

  struct Hit {
    Window* window = nullptr;
    Part part;
  };
  Hit hit(Offset pixel) const;

  /// The boxes of the screen that have changed since the last call.
  std::vector<Box> take_damage() { return damage_.take(); }

 private:
  Offset free_position(const Window& window) const;
  void hide(Window& window);
  void set_focus(Window* window);
  void add_damage(const Box& box);
  void damage_all_of(const Window& window);
  void damage_decoration(const Window& window);

  Size size_;
  Decoration decoration_;
  std::map<WindowId, Window> windows_;
  std::vector<Window*> stack_;
  std::uint64_t last_id_ = 0;
  Window* focus_ = nullptr;
  bool user_chose_focus_ = false;
  Damage damage_;
};

}  // namespace trapeze::daemon
