#include "share/remote_seat.h"

#include <trapeze/error.h>

#include <algorithm>
#include <utility>

namespace trapeze::share {
namespace {

using enum Event::Kind;

constexpr std::size_t kQueued = 32;
constexpr std::size_t kHeld = 64;

bool is_typed(const Event& input) {
  return input.kind == key_down || input.kind == key_up || input.kind == text ||
         input.kind == preedit;
}

/// The event that lets go of what `input` presses, moves or releases, with no position.
std::optional<Event> release_of(const Event& input) {
  if (input.kind == key_down || input.kind == key_up)
    return Event{.kind = key_up, .key = input.key, .code = input.code};
  if (input.kind == button_down || input.kind == button_up)
    return Event{.kind = button_up, .button = input.button};
  if (input.kind == touch_down || input.kind == touch_up)
    return Event{.kind = touch_up, .finger = input.finger};
  return std::nullopt;
}

Point corner(const WindowInfo& window) {
  return {1.0 * window.position.x, 1.0 * window.position.y};
}

}  // namespace

bool descends_from(const WindowInfo& window, WindowId ancestor, const DisplayInfo& info) {
  if (window.id == ancestor) return true;
  const auto parent = std::ranges::find(info.windows, window.parent, &WindowInfo::id);
  return parent != info.windows.end() && descends_from(*parent, ancestor, info);
}

RemoteSeat::RemoteSeat(const Scope& scope, DisplayInfo info)
    : window_(scope.window),
      control_(scope.display),
      info_(std::move(info)),
      thread_([this] { work(); }) {}

RemoteSeat::~RemoteSeat() {
  {
    const std::lock_guard lock(queue_mutex_);
    is_closing_ = true;
  }
  queue_changed_.notify_all();
  thread_.join();

  for (Event release : std::vector(releases_)) {
    release.position = position_;
    perform(std::move(release));
  }
}

std::optional<std::string> RemoteSeat::see(const DisplayInfo& info) {
  const std::lock_guard lock(control_mutex_);
  info_ = info;
  if (std::exchange(copies_, info.copies) == info.copies) return std::nullopt;
  const std::optional<std::string> copied = control_.paste();
  return std::exchange(clipboard_, copied) != copied ? copied : std::nullopt;
}

void RemoteSeat::enqueue(Action action) {
  const auto is_move = [](const Action& one) {
    return std::holds_alternative<Event>(one) && std::get<Event>(one).kind == pointer_move;
  };
  std::unique_lock lock(queue_mutex_);
  if (!queue_.empty() && is_move(queue_.back()) && is_move(action)) queue_.pop_back();
  queue_changed_.wait(lock, [&] { return queue_.size() < kQueued; });
  queue_.push_back(std::move(action));
  queue_changed_.notify_all();
}

void RemoteSeat::work() {
  while (true) {
    std::unique_lock queue_lock(queue_mutex_);
    queue_changed_.wait(queue_lock, [&] { return is_closing_ || !queue_.empty(); });
    if (queue_.empty()) return;
    const Action action = std::move(queue_.front());
    queue_.pop_front();
    queue_changed_.notify_all();
    queue_lock.unlock();

    const std::lock_guard lock(control_mutex_);
    std::visit([&](const auto& one) { perform(one); }, action);
  }
}

// Input for a window that has just closed is refused, as a click on nothing is lost. If the daemon
// has gone, the viewer's watcher says so.
void RemoteSeat::perform(Event input) try {
  if (!is_typed(input) && input.kind != pointer_leave) position_ = input.position;
  const WindowId target = aim(input);
  if (const std::optional<Event> release = release_of(input)) {
    const bool was_down = std::erase(releases_, *release) > 0;
    if (input.kind != release->kind) {
      if (releases_.size() == kHeld) return;
      input.repeat = was_down && input.kind == key_down;
      releases_.push_back(*release);
    }
  }
  control_.inject(input, target);
} catch (const Error&) {
}

void RemoteSeat::perform(const ClipboardItem& item) try {
  control_.copy({&item, 1});
  clipboard_ = item.bytes;
} catch (const Error&) {
}

// A viewer of one window reaches nothing else, whatever covers that window or has the focus.
WindowId RemoteSeat::aim(Event& input) {
  const auto shared = std::ranges::find(info_.windows, window_, &WindowInfo::id);
  if (shared == info_.windows.end()) return window_;
  const bool stays = input.kind == pointer_leave || !std::ranges::all_of(releases_, is_typed);
  const Point on_screen = input.position + corner(*shared);

  const WindowInfo* target = &*shared;
  for (const WindowInfo& window : info_.windows) {
    if (window.role == WindowRole::tooltip || !descends_from(window, window_, info_)) continue;
    const auto [x, y] = on_screen - corner(window);
    const bool is_under = x >= 0 && y >= 0 && x < window.size.width && y < window.size.height;
    if (is_typed(input) ? window.focused : stays ? window.id == pointed_ : is_under)
      target = &window;
  }
  if (!is_typed(input)) {
    pointed_ = target->id;
    input.position = on_screen - corner(*target);
  }
  return target->id;
}

}  // namespace trapeze::share
