#include "screen/screen.h"

#include <algorithm>
#include <utility>

namespace trapeze::daemon {

using compositor::PixelBuffer;

Screen::Change::~Change() {
  ++screen_.changes_;
  lock_.unlock();
  screen_.changed_.notify_all();
  screen_.on_change_();
}

Size Screen::size() const {
  const std::lock_guard lock(mutex_);
  return stack_.size();
}

double Screen::scale() const {
  const std::lock_guard lock(mutex_);
  return stack_.scale();
}

WindowId Screen::open(Owner owner, SurfaceId surface, WindowRole role, WindowId parent) {
  const std::lock_guard lock(mutex_);
  Window* above = parent != WindowId::none ? &stack_.windows().at(parent) : nullptr;
  return stack_.open(std::move(owner), surface, role, above).id;
}

void Screen::change(WindowId id, const std::function<void(WindowStack&, Window&)>& change) {
  const Change lock(*this);
  change(stack_, stack_.windows().at(id));
}

bool Screen::may_use_clipboard(ClientId client) const {
  const std::lock_guard lock(mutex_);
  return seat_.is_at_work_in(client, clock_.now());
}

std::vector<ArrangedWindow> Screen::arrangement_of(ClientId client) const {
  const std::lock_guard lock(mutex_);
  return stack_.arrangement_of(client);
}

Screen::Look Screen::present(WindowId id, std::shared_ptr<const PixelBuffer> frame,
                             std::span<const Box> changed) {
  const Change change(*this);
  stack_.present(stack_.windows().at(id), std::move(frame), changed);
  ++frames_;
  return Look{looks_begun_};
}

void Screen::wait_for_end_of(Look look) {
  std::unique_lock lock(mutex_);
  look_ended_.wait(lock, [&] { return Look{looks_ended_} >= look; });
}

void Screen::request_frame(WindowId id) {
  const Change change(*this);
  stack_.windows().at(id).wants_frame = true;
}

void Screen::remove(WindowId id) {
  const Change change(*this);
  stack_.remove(id);
}

void Screen::note_copy() {
  const Change change(*this);
  ++copies_;
}

bool Screen::input(const Event& input, WindowId target) {
  const Change change(*this);
  Window* window = stack_.showing(target);
  if (window == nullptr && target != WindowId::none) return false;
  seat_.handle(input, window, clock_.now());
  return true;
}

bool Screen::arrange(WindowId id, const std::function<void(WindowStack&, Window&)>& change) {
  const Change lock(*this);
  Window* window = stack_.showing(id);
  if (window != nullptr) change(stack_, *window);
  return window != nullptr;
}

void Screen::arrange(const std::function<void(WindowStack&)>& change) {
  const Change lock(*this);
  change(stack_);
}

void Screen::set_host_focus(bool has_focus) {
  const Change change(*this);
  seat_.set_host_focus(has_focus);
}

void Screen::close_all() {
  const Change change(*this);
  for (auto& [id, window] : stack_.windows()) {
    if (!window.owner.survives) stack_.close(window, Closer::display);
  }
}

void Screen::begin_refresh() {
  if (clock_.is_manual()) return;
  const std::lock_guard lock(mutex_);
  for (auto& [id, window] : stack_.windows()) {
    window.frame_is_due = std::exchange(window.wants_frame, false);
  }
}

void Screen::end_refresh() {
  const std::lock_guard lock(mutex_);
  for (auto& [id, window] : stack_.windows()) {
    if (std::exchange(window.frame_is_due, false) && !window.closed) {
      window.send({.kind = Event::Kind::frame});
      changed_.notify_all();
    }
  }
}

Screen::Feedback Screen::feedback() {
  const std::lock_guard lock(mutex_);
  const Window* focus = stack_.focus();
  if (focus == nullptr) return {seat_.cursor()};
  return {seat_.cursor(), focus->id, focus->content.origin(), focus->caret};
}

std::uint64_t Screen::describe(DisplayInfo& info) const {
  const std::lock_guard lock(mutex_);
  info.screen = stack_.size();
  info.scale = stack_.scale();
  for (const Window* window : stack_.stack()) {
    info.windows.push_back({.id = window->id,
                            .client = window->owner.client,
                            .position = window->content.origin(),
                            .size = window->content.size(),
                            .title = window->style->title,
                            .frames = window->frames,
                            .focused = window == stack_.focus(),
                            .resizable = window->style->resizable,
                            .role = window->role,
                            .parent = window->parent_id,
                            .state = window->state,
                            .application = window->style->application,
                            .place = stack_.place_of(*window) != nullptr ? window->owner.name : "",
                            .cursor = window->cursor ? window->cursor->name : "default",
                            .caret = window->caret,
                            .stale = window->is_stale});
  }
  info.counters.frames = frames_;
  info.counters.pixels_recomposited = pixels_recomposited_;
  info.manual_clock = clock_.is_manual();
  info.seat = seat_.describe();
  info.copies = copies_;
  return changes_;
}

}  // namespace trapeze::daemon
