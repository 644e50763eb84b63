#include "recorder.h"

#include "files/whole_file.h"
#include "input/pointer_art.h"
#include "terminal.h"

#include <trapeze/canvas.h>
#include <trapeze/error.h>
#include <values/characters.h>
#include <wire/pixels.h>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstring>

namespace trapeze::cli {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds kRingTime{300};
constexpr double kRingRadius = 14;
constexpr Color kRingColor = Color::rgb(0xF76707);
/// How soon it notices that it is done, or that a ring has had its time.
constexpr milliseconds kGlance{50};
/// The last picture stays for this long before a player starts again.
constexpr milliseconds kPause{500};
/// A recording is kept in memory.
constexpr std::size_t kMostBytes = std::size_t{1} << 30;

std::filesystem::path checked_name(std::filesystem::path file) {
  const std::string extension = in_lower_case(file.extension().string());
  if (extension.empty() || extension == ".png" || extension == ".apng") return file;
  throw Error(fmt::format(
      "cannot write {}: a recording is an animated PNG, so end the name in .png", file.string()));
}

Offset pixel_of(Point point) {
  return {static_cast<int>(std::floor(point.x)), static_cast<int>(std::floor(point.y))};
}

/// The least box that holds every pixel in which two views of one size differ.
Box changed_part(const ImageView& before, const ImageView& after) {
  Box changed;
  for (int y = 0; y < after.size.height; ++y) {
    if (std::memcmp(before.row(y), after.row(y), after.row_bytes()) == 0) continue;
    const auto is_same = [&](int x) {
      return std::memcmp(before.row(y) + 4 * x, after.row(y) + 4 * x, 4) == 0;
    };
    Box row{0, y, after.size.width, y + 1};
    while (is_same(row.left)) ++row.left;
    while (is_same(row.right - 1)) --row.right;
    changed = hull(changed, row);
  }
  return changed;
}

}  // namespace

Recorder::Recorder(std::filesystem::path file, const std::string& display, WindowId window)
    : file_(checked_name(std::move(file))), window_(window), watcher_(display, window) {
  write_whole_file(file_, animation_.encode(kPause));
}

void Recorder::run(const std::function<bool()>& is_done) {
  for (bool is_last = false; !is_last && animation_.bytes() < kMostBytes;) {
    is_last = is_done();
    try {
      if (!watcher_.update(is_last ? milliseconds() : kGlance) && !overlay_.ring) continue;
    } catch (const Error&) {
      // There is nothing more to see.
      break;
    }
    add_frame();
  }
  if (animation_.bytes() >= kMostBytes)
    print_warning("the recording ends here, at its limit of 1 GiB");
  write_whole_file(file_, animation_.encode(elapsed() + kPause));
}

Recorder::Overlay Recorder::overlay() const {
  const DisplayInfo& info = watcher_.info();
  const auto window = std::ranges::find(info.windows, window_, &WindowInfo::id);
  const Offset corner = window != info.windows.end() ? window->position : Offset{};
  Overlay overlay;
  if (info.seat.pointer) {
    overlay.pointer = input::with_image(watcher_.cursor(), info.scale);
    overlay.pointer_box = Box::of(overlay.pointer.image.size(),
                                  pixel_of(*info.seat.pointer) - corner - overlay.pointer.hotspot);
  }
  if (info.seat.pressed || Clock::now() < ring_ends_) {
    const Point center =
        info.seat.pressed ? info.seat.pointer.value_or(info.seat.last_press) : info.seat.last_press;
    const auto reach = static_cast<int>((kRingRadius + 3) * info.scale);
    const Offset pixel = pixel_of(center) - corner;
    overlay.ring = Point{1.0 * pixel.x, 1.0 * pixel.y};
    overlay.ring_box = Box{-reach, -reach, reach, reach}.moved(pixel);
  }
  return overlay;
}

// What lies outside the picture, which may have been larger before, is transparent.
Image Recorder::draw(const Box& part, const Overlay& overlay) const {
  const Box inside = intersection(part, Box::of(watcher_.picture().size()));
  const Surface surface(device_, part.size());
  if (inside.empty()) return surface.read();
  ImageView pixels = watcher_.picture().view().part(inside);
  pixels.format = Format::argb32;
  surface.write(pixels, inside.origin() - part.origin());

  Canvas canvas(surface);
  canvas.translate(-part.left, -part.top);
  if (overlay.ring) {
    const double scale = watcher_.info().scale;
    const Path ring = Path().add_circle({*overlay.ring, kRingRadius * scale});
    canvas.set_source(kRingColor);
    canvas.fill(ring, FillRule::nonzero, 0.3);
    canvas.set_pen({.width = 3 * scale});
    canvas.stroke(ring);
  }
  if (const Box& box = overlay.pointer_box; !box.empty()) {
    canvas.set_source(
        Source(Surface(device_, overlay.pointer.image), {1.0 * box.left, 1.0 * box.top}));
    canvas.paint();
  }
  return surface.read();
}

void Recorder::add_frame() {
  const Animation::Time time = elapsed();
  if (std::exchange(presses_, watcher_.info().seat.presses) != presses_)
    ring_ends_ = Clock::now() + kRingTime;
  const Overlay before = std::exchange(overlay_, overlay());

  const Box all = hull(Box::of(shown_.size()), Box::of(watcher_.picture().size()));
  if (all.size() != shown_.size()) {
    const Image smaller = std::exchange(shown_, Image(all.size()));
    wire::copy_pixels(smaller.view(), shown_.mutable_view().part(Box::of(smaller.size())));
  }
  Box dirty = hull(hull(before.pointer_box, before.ring_box),
                   hull(overlay_.pointer_box, overlay_.ring_box));
  for (const Box& box : watcher_.damage())
    dirty = hull(dirty, box.size() == watcher_.picture().size() ? all : box);
  dirty = intersection(dirty, all);
  if (dirty.empty()) return;

  const Image fresh = draw(dirty, overlay_);
  const Box changed = changed_part(shown_.view().part(dirty), fresh.view());
  if (changed.empty()) return;
  Image patch(changed.size());
  wire::copy_pixels(fresh.view().part(changed), patch.mutable_view());
  wire::copy_pixels(fresh.view(), shown_.mutable_view().part(dirty));
  animation_.add(patch, dirty.origin() + changed.origin(), time);
}

Animation::Time Recorder::elapsed() const {
  return std::chrono::duration_cast<Animation::Time>(Clock::now() - start_);
}

}  // namespace trapeze::cli
