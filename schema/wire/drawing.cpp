#include <trapeze/limits.h>
#include <wire/drawing.h>
#include <wire/sizes.h>

#include "enumerator.h"
#include "flat_list.h"
#include "operand.h"

namespace trapeze::wire {
namespace {

// Geometry

void encode_geometry(Everywhere /*geometry*/, protocol::Composite::Builder out) {
  out.setEverywhere();
}

void encode_geometry(std::span<const Trapezoid> trapezoids, protocol::Composite::Builder out) {
  encode(trapezoids, out.initTrapezoids(flat_size(trapezoids)));
}

void encode_geometry(ShapeId shape, protocol::Composite::Builder out) {
  out.setShape(static_cast<std::uint32_t>(shape));
}

void encode_geometry(std::span<const PlacedGlyph> glyphs, protocol::Composite::Builder out) {
  copy_flat(glyphs, out.initGlyphs(flat_size(glyphs)));
}

Geometry decode_geometry(const protocol::Composite::Reader& in) {
  switch (in.which()) {
    case protocol::Composite::EVERYWHERE:
    case protocol::Composite::OUTLINE:
      return Everywhere{};
    case protocol::Composite::TRAPEZOIDS:
      return decode(in.getTrapezoids());
    case protocol::Composite::SHAPE:
      return ShapeId{in.getShape()};
    case protocol::Composite::GLYPHS:
      return view_flat<PlacedGlyph>(in.getGlyphs(), "glyphs");
  }
  throw Error(ErrorKind::unsupported,
              fmt::format("geometry: kind {} is unknown", static_cast<int>(in.which())));
}

// Clips

void encode_clip(const ClipMask& clip, protocol::ClipMask::Builder out) {
  out.setSurface(static_cast<std::uint32_t>(clip.surface));
  out.setX(clip.origin.x);
  out.setY(clip.origin.y);
}

ClipMask decode_clip(protocol::ClipMask::Reader in) {
  return {SurfaceId{in.getSurface()}, {in.getX(), in.getY()}};
}

void encode_all_but_source(const Composite& request, protocol::Composite::Builder out) {
  out.setTarget(static_cast<std::uint32_t>(request.target));
  out.setOp(static_cast<protocol::Operator>(request.op));
  auto area = out.getArea();
  area.setLeft(request.area.left);
  area.setTop(request.area.top);
  area.setRight(request.area.right);
  area.setBottom(request.area.bottom);
  if (request.mask) encode(*request.mask, out.initMask());
  std::visit([&](auto geometry) { encode_geometry(geometry, out); }, request.geometry);
  out.setOffsetX(request.geometry_offset.x.raw);
  out.setOffsetY(request.geometry_offset.y.raw);
  out.setDepth(static_cast<protocol::Depth>(request.depth));
  out.setMode(static_cast<protocol::Mode>(request.mode));
  out.setStripes(static_cast<protocol::Stripes>(request.stripes));
  out.setComponentAlpha(request.component_alpha);
  out.setLinearLight(request.linear_light);
  out.setMaskBlends(request.mask_blends);
  if (request.clip) encode_clip(*request.clip, out.initClip());
}

}  // namespace

void check_lists(const Composite& request) {
  check_lists(request.source, "source");
  if (request.mask) check_lists(*request.mask, "mask");
  const auto* glyphs = std::get_if<std::span<const PlacedGlyph>>(&request.geometry);
  if (glyphs != nullptr && glyphs->size() > limits::kGlyphs) {
    throw Error(ErrorKind::quota,
                fmt::format("glyphs: {}: the limit is {}", glyphs->size(), limits::kGlyphs));
  }
}

void check_title(std::string_view title) {
  if (title.size() > kTitleBytes) {
    throw Error(fmt::format("title: {} bytes: the limit is {}", title.size(), kTitleBytes));
  }
}

void encode(std::span<const Trapezoid> trapezoids, capnp::List<std::int32_t>::Builder out) {
  copy_flat(trapezoids, out);
}

std::span<const Trapezoid> decode(capnp::List<std::int32_t>::Reader in) {
  return view_flat<Trapezoid>(in, "trapezoids");
}

void encode(const Composite& request, protocol::Composite::Builder out) {
  encode(request.source, out.initSource());
  encode_all_but_source(request, out);
}

void encode_briefly(const Composite& request, protocol::Composite::Builder out) {
  const auto* color = std::get_if<Premultiplied>(&request.source.content);
  if (color == nullptr) return encode(request, out);
  out.setColor(color->argb);
  encode_all_but_source(request, out);
}

const Composite& CompositeDecoder::decode(const protocol::Composite::Reader& in) {
  Composite& out = request_;
  const auto area = in.getArea();
  out.target = SurfaceId{in.getTarget()};
  out.op = narrow<Operator>(in.getOp(), "op");
  out.area = {area.getLeft(), area.getTop(), area.getRight(), area.getBottom()};
  if (in.hasSource()) {
    wire::decode(in.getSource(), "source", source_lists_, out.source);
  } else {
    out.source.content = Premultiplied{in.getColor()};
    out.source.to_content = {};
    out.source.extend_x = out.source.extend_y = Extend::none;
  }
  if (in.hasMask()) {
    wire::decode(in.getMask(), "mask", mask_lists_, out.mask ? *out.mask : out.mask.emplace());
  } else {
    out.mask.reset();
  }
  out.geometry = decode_geometry(in);
  outline_ = in.isOutline() ? &outlines_.decode(in.getOutline()) : nullptr;
  out.geometry_offset = {{in.getOffsetX()}, {in.getOffsetY()}};
  out.depth = narrow<Depth>(in.getDepth(), "depth");
  out.mode = narrow<Mode>(in.getMode(), "mode");
  out.stripes = narrow<Stripes>(in.getStripes(), "stripes");
  out.component_alpha = in.getComponentAlpha();
  out.linear_light = in.getLinearLight();
  out.mask_blends = in.getMaskBlends();
  out.clip.reset();
  if (in.hasClip()) out.clip = decode_clip(in.getClip());
  return out;
}

}  // namespace trapeze::wire
