// The part of the screen that makes pixels, for the output, for screenshots and for watchers.

#include "screen/screen.h"

#include <algorithm>
#include <array>

#include "screen/stale_mark.h"

namespace trapeze::daemon {
namespace {

/// A window and its descendants, from the bottom up; none if it does not show.
std::vector<const WindowSnapshot*> family_of(WindowId id, std::span<const WindowSnapshot> stack) {
  std::vector<const WindowSnapshot*> family;
  for (const WindowSnapshot& window : stack) {
    const auto is_parent = [&](const WindowSnapshot* other) {
      return other->id == window.parent_id;
    };
    if (window.id == id || std::ranges::any_of(family, is_parent)) family.push_back(&window);
  }
  return family;
}

/// Where a layer has come, gone, changed or moved in the order.
Damage difference(std::span<const View::Layer> before, std::span<const View::Layer> after,
                  const Box& all) {
  Damage damage;
  for (std::size_t i = 0; i < std::max(before.size(), after.size()); ++i) {
    if (i < before.size() && i < after.size() && before[i] == after[i]) continue;
    if (i < before.size()) damage.add(intersection(before[i].box, all));
    if (i < after.size()) damage.add(intersection(after[i].box, all));
  }
  return damage;
}

}  // namespace

using compositor::PixelBuffer;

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

void Screen::look(const std::function<void(const PixelBuffer&, std::span<const Box>)>& show) {
  const Looking looking(*this, Looking::For::screen);
  const PixelBuffer& picture = composite(looking);
  show(picture, composited_.read(output_place_, picture.bounds()).take());
}

void Screen::look(const std::function<void(std::span<WindowSnapshot>)>& show) {
  Looking looking(*this, Looking::For::each_window);
  show(looking.snapshots);
}

std::optional<Image> Screen::capture(WindowId id) {
  if (id == WindowId::none) {
    View view;
    update(view);
    return std::move(view.picture);
  }
  const Looking looking(*this, Looking::For::screen);
  const auto window = std::ranges::find(looking.snapshots, id, &WindowSnapshot::id);
  if (window == looking.snapshots.end()) return std::nullopt;
  Image image(window->frame->size(), window->frame->format());
  Damage all;
  all.add(window->frame->bounds());
  read_layers(std::array{&*window}, all, image);
  return image;
}

std::optional<Damage> Screen::update(View& view) {
  const Looking looking(*this, Looking::For::screen);
  const auto fit = [&](const PixelBuffer& buffer, Damage damage) {
    if (view.picture.size() != buffer.size()) {
      view.picture = Image(buffer.size(), buffer.format());
      damage.add(buffer.bounds());
    }
    return damage;
  };
  if (view.window == WindowId::none) {
    const PixelBuffer& pixels = composite(looking);
    const Damage damage = fit(pixels, composited_.read(view.place, pixels.bounds()));
    for (const Box& box : damage.boxes())
      backend_.read(pixels, box.origin(), view.picture.mutable_view().part(box));
    return damage;
  }

  const std::vector<const WindowSnapshot*> family = family_of(view.window, looking.snapshots);
  if (family.empty()) return std::nullopt;
  std::vector<View::Layer> layers;
  layers.reserve(family.size());
  for (const WindowSnapshot* window : family) {
    const Offset corner = window->content.origin() - family.front()->content.origin();
    layers.push_back(
        {window->id, window->frame->bounds().moved(corner), window->frames, window->is_stale});
  }
  const PixelBuffer& frame = *family.front()->frame;
  const Damage damage = fit(frame, difference(view.layers, layers, frame.bounds()));
  if (!damage.boxes().empty()) read_layers(family, damage, view.picture);
  view.layers = std::move(layers);
  return damage;
}

// The image has the size of the lowest layer's frame.
void Screen::read_layers(std::span<const WindowSnapshot* const> layers, const Damage& part,
                         Image& image) {
  const WindowSnapshot& base = *layers.front();
  const auto mixed = layers.size() > 1 || base.is_stale
                         ? backend_.create_buffer(image.size(), image.format())
                         : nullptr;
  for (const Box& box : part.boxes()) {
    for (const WindowSnapshot* layer : mixed ? layers : layers.first(0)) {
      const Box place =
          layer->frame->bounds().moved(layer->content.origin() - base.content.origin());
      compositor::blit(backend_, *mixed, intersection(box, place),
                       layer == &base ? Operator::src : Operator::over, *layer->frame,
                       place.origin());
      if (layer->is_stale) draw_stale_mark(backend_, *mixed, box, *layer->frame, place);
    }
    backend_.read(mixed ? *mixed : *base.frame, box.origin(), image.mutable_view().part(box));
  }
}

const PixelBuffer& Screen::composite(const Looking& looking) {
  if (!pixels_ || pixels_->size() != looking.size) {
    pixels_ = backend_.create_buffer(looking.size, Format::xrgb32);
    to_composite_ = {};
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
    composited_.add(box);
    pixels_recomposited_ += static_cast<std::uint64_t>(box.width()) * box.height();
  }
  // Only now, since drawing can run out of video memory.
  to_composite_ = {};
  return *pixels_;
}

}  // namespace trapeze::daemon
