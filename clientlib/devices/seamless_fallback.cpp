#include "seamless_fallback.h"

#include <trapeze/limits.h>

namespace trapeze {

SeamlessFallback& SeamlessFallback::of(Device& device) {
  std::shared_ptr<SeamlessFallback>& fallback = DeviceState::of(device).fallback;
  if (!fallback) fallback = std::make_shared<SeamlessFallback>(device);
  return *fallback;
}

void SeamlessFallback::add(SurfaceId id, Size size) {
  context_.create_seamless_surface(id, size);
  surfaces_.insert(id);
}

void SeamlessFallback::remove(SurfaceId id) {
  context_.destroy_surface(id);
  surfaces_.erase(id);
}

void SeamlessFallback::composite(Composite request) {
  const auto* shape = std::get_if<ShapeId>(&request.geometry);
  const bool has_geometry =
      shape != nullptr ? context_.has_shape(*shape)
                       : !std::holds_alternative<std::span<const PlacedGlyph>>(request.geometry);
  Composite plain = request;
  plain.source = {premultiply(Color{})};
  plain.mask.reset();
  if (!has_geometry) plain.geometry = Everywhere{};
  const Box box = request.area = context_.affected_area(plain);
  if (box.empty()) return;

  std::vector<SurfaceId> copies;
  const auto free_copies = [this](std::vector<SurfaceId>* all) {
    for (const SurfaceId id : *all) context_.destroy_surface(id);
  };
  const std::unique_ptr<std::vector<SurfaceId>, decltype(free_copies)> even_on_failure(&copies,
                                                                                       free_copies);
  bring(request.source, box, copies);
  if (request.mask) bring(*request.mask, box, copies);
  has_geometry ? context_.composite(request) : draw_by_coverage(request);

  Image changed(box.size());
  context_.read_pixels(request.target, box.origin(), changed.mutable_view());
  device_.write_pixels(request.target, box.origin(), changed.view());
}

/// What a request with no operands but its source leaves in `box` of a transparent target.
Image SeamlessFallback::drawn_by_device(Composite request, const Box& box) {
  request.target = device_.new_surface_id();
  request.area = Box::of(box.size());
  request.source.to_content = request.source.to_content * Transform::translation(box.left, box.top);
  request.geometry_offset.x.raw -= Fixed::whole(box.left).raw;
  request.geometry_offset.y.raw -= Fixed::whole(box.top).raw;
  Image pixels(box.size());
  device_.create_surface(request.target, box.size(), Format::argb32);
  try {
    device_.composite(request);
    device_.read_pixels(request.target, {}, pixels.mutable_view());
  } catch (...) {
    device_.destroy_surface(request.target);
    throw;
  }
  device_.destroy_surface(request.target);
  return pixels;
}

/// Replaces an image that only the device has with a copy of what it shows in `box`.
void SeamlessFallback::bring(Operand& operand, const Box& box, std::vector<SurfaceId>& copies) {
  const auto* image = std::get_if<SurfaceContent>(&operand.content);
  if (image == nullptr || surfaces_.contains(image->surface)) return;
  const Image pixels = drawn_by_device({.op = Operator::src, .source = operand}, box);
  const SurfaceId copy = device_.new_surface_id();
  context_.create_surface(copy, box.size(), Format::argb32);
  copies.push_back(copy);
  context_.write_pixels(copy, {}, pixels.view());
  operand = {SurfaceContent{copy}};
  operand.to_content = Transform::translation(-box.left, -box.top);
}

/// Only the device has its glyphs. Their coverage comes back, and serves here as one glyph after
/// another.
void SeamlessFallback::draw_by_coverage(Composite request) {
  const Box box = request.area;
  const Image coverage = drawn_by_device({.source = {premultiply(Color::rgb(0xFFFFFF))},
                                          .geometry = request.geometry,
                                          .geometry_offset = request.geometry_offset,
                                          .depth = request.depth,
                                          .stripes = request.stripes},
                                         box);
  request.geometry_offset = {};
  for (int y = box.top; y < box.bottom; y += limits::kGlyphSide) {
    for (int x = box.left; x < box.right; x += limits::kGlyphSide) {
      const PlacedGlyph tile{GlyphId{}, {x, y}};
      request.area =
          intersection(box, Box::of({limits::kGlyphSide, limits::kGlyphSide}, tile.origin));
      request.geometry = std::span(&tile, 1);
      context_.write_glyph(tile.id, coverage.view().part(request.area.moved(-box.origin())));
      context_.composite(request);
    }
  }
}

}  // namespace trapeze
