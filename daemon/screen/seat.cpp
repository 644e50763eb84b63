#include "screen/seat.h"

#include <values/modifier_keys.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace trapeze::daemon {
namespace {

using enum Event::Kind;

/// For this long after a press, its client may use the clipboard.
constexpr std::chrono::seconds kAtWork{5};
/// A click adds to the last within this time and this many units.
constexpr std::chrono::milliseconds kClickTime{400};
constexpr double kClickDistance = 4;
constexpr std::size_t kFingers = 32;

Point corner_of(const Window& window) {
  return {static_cast<double>(window.content.left), static_cast<double>(window.content.top)};
}

Offset pixel_at(Point point) {
  return {static_cast<int>(std::floor(point.x)), static_cast<int>(std::floor(point.y))};
}

int growth(bool at_start, bool at_end, int moved) {
  return (at_end ? moved : 0) - (at_start ? moved : 0);
}

std::string resize_cursor(Sides grip) {
  const bool across = grip.left || grip.right;
  const bool down = grip.top || grip.bottom;
  if (across && down) return grip.left == grip.top ? "nwse-resize" : "nesw-resize";
  return across ? "ew-resize" : "ns-resize";
}

}  // namespace

void Seat::handle(Event input, Window* target, Clock::time_point now) {
  now_ = now;
  note(input, target);
  if (target != nullptr && target->role == WindowRole::tooltip) return;
  if (input.kind == key_down || input.kind == key_up || input.kind == text || input.kind == preedit)
    return handle_keyboard(input, target);
  if (input.kind == touch_down || input.kind == touch_move || input.kind == touch_up)
    return handle_touch(std::move(input), target);
  handle_pointer(std::move(input), target);
}

void Seat::set_host_focus(bool has_focus) {
  has_host_focus_ = has_focus;
  if (has_focus) return;
  last_press_.reset();
  stack_.dismiss_popups(nullptr);
}

bool Seat::is_at_work_in(ClientId client, Clock::time_point now) const {
  const Window* focus = stack_.focus();
  return has_host_focus_ && focus != nullptr && focus->owner.client == client && last_press_ &&
         last_press_->client == client && now - last_press_->time <= kAtWork;
}

std::shared_ptr<const Cursor> Seat::cursor() {
  if (grip_ != Sides{}) return std::make_shared<Cursor>(Cursor{resize_cursor(grip_)});
  const Window* window = stack_.showing(hovered_);
  return window != nullptr && window->cursor ? window->cursor : std::make_shared<Cursor>();
}

SeatInfo Seat::describe() const {
  SeatInfo info = info_;
  info.pressed = !buttons_.empty();
  return info;
}

void Seat::note(const Event& input, const Window* target) {
  const Point position = target != nullptr ? input.position + corner_of(*target) : input.position;
  if (input.kind <= wheel)
    info_.pointer = input.kind == pointer_leave ? std::nullopt : std::optional(position);
  if (input.kind == button_down) buttons_.insert(input.button);
  if (input.kind == button_up) buttons_.erase(input.button);
  if (input.kind == button_down || input.kind == touch_down) {
    ++info_.presses;
    info_.last_press = position;
  }
  if (input.kind != key_down && input.kind != key_up) return;
  for (const auto& [name, is_held] : kModifierKeys) {
    if (input.key == name) info_.modifiers.*is_held = input.kind == key_down;
  }
}

void Seat::deliver(Event input, const Window& window) {
  const bool is_press =
      input.kind == key_down || input.kind == button_down || input.kind == touch_down;
  if (is_press && has_host_focus_) last_press_ = {window.owner.client, now_};
  if (input.kind <= wheel || input.kind >= touch_down)
    input.position = input.position - corner_of(window);
  input.clicks = input.kind == button_down || input.kind == button_up ? click_.count : 0;
  window.send(input);
}

void Seat::handle_pointer(Event input, Window* target) {
  if (input.kind == pointer_leave) {
    if (!grab_ && (target == nullptr || target->id == hovered_)) hover(nullptr);
    return;
  }

  if (target != nullptr) input.position = input.position + corner_of(*target);
  WindowStack::Hit hit{target, {Part::Kind::content}};
  if (target == nullptr) hit = stack_.hit(pixel_at(input.position));
  if (input.kind == button_down) count_click(input, hit.window);
  // A drag whose end never came must not keep the pointer from a window that is named outright.
  if (grab_ && target != nullptr && grab_->window != target->id) grab_.reset();
  if (grab_ && grab_->named && stack_.showing(grab_->window) == nullptr) grab_.reset();
  // With Alt, all of a window is a handle, which is how a bare one moves.
  if (!grab_ && target == nullptr && hit.window != nullptr && !is_kiosk_ && hit.window->is_free() &&
      input.kind == button_down && input.button == Button::left &&
      input.modifiers == Modifiers{.alt = true}) {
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

void Seat::count_click(const Event& input, const Window* window) {
  const WindowId id = window != nullptr ? window->id : WindowId::none;
  const Point moved = input.position - click_.position;
  const bool repeats =
      id == click_.window && input.button == click_.button && now_ - click_.time <= kClickTime &&
      std::max(std::abs(moved.x), std::abs(moved.y)) <= kClickDistance * stack_.scale();
  click_ = {id, input.button, input.position, now_, repeats ? std::min(click_.count + 1, 1000) : 1};
}

void Seat::point(const Event& input, WindowStack::Hit hit, bool named) {
  const bool inside = hit.part.kind == Part::Kind::content;
  hover(inside ? hit.window : nullptr);
  grip_ = hit.part.sides;
  if (hit.window == nullptr && input.kind == button_down) stack_.dismiss_popups(nullptr);
  if (hit.window == nullptr || input.kind == button_up) return;

  if (input.kind == button_down) {
    stack_.activate(*hit.window);
    const Box content = hit.window->content;
    if (inside || input.button == Button::left) {
      grab_ = {hit.window->id, hit.part, pixel_at(input.position), content, content.size(),
               {input.button}, named};
    }
  }
  if (inside) deliver(input, *hit.window);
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
      return deliver(input, *window);
    case Part::Kind::title_bar:
      return drag_title(grab, *window, moved);
    case Part::Kind::edge: {
      const Size wanted{grab.content.width() + growth(sides.left, sides.right, moved.x),
                        grab.content.height() + growth(sides.top, sides.bottom, moved.y)};
      if (window->is_free() && std::exchange(grab.asked, wanted) != wanted)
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

void Seat::drag_title(const Grab& grab, Window& window, Offset moved) {
  if (moved == Offset{} && window.content == grab.content) {
    const bool is_double_click = grab.buttons.empty() && click_.count == 2;
    if (is_double_click && window.style->resizable)
      stack_.set_state(window, window.is_free() ? WindowState::maximized : WindowState::normal);
    return;
  }
  if (!window.is_free()) return;
  // Some of the window stays where the pointer can get at it again.
  const Offset wanted = grab.content.origin() + moved;
  const int bar = stack_.decoration().height_above(window);
  const int top = bar > 0 ? bar : 1 - window.content.height();
  stack_.move(window, {std::clamp(wanted.x, 1 - window.content.width(), stack_.size().width - 1),
                       std::max(top, std::min(wanted.y, stack_.size().height - 1))});
}

// A finger stays with the window that it landed on. Where that takes no touch, one is the pointer.
void Seat::handle_touch(Event input, Window* target) {
  Event as_pointer{.kind = pointer_move, .position = input.position, .modifiers = input.modifiers};
  if (target != nullptr) input.position = input.position + corner_of(*target);
  if (input.kind == touch_down) {
    WindowStack::Hit hit{target, {Part::Kind::content}};
    if (target == nullptr) hit = stack_.hit(pixel_at(input.position));
    if (hit.part.kind != Part::Kind::content || !hit.window->style->takes_touch) {
      if (!pointing_finger_) pointing_finger_ = input.finger;
    } else if (fingers_.size() < kFingers) {
      fingers_[input.finger] = hit.window->id;
      stack_.activate(*hit.window);
    }
  }

  if (const auto finger = fingers_.find(input.finger); finger != fingers_.end()) {
    if (const Window* window = stack_.showing(finger->second)) deliver(input, *window);
    if (input.kind == touch_up) fingers_.erase(finger);
  } else if (pointing_finger_ == input.finger) {
    handle_pointer(as_pointer, target);
    if (input.kind == touch_move) return;
    as_pointer.kind = input.kind == touch_down ? button_down : button_up;
    as_pointer.button = Button::left;
    handle_pointer(as_pointer, target);
    if (input.kind == touch_up) pointing_finger_.reset();
  }
}

void Seat::hover(const Window* window) {
  const WindowId now = window != nullptr ? window->id : WindowId::none;
  if (now == hovered_) return;
  if (const Window* left = stack_.showing(hovered_)) left->send({.kind = pointer_leave});
  hovered_ = now;
}

void Seat::handle_keyboard(const Event& input, Window* target) {
  // Keys for a window go to its open menu.
  const Window* focus = stack_.focus();
  const bool has_menu = focus != nullptr && &focus->base() == target;
  if (target != nullptr && !has_menu && input.kind != key_up) stack_.activate(*target);
  if (!takes_escape(input) && (target != nullptr || !takes_shortcut(input))) type(input);
}

// Only the menu with the focus keeps the key, so that no other application can swallow it.
bool Seat::takes_escape(const Event& input) {
  if (input.kind != key_down || input.key != "escape") return false;
  Window* focus = stack_.focus();
  const bool is_menu = focus != nullptr && focus->role == WindowRole::popup;
  if (is_menu && !input.repeat) stack_.close(*focus);
  stack_.dismiss_popups(stack_.focus());
  return is_menu;
}

// A key that went down in one window stays that window's: its repeats, the text that they make and
// its release tell no other window what was typed.
void Seat::type(const Event& input) {
  Window* window = stack_.focus();
  const WindowId id = window != nullptr ? window->id : WindowId::none;
  if (std::exchange(key_window_, id) != id) keys_.clear();
  if (input.kind == key_down) {
    muted_ = input.repeat && !keys_.contains(input.key);
    if (!muted_) keys_.insert(input.key);
  } else if (input.kind == key_up) {
    muted_ = false;
    if (keys_.erase(input.key) == 0) return;
  }
  if (window == nullptr || muted_) return;
  if (input.kind != key_up) stack_.activate(*window);
  deliver(input, *window);
}

bool Seat::takes_shortcut(const Event& input) {
  if (is_kiosk_ || input.kind != key_down || input.modifiers != Modifiers{.alt = true})
    return false;
  if (input.key == "f4") {
    Window* window =
        stack_.focus() != nullptr ? stack_.showing(stack_.focus()->base().id) : nullptr;
    if (window != nullptr && !input.repeat) stack_.ask_to_close(*window, Clock::now());
  } else if (input.key == "tab") {
    // Layers keep their order, so the bottom window may have the focus already.
    const auto next = std::ranges::find_if(stack_.stack(), [](const Window* window) {
      return !window->is_anchored() && !window->is_active;
    });
    if (next != stack_.stack().end()) stack_.activate(**next);
  } else {
    return false;
  }
  return true;
}

}  // namespace trapeze::daemon
