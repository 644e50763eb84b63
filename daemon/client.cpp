#include "client.h"

#include <trapeze/error.h>
#include <trapeze/limits.h>

#include <fmt/core.h>

#include "screen/inert_text.h"

namespace trapeze::daemon {
namespace {

// What a resource costs beside its pixels or trapezoids, so that countless tiny ones count too.
constexpr std::uint64_t kOverheadBytes = 2048;

std::uint64_t pixel_bytes(Size size, Format format) {
  return static_cast<std::uint64_t>(size.width) * size.height * describe(format).bytes_per_pixel;
}

void check_position(Offset position) {
  if (std::min(position.x, position.y) < -limits::kOffset ||
      std::max(position.x, position.y) > limits::kOffset) {
    throw Error(fmt::format("position: {}, {}: the limit is {} pixels from the origin", position.x,
                            position.y, limits::kOffset));
  }
}

}  // namespace

Client::Client(Stage& stage, ClientId id, std::uint32_t pid)
    : stage_(stage), id_(id), pid_(pid), context_(stage.backend) {}

Client::~Client() {
  for (const auto& [surface, window] : windows_) stage_.screen.close(window.id);
  if (!windows_.empty()) refresh_output();
}

ClientInfo Client::info() const {
  const compositor::Usage usage = context_.usage();
  return {id_, pid_, usage.surfaces, usage.shapes, memory_bytes()};
}

void Client::create_surface(SurfaceId id, Size size, Format format) {
  check_size(size);
  check_quota("size", pixel_bytes(size, format));
  context_.create_surface(id, size, format);
}

void Client::destroy_surface(SurfaceId id) {
  context_.destroy_surface(id);
  if (const auto window = windows_.extract(id)) {
    frames_bytes_ -= window.mapped().frame_bytes;
    stage_.screen.close(window.mapped().id);
    refresh_output();
  }
}

Format Client::check_image(SurfaceId id, Offset origin, Size size) {
  const compositor::Pixmap& surface = context_.pixmap(id);
  check_size(size);
  const Size room = surface.size();
  if (origin.x < 0 || origin.y < 0 || origin.x > room.width - size.width ||
      origin.y > room.height - size.height) {
    throw Error(fmt::format("pixels: {}x{} at {}, {} do not lie inside the surface's {}x{}",
                            size.width, size.height, origin.x, origin.y, room.width, room.height));
  }
  return surface.format();
}

void Client::write_pixels(SurfaceId id, Offset origin, const ImageView& pixels) {
  context_.write_pixels(id, origin, pixels);
  add_damage(id, Box::of(pixels.size, origin));
}

void Client::read_pixels(SurfaceId id, Offset origin, const MutableImageView& pixels) {
  context_.read_pixels(id, origin, pixels);
}

void Client::extend_shape(ShapeId id, std::span<const Trapezoid> trapezoids,
                          std::size_t following) {
  check_quota("trapezoids", (trapezoids.size() + following) * sizeof(Trapezoid));
  context_.extend_shape(id, trapezoids);
}

void Client::destroy_shape(ShapeId id) {
  context_.destroy_shape(id);
}

void Client::write_glyph(GlyphId id, const ImageView& coverage) {
  check_quota("pixels", pixel_bytes(coverage.size, coverage.format));
  context_.write_glyph(id, coverage);
}

void Client::destroy_glyph(GlyphId id) {
  context_.destroy_glyph(id);
}

void Client::composite(const Composite& request) {
  context_.composite(request);
  add_damage(request.target, request.area);
}

void Client::configure_window(SurfaceId id, std::optional<Offset> position,
                              std::string_view title) {
  const compositor::Pixmap& surface = context_.pixmap(id);
  if (position) check_position(*position);
  if (!windows_.contains(id)) open_window(id, surface);
  stage_.screen.configure(windows_.at(id).id, position, inert_text(title));
  refresh_output();
}

void Client::present(SurfaceId id) {
  const compositor::Pixmap& surface = context_.pixmap(id);
  const auto window = windows_.find(id);
  if (window == windows_.end()) {
    throw Error(fmt::format("surface: {} has no window", static_cast<std::uint32_t>(id)));
  }
  stage_.screen.present(window->second.id, surface, window->second.unpresented.take());
  refresh_output();
}

void Client::wait_until_shown() {
  context_.finish();
  if (std::exchange(output_is_behind_, false)) stage_.output.wait_until_shown();
}

std::uint64_t Client::memory_bytes() const {
  const compositor::Usage usage = context_.usage();
  const std::uint64_t resources = usage.surfaces + usage.shapes + windows_.size();
  return usage.bytes + frames_bytes_ + resources * kOverheadBytes;
}

void Client::check_quota(std::string_view field, std::uint64_t more_bytes) const {
  const std::uint64_t held = memory_bytes();
  const std::uint64_t quota = stage_.constants.limits.memory_bytes;
  if (held + more_bytes + kOverheadBytes > quota) {
    throw Error(fmt::format("{}: {} bytes on top of {} exceed the client's memory quota of {}",
                            field, more_bytes + kOverheadBytes, held, quota));
  }
}

void Client::open_window(SurfaceId id, const compositor::Pixmap& surface) {
  const std::uint64_t frame_bytes = pixel_bytes(surface.size(), surface.format());
  check_quota("surface", frame_bytes);
  windows_[id] = {stage_.screen.open(id_, surface), frame_bytes};
  frames_bytes_ += frame_bytes;
  add_damage(id, surface.bounds());
}

void Client::add_damage(SurfaceId id, const Box& box) {
  if (const auto window = windows_.find(id); window != windows_.end()) {
    window->second.unpresented.add(intersection(box, context_.pixmap(id).bounds()));
  }
}

void Client::refresh_output() {
  stage_.output.refresh();
  output_is_behind_ = true;
}

}  // namespace trapeze::daemon
