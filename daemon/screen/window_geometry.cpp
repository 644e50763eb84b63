// Where each window lies: by the user's wish, its state, its anchor or the layout.

#include "screen/window_stack.h"

#include <trapeze/limits.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "screen/placement.h"

namespace trapeze::daemon {
namespace {

/// The longest side that the user may ask for, so that any answer is a valid surface.
constexpr int kLongestSide = 16384;
static_assert(std::int64_t{kLongestSide} * kLongestSide <= limits::kSurfacePixels);

Box area_in_pixels(const Place& place, double scale) {
  const auto at = [&](int units) { return static_cast<int>(std::lround(units * scale)); };
  return {at(place.area.left), at(place.area.top), at(place.area.right), at(place.area.bottom)};
}

void send_resize(Window& window, Size size) {
  const auto allowed = [](int side) { return std::clamp(side, 1, kLongestSide); };
  window.unanswered_resize = {.kind = Event::Kind::resize,
                              .size = {allowed(size.width), allowed(size.height)},
                              .state = window.state};
  window.send(*window.unanswered_resize);
}

}  // namespace

void WindowStack::set_screen(Size size, double scale) {
  if (size == size_ && scale == this->scale()) return;
  size_ = size;
  decoration_.set_scale(scale);
  damage_ = {};
  add_damage(Box::of(size));
  for (auto& [id, window] : windows_) {
    if (window.closed) continue;
    window.send({.kind = Event::Kind::screen});
    assign_area(window);
    if (window.shows()) bring_into_view(window);
    refit(window);
  }
}

void WindowStack::bring_into_view(Window& window) {
  if (!window.is_free() || !intersection(window.content, Box::of(size_)).empty()) return;
  const Box room{0, decoration_.height_above(window), size_.width, size_.height};
  move(window, slid_into(window.content, room).origin());
}

void WindowStack::set_layout(Layout layout) {
  std::map<WindowId, std::optional<Box>> before;
  for (const auto& [id, window] : windows_) before[id] = assigned_area(window);
  layout_ = std::move(layout);
  for (auto& [id, window] : windows_) {
    if (!window.closed && assigned_area(window) != before[id]) assign_area(window);
    refit(window);
  }
  sort_layers();
  add_damage(Box::of(size_));
}

const Place* WindowStack::place_of(const Window& window) const {
  const auto found = layout_.find(window.owner.name);
  return found != layout_.end() ? &found->second : nullptr;
}

void WindowStack::set_state(Window& window, WindowState state) {
  if (window.closed) return;
  damage_all_of(window);
  const WindowState old = std::exchange(window.state, state);
  window.tell_of_rearrangement();
  if (old == WindowState::normal) window.normal_content = window.content;
  if (assigned_area(window)) return assign_area(window);

  const Box normal = window.normal_content.value_or(window.content);
  if (normal.empty()) return;
  move(window, normal.origin());
  damage_all_of(window);
  send_resize(window, normal.size());
}

std::optional<Box> WindowStack::assigned_area(const Window& window) const {
  const Place* place = place_of(window);
  if (place != nullptr && window.role == WindowRole::toplevel)
    return area_in_pixels(*place, scale());
  if (window.state == WindowState::normal) return std::nullopt;
  return Box{0, decoration_.height_above(window), size_.width, size_.height};
}

void WindowStack::assign_area(Window& window) {
  damage_all_of(window);
  window.is_pinned = window.role == WindowRole::toplevel && place_of(window) != nullptr;
  if (const std::optional<Box> area = assigned_area(window)) {
    move(window, area->origin());
    refit(window);
    send_resize(window, area->size());
  }
  damage_all_of(window);
}

void WindowStack::move(Window& window, Offset position) {
  window.has_position = true;
  if (position == window.content.origin()) return;
  window.dragged = {};
  set_content(window, Box::of(window.content.size(), position));
  refit(window);
}

void WindowStack::ask_for_size(Window& window, Size size, Sides dragged) {
  const Size least = window.style->least_size;
  window.dragged = dragged;
  send_resize(window, {std::max(size.width, least.width), std::max(size.height, least.height)});
}

Box WindowStack::content_for(const Window& window, Size frame) const {
  if (window.is_anchored()) {
    const Box anchor = window.style->anchor.moved(window.parent->content.origin());
    const Box bounds = popup_bounds_ ? popup_bounds_(window.base().content) : Box::of(size_);
    return place_popup(frame, anchor, window.style->side, bounds);
  }
  const Box& old = window.content;
  const Offset kept{window.dragged.left ? old.right - frame.width : old.left,
                    window.dragged.top ? old.bottom - frame.height : old.top};
  const Box content = Box::of(frame, window.has_position ? kept : first_position(window, frame));

  // What has a place, dialogs included, stays out of every other.
  const Place* place = place_of(window);
  if (place == nullptr) return content;
  Box area = area_in_pixels(*place, scale());
  area.top = std::min(area.top + decoration_.height_above(window), area.bottom - 1);
  return intersection(slid_into(content, area), area);
}

// Toplevels cascade from the top left corner as far as they stay whole on the screen, but a title
// bar always shows.
Offset WindowStack::first_position(const Window& window, Size size) const {
  const int bar = decoration_.height_above(window);
  if (window.parent != nullptr && window.parent->shows()) {
    Box bounds = popup_bounds_ ? popup_bounds_(window.parent->content) : Box::of(size_);
    bounds.top += bar;
    return slid_into(centered_in(size, window.parent->content), bounds).origin();
  }
  constexpr int kStep = 32;
  constexpr std::size_t kSteps = 10;
  const int distance = std::max(kStep, bar) * static_cast<int>(1 + stack_.size() % kSteps);
  return {std::clamp(size_.width - size.width, 0, distance),
          bar + std::clamp(size_.height - size.height - bar, 0, distance)};
}

void WindowStack::set_content(Window& window, const Box& content) {
  if (content == window.content) return;
  damage_all_of(window);
  window.content = content;
  window.tell_of_rearrangement();
  damage_all_of(window);
  for (Window* other : stack_) {
    if (other->parent == &window && other->is_anchored()) refit(*other);
  }
}

void WindowStack::refit(Window& window) {
  if (window.shows()) set_content(window, content_for(window, window.frame->size()));
}

}  // namespace trapeze::daemon
