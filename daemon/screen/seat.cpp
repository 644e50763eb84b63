#include "screen/seat.h"

#include <algorithm>
#include <cmath>

namespace trapeze::daemon {
namespace {

using enum Event::Kind;

Point corner_of(const Window& window) {
  return {static_cast<double>(window.content.left), static_cast<double>(window.content.top)};
}

Offset pixel_at(Point point) {
  return {static_cast<int>(std::floor(point.x)), static_cast<int>(std::floor(point.y))};
}

void forward(Event input, const Window& window) {
  input.position = input.position - corner_of(window);
  window.send(input);
}

int growth(bool at_start, bool at_end, int moved) {
  return (at_end ? moved : 0) - (at_start ? moved : 0);
}

}  // namespace

void Seat::handle(Event input, Window* target) {
  if (input.kind == key_down || input.kind == key_up || input.kind == text) {
    if (target != nullptr && input.kind != key_up) stack_.activate(*target);
    if (target != nullptr || !takes_shortcut(input)) type(input);
    return;
  }
  if (input.kind == pointer_leave) {
    if (!grab_ && (target == nullptr || target->id == hovered_)) hover(nullptr);
    return;
  }

  if (target != nullptr) input.position = input.position + corner_of(*target);
  WindowStack::Hit hit{target, {Part::Kind::content}};
  if (target == nullptr) hit = stack_.hit(pixel_at(input.position));
  // A drag whose end never came must not keep the pointer from a window that is named outright.
  if (grab_ && target != nullptr && grab_->window != target->id) grab_.reset();
  if (grab_ && grab_->named && stack_.showing(grab_->window) == nullptr) grab_.reset();
  // With Alt, all of a window is a handle, which is how a bare one moves.
  if (!grab_ && target == nullptr && hit.window != nullptr && input.kind == button_down &&
      input.button == Button::left && input.modifiers == Modifiers{.alt = true}) {
    hit.part = {Part::Kind::title_bar};
  }

  if (grab_) {
    drag(*grab_, input, hit);
    if (!grab_->buttons.empty()) return;
    grab_.reset();
    input.kind = button_up;
    if (target == nullptr) hit = stack_.hit(pixel_at(input.position));
  }
  point(input, hit, target != nullptr);
}

void Seat::point(const Event& input, WindowStack::Hit hit, bool named) {
  const bool inside = hit.part.kind == Part::Kind::content;
  hover(inside ? hit.window : nullptr);
  grip_ = hit.part.sides;
  if (hit.window == nullptr || input.kind == button_up) return;

  if (input.kind == button_down) {
    stack_.activate(*hit.window);
    const Box content = hit.window->content;
    if (inside || input.button == Button::left) {
      grab_ = {hit.window->id, hit.part, pixel_at(input.position), content, content.size(),
               {input.button}, named};
    }
  }
  if (inside) forward(input, *hit.window);
}

void Seat::drag(Grab& grab, const Event& input, const WindowStack::Hit& hit) {
  if (input.kind == button_down) grab.buttons.insert(input.button);
  if (input.kind == button_up && grab.buttons.erase(input.button) == 0) return;
  // If the window has gone, the rest of the drag goes to no one.
  Window* window = stack_.showing(grab.window);
  if (window == nullptr) return;

  const Offset moved = pixel_at(input.position) - grab.start;
  const Sides sides = grab.part.sides;
  switch (grab.part.kind) {
    case Part::Kind::content:
      return forward(input, *window);
    case Part::Kind::title_bar: {
      if (moved == Offset{} && window->content == grab.content) return;
      // Some of the window stays where the pointer can get at it again.
      const Offset wanted = grab.content.origin() + moved;
      const int bar = stack_.decoration().height_above(*window);
      const int top = bar > 0 ? bar : 1 - window->content.height();
      return stack_.move(
          *window, {std::clamp(wanted.x, 1 - window->content.width(), stack_.size().width - 1),
                    std::max(top, std::min(wanted.y, stack_.size().height - 1))});
    }
    case Part::Kind::edge: {
      const Size wanted{grab.content.width() + growth(sides.left, sides.right, moved.x),
                        grab.content.height() + growth(sides.top, sides.bottom, moved.y)};
      if (std::exchange(grab.asked, wanted) != wanted)
        WindowStack::ask_for_size(*window, wanted, sides);
      return;
    }
    case Part::Kind::close_button:
      if (grab.buttons.empty() && hit.window == window && hit.part.kind == grab.part.kind) {
        stack_.ask_to_close(*window, Clock::now());
      }
      return;
    case Part::Kind::outside:
      return;
  }
}

void Seat::hover(const Window* window) {
  const WindowId now = window != nullptr ? window->id : WindowId::none;
  if (now == hovered_) return;
  if (const Window* left = stack_.showing(hovered_)) left->send({.kind = pointer_leave});
  hovered_ = now;
}

// A key that went down in one window stays that window's: its repeats, the text that they make and
// its release tell no other window what was typed.
void Seat::type(const Event& input) {
  Window* window = stack_.focus();
  const WindowId id = window != nullptr ? window->id : WindowId::none;
  if (std::exchange(typist_, id) != id) keys_.clear();
  if (input.kind == key_down) {
    muted_ = input.repeat && !keys_.contains(input.key);
    if (!muted_) keys_.insert(input.key);
  } else if (input.kind == key_up) {
    muted_ = false;
    if (keys_.erase(input.key) == 0) return;
  }
  if (window == nullptr || muted_) return;
  if (input.kind != key_up) stack_.activate(*window);
  window->send(input);
}

bool Seat::takes_shortcut(const Event& input) {
  if (input.kind != key_down || input.modifiers != Modifiers{.alt = true}) return false;
  if (input.key == "f4") {
    if (stack_.focus() != nullptr && !input.repeat)
      stack_.ask_to_close(*stack_.focus(), Clock::now());
  } else if (input.key == "tab") {
    if (!stack_.stack().empty()) stack_.activate(*stack_.stack().front());
  } else {
    return false;
  }
  return true;
}

}  // namespace trapeze::daemon
