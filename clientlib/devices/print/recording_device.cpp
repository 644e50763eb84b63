#include "recording_device.h"

#include "devices/device_state.h"

#include <values/trapezoids.h>

#include <compositor/cpu.h>

#include <cmath>

namespace trapeze::print {
namespace {

/// Whether a recording may lie inside another. Surfaces that feed on each other double the work of
/// a replay or a viewer with each level, so one that is both deep and repetitive may not.
bool is_tame(const Recording& recording, std::size_t requests) {
  constexpr int kShallow = 6;
  constexpr int kDeepest = 64;
  constexpr std::size_t kRunsPerRequest = 4;
  return recording.depth <= kShallow ||
         (recording.depth < kDeepest && recording.work <= kRunsPerRequest * requests);
}

/// Points a list at a copy of itself, and returns the copy's owner.
template <typename Item>
std::shared_ptr<const void> own(std::span<const Item>& list) {
  const auto copy = std::make_shared<const std::vector<Item>>(list.begin(), list.end());
  list = *copy;
  return copy;
}

}  // namespace

RecordingDevice::RecordingDevice(bool keeps_trapezoids)
    : LocalDevice(compositor::make_cpu_backend()), keeps_trapezoids_(keeps_trapezoids) {
  DeviceState::of(*this).recorder = &recorder_;
}

void RecordingDevice::create_surface(SurfaceId id, Size size, Format format) {
  LocalDevice::create_surface(id, size, format);
  start_recording(id, size, format);
}

void RecordingDevice::destroy_surface(SurfaceId id) {
  LocalDevice::destroy_surface(id);
  recordings_.erase(id);
}

void RecordingDevice::resize_surface(SurfaceId id, Size size) {
  context().buffer(id);  // Refuses an unknown id.
  const Recording old = snapshot(id);
  LocalDevice::resize_surface(id, size);
  start_recording(id, size, old.format);
  const Box kept = intersection(old.inked, Box::of(size));
  if (kept.empty()) return;
  recordings_[id].append({.area = kept, .affected = kept, .source = Paint::of(old, {})});
}

void RecordingDevice::write_pixels(SurfaceId id, Offset origin, const ImageView& pixels) {
  LocalDevice::write_pixels(id, origin, pixels);
  record_pixels(id, Box::of(pixels.size, origin));
}

void RecordingDevice::extend_shape(ShapeId id, std::span<const Trapezoid> trapezoids) {
  LocalDevice::extend_shape(id, trapezoids);
  std::vector<Trapezoid>& shape = shapes_[id];
  shape.insert(shape.end(), trapezoids.begin(), trapezoids.end());
}

void RecordingDevice::destroy_shape(ShapeId id) {
  LocalDevice::destroy_shape(id);
  shapes_.erase(id);
}

void RecordingDevice::composite(const Composite& request) {
  const Box affected = context().affected_area(request);
  ++requests_;
  if (std::holds_alternative<std::span<const PlacedGlyph>>(request.geometry) &&
      !std::holds_alternative<PlacedText>(recorder_.original())) {
    // Glyphs that come from no text are only pixels.
    LocalDevice::composite(request);
    return record_pixels(request.target, affected);
  }
  Command command = command_for(request, affected);
  LocalDevice::composite(request);
  if (!command.affected.empty()) recordings_[request.target].append(std::move(command));
}

void RecordingDevice::start_recording(SurfaceId id, Size size, Format format) {
  Recording& recording = recordings_[id] = {size, format};
  if (format != Format::xrgb32) return;
  const Box all = Box::of(size);
  recording.append({.area = all, .affected = all, .source = {{premultiply(Color{})}}});
}

void RecordingDevice::record_pixels(SurfaceId id, const Box& box) {
  if (box.empty()) return;
  recordings_[id].append({.op = Operator::src,
                          .area = box,
                          .affected = box,
                          .source = Paint::of(pixels_of(id, box), box.origin())});
}

Command RecordingDevice::command_for(const Composite& request, const Box& affected) {
  Command command{.op = request.op,
                  .area = intersection(request.area, Box::of(recording(request.target).size)),
                  .affected = affected,
                  .source = keep(request.source),
                  .figure = figure_for(request),
                  .depth = request.depth,
                  .stripes = request.stripes,
                  .component_alpha = request.component_alpha,
                  .linear_light = request.linear_light,
                  .mask_blends = request.mask_blends};
  if (request.mask) command.mask = keep(*request.mask);
  if (request.clip) {
    command.clip = {snapshot(request.clip->surface), request.clip->origin};
    command.area =
        intersection(command.area, Box::of(command.clip->surface.size, command.clip->origin));
  }

  // A curve reaches a little beyond its trapezoids, and text in colour has no glyphs here at all.
  Rect ink;
  if (const auto* outline = std::get_if<Outline>(&command.figure)) {
    if (!affected.empty()) ink = outline->path.bounds();
  } else if (const auto* lettering = std::get_if<PlacedText>(&command.figure)) {
    ink = lettering->to_pixels.map_bounds(lettering->text.bounds());
  }
  if (std::isfinite(ink.right() + ink.bottom()) && !command.area.empty()) {
    command.affected = hull(affected, pixels_under(ink, command.area));
  }
  return command;
}

Figure RecordingDevice::figure_for(const Composite& request) const {
  if (std::holds_alternative<Everywhere>(request.geometry)) return Everywhere{};
  const Point offset{request.geometry_offset.x.to_double(), request.geometry_offset.y.to_double()};
  if (const auto* id = std::get_if<ShapeId>(&request.geometry)) {
    return figure_of({}, shapes_.at(*id), offset);
  }
  const auto* trapezoids = std::get_if<std::span<const Trapezoid>>(&request.geometry);
  if (trapezoids == nullptr) return figure_of(recorder_.original(), {}, offset);
  const bool is_text = std::holds_alternative<PlacedText>(recorder_.original());
  return figure_of(keeps_trapezoids_ && !is_text ? Original{} : recorder_.original(), *trapezoids,
                   offset);
}

Paint RecordingDevice::keep(const Operand& operand) {
  Paint paint{operand};
  std::visit(
      [&](auto& content) {
        if constexpr (requires { content.stops; }) paint.lists = own(content.stops);
      },
      paint.operand.content);
  if (auto* content = std::get_if<SurfaceContent>(&paint.operand.content)) {
    paint.surface = snapshot(content->surface);
    if (auto* kernel = std::get_if<Kernel>(&content->filter)) paint.lists = own(kernel->weights);
  }
  return paint;
}

Recording RecordingDevice::snapshot(SurfaceId id) {
  const Recording& whole = recording(id);
  return is_tame(whole, requests_) ? whole : pixels_of(id, Box::of(whole.size));
}

Recording RecordingDevice::pixels_of(SurfaceId id, const Box& box) {
  Image image(box.size(), recording(id).format);
  read_pixels(id, box.origin(), image.mutable_view());
  return Recording::of(std::move(image));
}

}  // namespace trapeze::print
