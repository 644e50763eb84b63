#include "screen/window_stack.h"

#include <trapeze/limits.h>

#include <algorithm>
#include <utility>

namespace trapeze::daemon {
namespace {

/// A second request within this time closes a window whatever its application wants.
constexpr std::chrono::seconds kInsistence{5};

/// The longest side that the user may ask for, so that any answer is a valid surface.
constexpr int kLongestSide = 16384;
static_assert(std::int64_t{kLongestSide} * kLongestSide <= limits::kSurfacePixels);

}  // namespace

Window& WindowStack::open(ClientId client, SurfaceId surface, EventSink& owner) {
  const WindowId id{++last_id_};
  return windows_[id] = {{.id = id}, client, surface, &owner};
}

void WindowStack::restyle(Window& window, std::shared_ptr<const Style> style) {
  damage_decoration(window);
  window.style = std::move(style);
  damage_decoration(window);
}

void WindowStack::present(Window& window, std::shared_ptr<const compositor::PixelBuffer> frame,
                          std::span<const Box> changed) {
  if (window.closed) return;
  const bool first = !window.shows();
  const Size size = frame->size();
  const bool reshaped = first || size != window.content.size();
  if (reshaped) {
    damage_all_of(window);
    const Box& old = window.content;
    window.content = Box::of(size, {window.dragged.left ? old.right - size.width : old.left,
                                    window.dragged.top ? old.bottom - size.height : old.top});
    window.damage = {};
  }
  if (!std::exchange(window.placed, true)) window.content = Box::of(size, free_position(window));
  window.frame = std::move(frame);
  ++window.frames;

  if (reshaped) {
    damage_all_of(window);
    window.damage.add(Box::of(size));
  }
  for (const Box& box : changed) {
    window.damage.add(box);
    add_damage(box.moved(window.content.origin()));
  }
  if (!first) return;
  stack_.push_back(&window);
  // Otherwise an application could open a window to catch what is being typed into another.
  if (!user_chose_focus_ || focus_->client == window.client) set_focus(&window);
}

void WindowStack::remove(WindowId id) {
  hide(windows_.at(id));
  windows_.erase(id);
}

void WindowStack::move(Window& window, Offset position) {
  window.placed = true;
  if (position == window.content.origin()) return;
  damage_all_of(window);
  window.content = Box::of(window.content.size(), position);
  window.dragged = {};
  damage_all_of(window);
}

void WindowStack::activate(Window& window) {
  if (stack_.back() != &window) {
    std::erase(stack_, &window);
    stack_.push_back(&window);
    damage_all_of(window);
  }
  set_focus(&window);
  user_chose_focus_ = true;
}

void WindowStack::deactivate(const Window& window) {
  if (focus_ == &window) set_focus(nullptr);
}

void WindowStack::ask_for_size(Window& window, Size size, Sides dragged) {
  const auto allowed = [](int side, int least) {
    return std::clamp(std::max(side, least), 1, kLongestSide);
  };
  const Size least = window.style->least_size;
  window.dragged = dragged;
  window.send({.kind = Event::Kind::resize,
               .size = {allowed(size.width, least.width), allowed(size.height, least.height)}});
}

void WindowStack::ask_to_close(Window& window, Clock::time_point now) {
  const auto earlier = std::exchange(window.asked_to_close, now);
  if (window.style->confirms_close && !(earlier && now - *earlier <= kInsistence)) {
    window.send({.kind = Event::Kind::close_request});
  } else {
    close(window);
  }
}

void WindowStack::close(Window& window) {
  if (std::exchange(window.closed, true)) return;
  hide(window);
  window.send({.kind = Event::Kind::close});
}

Window* WindowStack::showing(WindowId id) {
  const auto found = windows_.find(id);
  return found != windows_.end() && found->second.shows() ? &found->second : nullptr;
}

WindowStack::Hit WindowStack::hit(Offset pixel) const {
  for (auto window = stack_.rbegin(); window != stack_.rend(); ++window) {
    const Part part = decoration_.part_at(**window, pixel);
    if (part.kind != Part::Kind::outside) return {*window, part};
  }
  return {};
}

// Windows cascade from the top left corner as far as they stay whole on the screen, but a title bar
// always shows.
Offset WindowStack::free_position(const Window& window) const {
  constexpr int kStep = 32;
  constexpr std::size_t kSteps = 10;
  const int bar = decoration_.height_above(window);
  const int distance = std::max(kStep, bar) * static_cast<int>(1 + stack_.size() % kSteps);
  return {std::clamp(size_.width - window.content.width(), 0, distance),
          bar + std::clamp(size_.height - window.content.height() - bar, 0, distance)};
}

void WindowStack::hide(Window& window) {
  if (!window.shows()) return;
  damage_all_of(window);
  std::erase(stack_, &window);
  window.frame = nullptr;
  if (focus_ != &window) return;
  focus_ = nullptr;
  // What is typed after a dialog has closed is still meant for the same application.
  const auto sibling =
      std::ranges::find(stack_.rbegin(), stack_.rend(), window.client, &Window::client);
  if (user_chose_focus_ && sibling != stack_.rend()) return set_focus(*sibling);
  user_chose_focus_ = false;
  if (!stack_.empty()) set_focus(stack_.back());
}

void WindowStack::set_focus(Window* window) {
  if (window == focus_) return;
  const auto tell = [&](Window* changed, bool focused) {
    if (changed == nullptr) return;
    changed->focused = focused;
    damage_decoration(*changed);
    changed->send({.kind = focused ? Event::Kind::focus_in : Event::Kind::focus_out});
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
