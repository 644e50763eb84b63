// Writes the requests that make resources: for the application, and again for a new daemon.
#pragma once

#include <trapeze/composite.h>
#include <wire/drawing.h>
#include <wire/pixels.h>
#include <wire/sizes.h>

#include <algorithm>
#include <span>

namespace trapeze::display {

using Request = protocol::Request::Builder;

inline constexpr std::size_t kPartTrapezoids = wire::kPartBytes / sizeof(Trapezoid);

template <typename Id>
std::uint32_t number(Id id) {
  return static_cast<std::uint32_t>(id);
}

inline void encode_creation(SurfaceId id, Size size, Format format, bool is_seamless,
                            Request request) {
  auto create = request.initCreateSurface();
  create.setSurface(number(id));
  create.setWidth(size.width);
  create.setHeight(size.height);
  create.setFormat(static_cast<protocol::Format>(format));
  create.setSeamless(is_seamless);
}

inline void encode_resize(SurfaceId id, Size size, Request request) {
  auto resize = request.initResizeSurface();
  resize.setSurface(number(id));
  resize.setWidth(size.width);
  resize.setHeight(size.height);
}

/// Returns the place for the pixels.
inline protocol::Pixels::Builder encode_write(SurfaceId id, Offset origin, Request request) {
  auto write = request.initWritePixels();
  write.setSurface(number(id));
  write.setX(origin.x);
  write.setY(origin.y);
  return write.initPixels();
}

/// Takes one part of the trapezoids, and returns the rest.
inline std::span<const Trapezoid> encode_extension(ShapeId id,
                                                   std::span<const Trapezoid> trapezoids,
                                                   Request request) {
  const auto part = trapezoids.first(std::min(trapezoids.size(), kPartTrapezoids));
  const auto rest = trapezoids.subspan(part.size());
  auto extend = request.initExtendShape();
  extend.setShape(number(id));
  extend.setFollowing(static_cast<std::uint32_t>(rest.size()));
  wire::encode(part, extend.initTrapezoids(wire::flat_size(part)));
  return rest;
}

inline void encode_glyph(GlyphId id, const ImageView& coverage, Request request) {
  auto write = request.initWriteGlyph();
  write.setGlyph(number(id));
  wire::encode_whole(coverage, write.initPixels());
}

}  // namespace trapeze::display
