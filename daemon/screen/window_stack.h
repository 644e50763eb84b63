#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "screen/damage.h"
#include "screen/decoration.h"
#include "screen/layout.h"
#include "screen/window.h"

namespace trapeze::daemon {

/// The windows of all clients: where they lie, which is on top and which has the keyboard. Each
/// change marks its damage and tells the windows' owners. It touches no pixels and takes no locks.
///
/// `window_stack.cpp` has their order and the focus, `window_geometry.cpp` their rectangles, and
/// `window_survival.cpp` what becomes of them while their client is away.
class WindowStack {
 public:
  WindowStack(Size size, Decoration decoration) : size_(size), decoration_(decoration) {}

  Size size() const { return size_; }
  double scale() const { return decoration_.scale(); }
  const Decoration& decoration() const { return decoration_; }

  // For the daemon.

  void set_screen(Size size, double scale);
  void set_layout(Layout layout);
  /// From a window's content to the box that its popups must stay in. By default, the screen.
  void set_popup_bounds(std::function<Box(const Box&)> bounds) {
    popup_bounds_ = std::move(bounds);
  }

  // For a window's client.

  /// Adds a window, which is hidden until it has a frame. Only a toplevel has no `parent`.
  Window& open(Owner owner, SurfaceId surface, WindowRole role, Window* parent);
  void restyle(Window& window, std::shared_ptr<const Style> style);
  void set_icon(Window& window, std::shared_ptr<const Icon> icon);
  /// Asks the owner for the size that goes with it.
  void set_state(Window& window, WindowState state);
  /// The first frame puts a toplevel on top, and any other window above its parent.
  void present(Window& window, std::shared_ptr<const compositor::PixelBuffer> frame,
               std::span<const Box> changed);
  void remove(WindowId id);

  // For a client that outlives its connection.

  /// Its windows that show, from the bottom to the top.
  std::vector<ArrangedWindow> arrangement_of(ClientId client) const;
  void set_stale(ClientId client, bool is_stale);
  /// Marks its windows as stale, sends them no more events, and closes its popups.
  void orphan(ClientId client);
  /// Puts a new window back as `saved` has it. One that has stayed on the screen remains as it is,
  /// and its owner hears what it has missed.
  void restore(Window& window, const ArrangedWindow& saved);

  // For the user.

  void move(Window& window, Offset position);
  /// Raises it, gives it the keyboard until the user chooses again, and closes other popups.
  void activate(Window& window);
  /// The user has turned to something that is not on this screen.
  void deactivate(const Window& window);
  /// Closes every popup but `kept` and its ancestors.
  void dismiss_popups(const Window* kept);
  /// Asks the owner for the nearest size that is allowed.
  static void ask_for_size(Window& window, Size size, Sides dragged);
  /// Closes it, or asks the owner first if that wants to confirm.
  void ask_to_close(Window& window, Clock::time_point now);
  /// Its descendants close with it.
  void close(Window& window, Closer closer = Closer::user);

  // To look at.

  std::map<WindowId, Window>& windows() { return windows_; }
  /// Those that show, from the bottom to the top.
  std::span<Window* const> stack() const { return stack_; }
  /// Null unless there is such a window and it shows.
  Window* showing(WindowId id);
  /// Whether there is or was such a window.
  bool has_opened(WindowId id) const { return id <= WindowId{last_id_}; }
  Window* focus() const { return focus_; }
  /// Null unless the layout has one for its owner.
  const Place* place_of(const Window& window) const;

  struct Hit {
    Window* window = nullptr;
    Part part;
  };
  Hit hit(Offset pixel) const;

  /// The boxes of the screen that have changed since the last call.
  std::vector<Box> take_damage() { return damage_.take(); }

 private:
  void show(Window& window);
  bool may_take_focus(const Window& window) const;
  void raise(const Window& window);
  void sort_layers();
  void hide(Window& window);
  void close_children(const Window& window, Closer closer);
  void set_focus(Window* window);

  /// Where its state or the layout wants it, if either does.
  std::optional<Box> assigned_area(const Window& window) const;
  void assign_area(Window& window);
  Box content_for(const Window& window, Size frame) const;
  Offset first_position(const Window& window, Size size) const;
  void set_content(Window& window, const Box& content);
  void refit(Window& window);
  void bring_into_view(Window& window);

  void add_damage(const Box& box);
  void damage_all_of(const Window& window);
  void damage_decoration(const Window& window);

  Size size_;
  Decoration decoration_;
  Layout layout_;
  std::function<Box(const Box&)> popup_bounds_;
  std::map<WindowId, Window> windows_;
  std::vector<Window*> stack_;
  std::uint64_t last_id_ = 0;
  Window* focus_ = nullptr;
  bool user_chose_focus_ = false;
  Damage damage_;
};

}  // namespace trapeze::daemon
