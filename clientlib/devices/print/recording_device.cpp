#include "recording_device.h"

#include "devices/device_state.h"
#include "devices/luminance.h"
#include "gray.h"

#include <trapeze/error.h>
#include <values/trapezoids.h>

#include <compositor/cpu.h>
#include <fmt/core.h>

#include <algorithm>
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

Image copy_of(const ImageView& pixels) {
  Image image(pixels.size, pixels.format);
  for (int y = 0; y < pixels.size.height; ++y)
    std::copy_n(pixels.row(y), pixels.row_bytes(), image.mutable_view().row(y));
  return image;
}

}  // namespace

RecordingDevice::RecordingDevice(bool keeps_trapezoids)
    : LocalDevice(compositor::make_cpu_backend()), keeps_trapezoids_(keeps_trapezoids) {
  DeviceState& state = DeviceState::of(*this);
  state.recorder = this;
  // So a canvas draws meshes itself, and writes their pixels.
  state.has_extensions = [] { return false; };
}

void RecordingDevice::create_surface(SurfaceId id, Size size, Format format) {
  LocalDevice::create_surface(id, size, format);
  pixels_.later([=](Device& device) { device.create_surface(id, size, format); });
  start_recording(id, size, format);
}

void RecordingDevice::destroy_surface(SurfaceId id) {
  LocalDevice::destroy_surface(id);
  pixels_.later([=](Device& device) { device.destroy_surface(id); });
  recordings_.erase(id);
  links_.erase(id);
}

void RecordingDevice::resize_surface(SurfaceId id, Size size) {
  context().buffer(id);  // Refuses an unknown id.
  const Recording old = snapshot(id);
  LocalDevice::resize_surface(id, size);
  pixels_.later([=](Device& device) { device.resize_surface(id, size); });
  start_recording(id, size, old.format);
  const Box kept = intersection(old.inked, Box::of(size));
  if (kept.empty()) return;
  recordings_[id].append({.area = kept, .affected = kept, .source = Paint::of(old, {})});
}

void RecordingDevice::write_pixels(SurfaceId id, Offset origin, const ImageView& pixels) {
  LocalDevice::write_pixels(id, origin, pixels);
  if (Box::of(pixels.size).empty()) return;
  // What comes back is as a surface keeps it.
  Image kept(pixels.size, pixels.format);
  LocalDevice::read_pixels(id, origin, kept.mutable_view());
  const Recording written = Recording::of(std::move(kept));
  pixels_.later([=](Device& device) { device.write_pixels(id, origin, written.pixels->view()); },
                written.pixels->bytes().size());
  record_pixels(id, written, origin);
}

void RecordingDevice::read_pixels(SurfaceId id, Offset origin, const MutableImageView& pixels) {
  pixels_.now().read_pixels(id, origin, pixels);
}

void RecordingDevice::extend_shape(ShapeId id, std::span<const Trapezoid> trapezoids) {
  LocalDevice::extend_shape(id, trapezoids);
  pixels_.later([id, more = std::vector(trapezoids.begin(), trapezoids.end())](
                    Device& device) { device.extend_shape(id, more); },
                trapezoids.size_bytes());
  std::vector<Trapezoid>& shape = shapes_[id];
  shape.insert(shape.end(), trapezoids.begin(), trapezoids.end());
}

void RecordingDevice::destroy_shape(ShapeId id) {
  LocalDevice::destroy_shape(id);
  pixels_.later([=](Device& device) { device.destroy_shape(id); });
  shapes_.erase(id);
}

void RecordingDevice::write_glyph(GlyphId id, const ImageView& coverage) {
  LocalDevice::write_glyph(id, coverage);
  pixels_.later(
      [id, copy = copy_of(coverage)](Device& device) { device.write_glyph(id, copy.view()); },
      coverage.row_bytes() * coverage.size.height);
}

void RecordingDevice::destroy_glyph(GlyphId id) {
  LocalDevice::destroy_glyph(id);
  pixels_.later([=](Device& device) { device.destroy_glyph(id); });
}

void RecordingDevice::composite(const Composite& request) {
  const Box affected = context().affected_area(request);
  ++requests_;
  if (std::holds_alternative<std::span<const PlacedGlyph>>(request.geometry) &&
      !std::holds_alternative<PlacedText>(original())) {
    // Glyphs that come from no text are only pixels.
    pixels_.later(request);
    if (!affected.empty())
      record_pixels(request.target, pixels_of(request.target, affected), affected.origin());
    return;
  }
  Command command = command_for(request, affected);
  carry_links(request, affected);
  pixels_.later(request);
  if (!command.affected.empty()) recordings_[request.target].append(std::move(command));
}

std::vector<Hyperlink> RecordingDevice::links(SurfaceId id) const {
  const auto found = links_.find(id);
  return found != links_.end() ? found->second : std::vector<Hyperlink>();
}

void RecordingDevice::add_link(SurfaceId surface, Hyperlink link, const Box& clip) {
  constexpr std::size_t kMostLinks = 1 << 16;
  constexpr std::size_t kLongestUrl = 1 << 13;
  const Rect limit = rect_of(clip);
  const Point from{std::max(link.box.x, limit.x), std::max(link.box.y, limit.y)};
  link.box = {from.x, from.y, std::min(link.box.right(), limit.right()) - from.x,
              std::min(link.box.bottom(), limit.bottom()) - from.y};
  if (!(link.box.width > 0 && link.box.height > 0)) return;
  std::vector<Hyperlink>& all = links_[surface];
  if (all.size() == kMostLinks || link.url.size() > kLongestUrl) {
    throw Error(ErrorKind::quota,
                fmt::format("a page may have {} links, of {} bytes each", kMostLinks, kLongestUrl));
  }
  all.push_back(std::move(link));
}

// The links of a surface go with its picture.
void RecordingDevice::carry_links(const Composite& request, const Box& affected) {
  const auto* image = std::get_if<SurfaceContent>(&request.source.content);
  if (image == nullptr || image->surface == request.target || !links_.contains(image->surface))
    return;
  const std::optional<Transform> to_target = request.source.to_content.numerator.inverse();
  if (!to_target || !request.source.to_content.is_affine()) return;
  for (const auto& [box, url] : links(image->surface))
    add_link(request.target, {to_target->map_bounds(box), url}, affected);
}

void RecordingDevice::keep_jpeg(SurfaceId surface, JpegFile file) {
  Recording& whole = recordings_.at(surface);
  // As a page, the surface is its one command, which paints the pixels that were written.
  Recording written = whole.last->source.surface;
  written.jpeg = std::make_shared<const JpegFile>(std::move(file));
  record_pixels(surface, written, {});
  whole.jpeg = written.jpeg;
}

void RecordingDevice::write_luminance(SurfaceId mask, SurfaceId colors) {
  const Recording gray = in_gray(snapshot(colors));
  pixels_.later([mask, colors, size = gray.size](Device& device) {
    Image image(size);
    device.read_pixels(colors, {}, image.mutable_view());
    device.write_pixels(mask, {}, luminance_of(image).view());
  });
  if (gray.inked.empty()) return;
  recordings_.at(mask).append({.area = gray.inked,
                               .affected = gray.inked,
                               .source = Paint::of(gray, {}),
                               .takes_luminance = true});
}

void RecordingDevice::start_recording(SurfaceId id, Size size, Format format) {
  Recording& recording = recordings_[id] = {size, format};
  if (format != Format::xrgb32) return;
  const Box all = Box::of(size);
  recording.append({.area = all, .affected = all, .source = {{premultiply(Color{})}}});
}

void RecordingDevice::record_pixels(SurfaceId id, Recording pixels, Offset origin) {
  const Box box = Box::of(pixels.size, origin);
  recordings_[id].append({.op = Operator::src,
                          .area = box,
                          .affected = box,
                          .source = Paint::of(std::move(pixels), origin)});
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

  // A curve reaches a little beyond its trapezoids. A sliver between two rows of samples may have
  // none, as text in colour has no glyphs here.
  Rect ink;
  if (const auto* outline = std::get_if<Outline>(&command.figure)) {
    if (!affected.empty() || request.is_bounded()) ink = outline->path.bounds();
  } else if (std::holds_alternative<Stroke>(command.figure)) {
    if (!affected.empty())
      ink = rect_of({affected.left - 1, affected.top - 1, affected.right + 1, affected.bottom + 1});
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
  if (trapezoids == nullptr) return figure_of(original(), {}, offset);
  const bool is_text = std::holds_alternative<PlacedText>(original());
  return figure_of(keeps_trapezoids_ && !is_text ? Original{} : original(), *trapezoids, offset);
}

Paint RecordingDevice::keep(const Operand& operand) {
  Paint paint{operand};
  paint.lists = own_lists(paint.operand);
  if (const auto* content = std::get_if<SurfaceContent>(&operand.content))
    paint.surface = snapshot(content->surface);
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
