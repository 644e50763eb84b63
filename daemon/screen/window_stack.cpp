#include "screen/window_stack.h"

#include <algorithm>
#include <utility>

namespace trapeze::daemon {
namespace {

/// A second request within this time closes a window whatever its application wants.
constexpr std::chrono::seconds kInsistence{5};

bool takes_pointer_at(const Window& window, Offset pixel) {
  const auto& region = window.style->input_region;
  const Box point = Box::of({1, 1}, pixel - window.content.origin());
  return !region ||
         std::ranges::any_of(*region, [&](const Box& box) { return box.contains(point); });
}

}  // namespace

Window& WindowStack::open(Owner owner, SurfaceId surface, WindowRole role, Window* parent) {
  const WindowId id{++last_id_};
  Window& window = windows_[id] = {{.id = id, .role = role}, std::move(owner), surface, parent};
  if (parent != nullptr) window.parent_id = parent->id;
  if (parent != nullptr && parent->closed) close(window, parent->closer);
  assign_area(window);
  return window;
}

void WindowStack::restyle(Window& window, std::shared_ptr<const Style> style) {
  damage_decoration(window);
  const bool had_title = !std::exchange(window.style, std::move(style))->title.empty();
  damage_decoration(window);
  if (had_title == window.style->title.empty() && window.state == WindowState::maximized)
    assign_area(window);
  refit(window);
}

void WindowStack::set_icon(Window& window, std::shared_ptr<const Icon> icon) {
  window.icon = std::move(icon);
  damage_decoration(window);
}

void WindowStack::present(Window& window, std::shared_ptr<const compositor::PixelBuffer> frame,
                          std::span<const Box> changed) {
  if (window.is_anchored() && !window.closed && !window.parent->shows())
    close(window, Closer::display);
  if (window.closed) return;
  const bool is_first = !window.shows();
  const bool is_reshaped = is_first || frame->size() != window.frame->size();
  if (window.unanswered_resize && window.unanswered_resize->size == frame->size())
    window.unanswered_resize.reset();
  if (is_reshaped) {
    set_content(window, content_for(window, frame->size()));
    window.has_position = true;
    window.damage = {};
    window.damage.add(frame->bounds());
  }
  window.frame = std::move(frame);
  ++window.frames;
  if (is_reshaped) damage_all_of(window);
  for (const Box& box : changed) {
    window.damage.add(box);
    add_damage(intersection(box.moved(window.content.origin()), window.content));
  }
  if (is_first) show(window);
}

void WindowStack::show(Window& window) {
  // Its children may have shown first, and it may be the child of a window that others cover.
  const auto is_child = [&](const Window* other) { return other->belongs_to(window); };
  const auto is_sibling = [&](const Window* other) {
    return window.parent != nullptr && other->belongs_to(*window.parent);
  };
  const auto top_sibling = std::find_if(stack_.rbegin(), stack_.rend(), is_sibling);
  const auto above = top_sibling != stack_.rend() ? top_sibling.base() : stack_.end();
  stack_.insert(std::find_if(stack_.begin(), above, is_child), &window);
  sort_layers();
  window.tell_of_rearrangement();

  if (!may_take_focus(window)) return;
  if (!window.is_anchored()) raise(window);
  set_focus(&window);
  if (!window.is_anchored()) dismiss_popups(nullptr);
}

// Otherwise an application could open a window to catch what is being typed into another.
bool WindowStack::may_take_focus(const Window& window) const {
  if (window.role == WindowRole::tooltip) return false;
  if (focus_ != nullptr && focus_->owner.client == window.owner.client) return true;
  if (window.role == WindowRole::popup) return false;
  if (focus_ == nullptr) return true;
  // An application that has started again would otherwise wait behind its own stale window.
  const bool is_successor =
      focus_->owner.events == nullptr && focus_->owner.name == window.owner.name;
  if (is_successor && !window.is_restored) return true;
  return !user_chose_focus_ && !window.is_restored &&
         (place_of(window) != nullptr || place_of(*focus_) == nullptr);
}

void WindowStack::remove(WindowId id) {
  Window& window = windows_.at(id);
  close_children(window, Closer::display);
  hide(window);
  windows_.erase(id);
}

void WindowStack::activate(Window& window) {
  if (window.role == WindowRole::tooltip) return;
  if (stack_.back() != &window) raise(window);
  set_focus(&window);
  user_chose_focus_ = true;
  dismiss_popups(&window);
}

void WindowStack::deactivate(const Window& window) {
  if (focus_ == nullptr || &focus_->base() != &window) return;
  set_focus(nullptr);
  dismiss_popups(nullptr);
}

void WindowStack::dismiss_popups(const Window* kept) {
  const auto must_go = [&](const Window* window) {
    return window->role == WindowRole::popup && (kept == nullptr || !kept->belongs_to(*window));
  };
  for (auto found = stack_.begin();
       (found = std::ranges::find_if(stack_, must_go)) != stack_.end();)
    close(**found);
}

// With its ancestors below it and its descendants above, as far as its layer goes.
void WindowStack::raise(const Window& window) {
  const std::vector<Window*> before = stack_;
  if (window.parent != nullptr) raise(*window.parent);
  std::stable_partition(stack_.begin(), stack_.end(),
                        [&](const Window* other) { return !other->belongs_to(window); });
  sort_layers();
  if (stack_ == before) return;
  window.tell_of_rearrangement();
  for (const Window* other : stack_) {
    if (other->belongs_to(window)) damage_all_of(*other);
  }
}

void WindowStack::sort_layers() {
  if (layout_.empty()) return;
  std::ranges::stable_sort(stack_, {}, [&](const Window* window) {
    const Place* place = place_of(*window);
    return place != nullptr ? place->layer : 0;
  });
}

void WindowStack::ask_to_close(Window& window, Clock::time_point now) {
  const auto earlier = std::exchange(window.asked_to_close, now);
  if (window.style->confirms_close && !window.is_stale &&
      !(earlier && now - *earlier <= kInsistence)) {
    window.send({.kind = Event::Kind::close_request});
  } else {
    close(window);
  }
}

void WindowStack::close(Window& window, Closer closer) {
  if (std::exchange(window.closed, true)) return;
  window.closer = closer;
  close_children(window, closer);
  hide(window);
  window.parent = nullptr;
  window.send({.kind = Event::Kind::close, .closer = closer});
}

void WindowStack::close_children(const Window& window, Closer closer) {
  for (auto& [id, other] : windows_) {
    if (other.parent == &window) close(other, closer);
  }
}

Window* WindowStack::showing(WindowId id) {
  const auto found = windows_.find(id);
  return found != windows_.end() && found->second.shows() ? &found->second : nullptr;
}

WindowStack::Hit WindowStack::hit(Offset pixel) const {
  for (auto above = stack_.rbegin(); above != stack_.rend(); ++above) {
    Window& window = **above;
    const Part part = decoration_.part_at(window, pixel);
    if (part.kind == Part::Kind::outside || window.role == WindowRole::tooltip) continue;
    if (part.kind != Part::Kind::content || takes_pointer_at(window, pixel)) return {&window, part};
  }
  return {};
}

void WindowStack::hide(Window& window) {
  if (!window.shows()) return;
  damage_all_of(window);
  std::erase(stack_, &window);
  window.frame = nullptr;
  if (focus_ != &window) return;

  // What is typed after a menu or a dialog has closed is still meant for the same application.
  if (window.parent != nullptr && window.parent->shows()) return set_focus(window.parent);
  const auto topmost = [&](bool of_same_client) -> Window* {
    const auto found = std::find_if(stack_.rbegin(), stack_.rend(), [&](const Window* other) {
      return !other->is_anchored() &&
             (!of_same_client || other->owner.client == window.owner.client);
    });
    return found != stack_.rend() ? *found : nullptr;
  };
  user_chose_focus_ = user_chose_focus_ && topmost(true) != nullptr;
  set_focus(topmost(user_chose_focus_));
}

void WindowStack::set_focus(Window* window) {
  if (window == focus_) return;
  const auto tell = [&](Window* changed, bool has_focus) {
    if (changed == nullptr) return;
    Window& base = windows_.at(changed->base().id);
    base.is_active = has_focus;
    damage_decoration(base);
    if (changed->shows())
      changed->send({.kind = has_focus ? Event::Kind::focus_in : Event::Kind::focus_out});
  };
  tell(std::exchange(focus_, window), false);
  tell(window, true);
  if (window == nullptr) user_chose_focus_ = false;
}

void WindowStack::add_damage(const Box& box) {
  damage_.add(intersection(box, Box::of(size_)));
}

void WindowStack::damage_all_of(const Window& window) {
  if (window.shows()) add_damage(decoration_.outline(window));
}

void WindowStack::damage_decoration(const Window& window) {
  if (!window.shows()) return;
  for (const Box& side : decoration_.sides(window)) add_damage(side);
}

}  // namespace trapeze::daemon
