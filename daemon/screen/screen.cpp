#include "screen/screen.h"

#include <algorithm>
#include <utility>

#include "screen/stale_mark.h"

namespace trapeze::daemon {

using compositor::PixelBuffer;

/// Holds the lock for a change, then tells of it.
class Screen::Change {
 public:
  explicit Change(Screen& screen) : screen_(screen), lock_(screen.mutex_) {}
  Change(const Change&) = delete;
  Change& operator=(const Change&) = delete;
  ~Change() {
    ++screen_.changes_;
    lock_.unlock();
    screen_.changed_.notify_all();
    screen_.on_change_();
  }

 private:
  Screen& screen_;
  std::unique_lock<std::mutex> lock_;
};

/// The windows at one instant. Their frames stay as they are for as long as this lives.
class Screen::Looking {
 public:
  enum class For : std::uint8_t { screen, each_window };

  Looking(Screen& screen, For purpose) : screen_(screen), turn_(screen.look_mutex_) {
    const std::lock_guard lock(screen.mutex_);
    size = screen.stack_.size();
    decoration = screen.stack_.decoration();
    snapshots.reserve(screen.stack_.stack().size());
    for (Window* window : screen.stack_.stack()) {
      snapshots.push_back(*window);
      if (purpose == For::each_window) window->damage = {};
    }
    for (const Box& box : screen.stack_.take_damage()) screen.to_composite_.add(box);
    ++screen.looks_begun_;
  }
  Looking(const Looking&) = delete;
  Looking& operator=(const Looking&) = delete;
  ~Looking() {
    const std::lock_guard lock(screen_.mutex_);
    ++screen_.looks_ended_;
    screen_.look_ended_.notify_all();
  }

  Size size;
  Decoration decoration{1};
  std::vector<WindowSnapshot> snapshots;

 private:
  Screen& screen_;
  std::lock_guard<std::mutex> turn_;
};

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
  return seat_.is_at_work_in(client, Clock::now());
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

bool Screen::input(const Event& input, WindowId target) {
  const Change change(*this);
  Window* window = stack_.showing(target);
  if (window == nullptr && target != WindowId::none) return false;
  seat_.handle(input, window, Clock::now());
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
  const std::lock_guard lock(mutex_);
  for (auto& [id, window] : stack_.windows()) {
    window.frame_is_due = std::exchange(window.wants_frame, false);
  }
}

void Screen::look(const std::function<void(const PixelBuffer&, std::span<const Box>)>& show) {
  const Looking looking(*this, Looking::For::screen);
  const PixelBuffer& picture = composite(looking);
  show(picture, to_output_.take());
}

void Screen::look(const std::function<void(std::span<WindowSnapshot>)>& show) {
  Looking looking(*this, Looking::For::each_window);
  show(looking.snapshots);
}

void Screen::end_refresh() {
  const std::lock_guard lock(mutex_);
  for (auto& [id, window] : stack_.windows()) {
    if (std::exchange(window.frame_is_due, false) && !window.closed) {
      window.send({.kind = Event::Kind::frame});
    }
  }
}

Screen::Feedback Screen::feedback() {
  const std::lock_guard lock(mutex_);
  const Window* focus = stack_.focus();
  if (focus == nullptr) return {seat_.cursor()};
  return {seat_.cursor(), focus->id, focus->content.origin(), focus->caret};
}

std::optional<Image> Screen::capture(WindowId id) {
  const Looking looking(*this, Looking::For::screen);
  const auto snapshot = std::ranges::find(looking.snapshots, id, &WindowSnapshot::id);
  if (id != WindowId::none && snapshot == looking.snapshots.end()) return std::nullopt;
  const auto read = [&](const PixelBuffer& buffer) {
    Image image(buffer.size(), buffer.format());
    backend_.read(buffer, {}, image.mutable_view());
    return image;
  };
  if (id == WindowId::none) return read(composite(looking));
  const PixelBuffer& frame = *snapshot->frame;
  if (!snapshot->is_stale) return read(frame);
  const auto marked = backend_.create_buffer(frame.size(), frame.format());
  compositor::blit(backend_, *marked, frame.bounds(), Operator::src, frame, {});
  draw_stale_mark(backend_, *marked, frame.bounds(), frame, frame.bounds());
  return read(*marked);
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
  return changes_;
}

void Screen::wait_for_change(std::uint64_t seen, std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, patience, [&] { return changes_ != seen; });
}

const PixelBuffer& Screen::composite(const Looking& looking) {
  if (!pixels_ || pixels_->size() != looking.size) {
    pixels_ = backend_.create_buffer(looking.size, Format::xrgb32);
    to_composite_ = to_output_ = {};
    to_composite_.add(pixels_->bounds());
  }
  for (const Box& damaged : to_composite_.boxes()) {
    const Box box = intersection(damaged, pixels_->bounds());
    compositor::fill(backend_, *pixels_, box, kBackground);
    for (const WindowSnapshot& snapshot : looking.snapshots) {
      looking.decoration.draw(backend_, *pixels_, box, snapshot);
      compositor::blit(backend_, *pixels_, intersection(box, snapshot.content), Operator::over,
                       *snapshot.frame, snapshot.content.origin());
      if (snapshot.is_stale)
        draw_stale_mark(backend_, *pixels_, box, *snapshot.frame, snapshot.content);
    }
    to_output_.add(box);
    pixels_recomposited_ += static_cast<std::uint64_t>(box.width()) * box.height();
  }
  // Only now, since drawing can run out of video memory.
  to_composite_ = {};
  return *pixels_;
}

}  // namespace trapeze::daemon
