#include "screen/screen.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>

namespace trapeze::daemon {

WindowId Screen::open(ClientId client, const compositor::Pixmap& surface) {
  auto frame = backend_.create_pixmap(surface.size(), surface.format());
  const std::lock_guard lock(mutex_);
  const WindowId id{++last_id_};
  windows_[id] = {{id, client, next_position(surface.size()), surface.size()}, std::move(frame)};
  return id;
}

void Screen::configure(WindowId id, std::optional<Offset> position, std::string title) {
  const std::lock_guard lock(mutex_);
  Window& window = windows_.at(id);
  window.info.title = std::move(title);
  if (!position) return;
  if (window.shows()) {
    add_damage(window.bounds());
    add_damage(Box::of(window.info.size, *position));
  }
  window.info.position = *position;
}

void Screen::present(WindowId id, const compositor::Pixmap& surface, std::span<const Box> changed) {
  const std::lock_guard lock(mutex_);
  Window& window = windows_.at(id);
  if (!window.shows()) stack_.push_back(&window);
  ++window.info.frames;
  ++frames_;
  for (const Box& box : changed) {
    compositor::blit(backend_, *window.frame, box, Operator::src, surface, {});
    add_damage(box.moved(window.info.position));
  }
}

void Screen::close(WindowId id) {
  decltype(windows_)::node_type closed;  // Frees the frame after the lock is released.
  const std::lock_guard lock(mutex_);
  closed = windows_.extract(id);
  const Window& window = closed.mapped();
  if (!window.shows()) return;
  std::erase(stack_, &window);
  add_damage(window.bounds());
}

Image Screen::capture(WindowId id) {
  const std::lock_guard lock(mutex_);
  const auto window = windows_.find(id);
  if (id != WindowId::none && (window == windows_.end() || !window->second.shows())) {
    throw Error(fmt::format("window: there is no window {}", static_cast<std::uint64_t>(id)));
  }
  const compositor::Pixmap& pixmap = id == WindowId::none ? composited() : *window->second.frame;
  Image image(pixmap.size(), pixmap.format());
  backend_.read(pixmap, {}, image.mutable_view());
  return image;
}

std::vector<Box> Screen::update(const MutableImageView& copy) {
  const std::lock_guard lock(mutex_);
  const compositor::Pixmap& pixels = composited();
  std::vector<Box> boxes = to_output_.take();
  for (const Box& box : boxes) backend_.read(pixels, box.origin(), copy.part(box));
  return boxes;
}

void Screen::describe(DisplayInfo& info) const {
  const std::lock_guard lock(mutex_);
  info.screen = size_;
  for (const Window* window : stack_) info.windows.push_back(window->info);
  info.counters.frames = frames_;
  info.counters.pixels_recomposited = pixels_recomposited_;
}

// Windows cascade from the top left corner, as far as they stay whole on the screen.
Offset Screen::next_position(Size size) const {
  constexpr int kStep = 32;
  constexpr std::size_t kSteps = 10;
  const int distance = kStep * static_cast<int>(1 + windows_.size() % kSteps);
  return {std::clamp(size_.width - size.width, 0, distance),
          std::clamp(size_.height - size.height, 0, distance)};
}

void Screen::add_damage(const Box& box) {
  const Box visible = intersection(box, Box::of(size_));
  to_composite_.add(visible);
  to_output_.add(visible);
}

const compositor::Pixmap& Screen::composited() {
  if (!pixels_) {
    pixels_ = backend_.create_pixmap(size_, Format::xrgb32);
    add_damage(Box::of(size_));
  }
  for (const Box& box : to_composite_.take()) {
    compositor::fill(backend_, *pixels_, box, kBackground);
    for (const Window* window : stack_) {
      compositor::blit(backend_, *pixels_, box, Operator::over, *window->frame,
                       window->info.position);
    }
    pixels_recomposited_ += static_cast<std::uint64_t>(box.width()) * box.height();
  }
  return *pixels_;
}

}  // namespace trapeze::daemon
