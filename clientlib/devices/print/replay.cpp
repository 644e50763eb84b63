#include "replay.h"

#include "devices/luminance.h"

#include <algorithm>
#include <cmath>

namespace trapeze::print {
namespace {

/// The most pixels in one raster: 256 MiB, which holds A3 at 580 to the inch.
constexpr double kMostPixels = 1 << 26;

Transform shift_by(Offset offset) {
  return Transform::translation(offset.x, offset.y);
}

}  // namespace

Replayer::Raster Replayer::Raster::over(const Box& box, double scale) {
  const Rect rect = rect_of(box);
  if (scale > 1) {
    const double most = std::min(limits::kSurfaceSide / std::max(rect.width, rect.height),
                                 std::sqrt(kMostPixels / (rect.width * rect.height)));
    scale = std::clamp(most, 1.0, scale);
  }
  const auto side = [&](double length) {
    return static_cast<int>(std::clamp<long>(std::lround(length * scale), 1, limits::kSurfaceSide));
  };
  const Size size{side(rect.width), side(rect.height)};
  return {size, Transform::scaling(size.width / rect.width, size.height / rect.height) *
                    shift_by(-box.origin())};
}

Box Replayer::Raster::pixels_of(const Box& box) const {
  const auto nearest = [&](int x, int y) {
    const Point at = from_recording({1.0 * x, 1.0 * y});
    return Offset{static_cast<int>(std::lround(std::clamp<double>(at.x, 0, size.width))),
                  static_cast<int>(std::lround(std::clamp<double>(at.y, 0, size.height)))};
  };
  const Offset first = nearest(box.left, box.top);
  const Offset end = nearest(box.right, box.bottom);
  return {first.x, first.y, end.x, end.y};
}

Replayer::Raster Replayer::Raster::part(const Box& box) const {
  return {box.size(), shift_by(-box.origin()) * from_recording};
}

Image Replayer::rasterize(std::span<const Command* const> commands, Format format, const Box& box,
                          double scale) {
  return replay(commands, format, Raster::over(box, scale)).read();
}

Image Replayer::rasterize(const Paint& paint, const Box& box, double scale) {
  const Command command{.area = box, .affected = box, .source = paint};
  const Command* const only = &command;
  return rasterize({&only, 1}, Format::argb32, box, scale);
}

Surface Replayer::replay(std::span<const Command* const> commands, Format format,
                         const Raster& raster) {
  Surface target(device_, raster.size, format);
  for (const Command* command : commands) draw(*command, target, raster);
  return target;
}

Surface Replayer::replay(const Recording& recording, const Raster& raster) {
  // Beyond its edge even an opaque surface is transparent.
  const Format format = recording.has_color() ? Format::argb32 : recording.format;
  const Box all = Box::of(recording.size);
  const Box inside = raster.pixels_of(all);
  Surface whole(device_, raster.size, format);
  if (recording.pixels) {
    draw({.area = all, .affected = all, .source = Paint::of(recording, {})}, whole, raster);
  } else if (inside == Box::of(raster.size) || format == recording.format) {
    return replay(recording.commands(), recording.format, raster);
  } else {
    const Surface opaque = replay(recording.commands(), recording.format, raster);
    device_->composite(
        {.target = whole.id(), .area = inside, .source = {SurfaceContent{opaque.id()}}});
  }
  return whole;
}

void Replayer::draw(const Command& command, const Surface& target, const Raster& raster) {
  const Box area = raster.pixels_of(command.affected);
  if (area.empty()) return;
  Bound source = bind(command.source, command.affected, raster, area);
  if (command.takes_luminance) {
    source.surface = Surface(device_, luminance_of(source.surface.value().read()));
    std::get<SurfaceContent>(source.operand.content).surface = source.surface->id();
  }
  Composite request{.target = target.id(),
                    .op = command.op,
                    .area = area,
                    .source = source.operand,
                    .depth = command.depth,
                    .stripes = raster.has_stripes ? command.stripes : Stripes::none,
                    .component_alpha = command.component_alpha,
                    .linear_light = command.linear_light,
                    .mask_blends = command.mask_blends};
  Bound mask;
  if (command.mask) {
    mask = bind(*command.mask, command.affected, raster, area);
    request.mask = mask.operand;
  }
  std::optional<Surface> clip;
  if (command.clip) {
    const Raster part = raster.part(area);
    clip = replay(command.clip->surface,
                  {part.size, part.from_recording * shift_by(command.clip->origin)});
    request.clip = {clip->id(), area.origin()};
  }
  if (!std::holds_alternative<Everywhere>(command.figure)) {
    const Outline outline = outline_of(command.figure);
    request.geometry =
        tessellator_.fill(outline.path, outline.rule,
                          {raster.from_recording, 0.1, area, command.depth, !raster.has_stripes});
  }
  device_->composite(request);
}

Replayer::Bound Replayer::bind(const Paint& paint, const Box& affected, const Raster& raster,
                               const Box& needed) {
  Bound bound{paint.operand};
  Operand& operand = bound.operand;
  operand.to_content = operand.to_content * raster.from_recording.inverse().value();
  auto* content = std::get_if<SurfaceContent>(&operand.content);
  if (content == nullptr) return bound;

  const std::optional<Transform> placed = paint.drawing_placement(affected);
  if (placed && placed->xy == 0 && placed->yx == 0 && placed->xx > 0 && placed->yy > 0) {
    // A drawing that lies square to the raster is drawn on its very pixels.
    bound.surface =
        replay(paint.surface, {needed.size(), raster.part(needed).from_recording * *placed});
    operand.to_content = shift_by(-needed.origin());
  } else if (placed) {
    const Raster finer = Raster::over(Box::of(paint.surface.size),
                                      (raster.from_recording * *placed).largest_scale());
    bound.surface = replay(paint.surface, finer);
    operand.to_content = finer.from_recording * operand.to_content;
  } else {
    bound.surface = own_pixels(paint.surface);
    // Pixels that meet the target's one for one have a sharp rim, and keep it when they are
    // enlarged.
    const Transform& map = paint.operand.to_content.numerator;
    if (paint.operand.to_content ==
        Transform::translation(std::round(map.x0), std::round(map.y0))) {
      content->quality = Quality::fast;
    }
  }
  content->surface = bound.surface->id();
  return bound;
}

Surface Replayer::own_pixels(const Recording& recording) {
  if (recording.identity() == nullptr) return {device_, Size{1, 1}};
  if (const auto kept = own_pixels_.find(recording.identity()); kept != own_pixels_.end()) {
    return kept->second;
  }
  Surface pixels = recording.pixels ? Surface(device_, *recording.pixels)
                                    : replay(recording.commands(), recording.format,
                                             {.size = recording.size, .has_stripes = true});
  own_pixels_.emplace(recording.identity(), pixels);
  return pixels;
}

}  // namespace trapeze::print
