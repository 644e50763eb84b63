#include <trapeze/limits.h>
#include <wire/drawing.h>
#include <wire/sizes.h>

#include <capnp/any.h>

#include <cstring>

#include "enumerator.h"

namespace trapeze::wire {
namespace {

constexpr unsigned kNumbersPerTrapezoid = sizeof(Trapezoid) / sizeof(std::int32_t);

// Stops

void check_stop_count(std::size_t count, std::string_view field) {
  if (count > limits::kGradientStops) {
    throw Error(fmt::format("{}: {} stops: the limit is {}", field, count, limits::kGradientStops));
  }
}

void check_stop_count(const Operand& operand, std::string_view field) {
  std::visit(
      [&](const auto& content) {
        if constexpr (requires { content.stops; }) check_stop_count(content.stops.size(), field);
      },
      operand.content);
}

template <typename GradientBuilder>
void encode_stops(std::span<const Stop> stops, GradientBuilder gradient) {
  auto list = gradient.initStops(static_cast<unsigned>(stops.size()));
  for (unsigned i = 0; i < stops.size(); ++i) {
    const Color color = stops[i].color;
    list[i].setOffset(stops[i].offset);
    list[i].setColor(color.alpha << 24 | color.red << 16 | color.green << 8 | color.blue);
  }
}

std::span<const Stop> decode_stops(capnp::List<protocol::Stop>::Reader in, std::string_view field,
                                   std::vector<Stop>& stops) {
  check_stop_count(in.size(), field);
  stops.clear();
  for (const protocol::Stop::Reader stop : in) {
    Color color = Color::rgb(stop.getColor());
    color.alpha = static_cast<std::uint8_t>(stop.getColor() >> 24);
    stops.push_back({stop.getOffset(), color});
  }
  return stops;
}

// Transforms

void encode_transform(const Transform& transform, protocol::Transform::Builder out) {
  out.setXx(transform.xx);
  out.setYx(transform.yx);
  out.setXy(transform.xy);
  out.setYy(transform.yy);
  out.setX0(transform.x0);
  out.setY0(transform.y0);
}

Transform decode_transform(protocol::Transform::Reader in) {
  return {in.getXx(), in.getYx(), in.getXy(), in.getYy(), in.getX0(), in.getY0()};
}

// Operands

void encode_content(Premultiplied color, protocol::Operand::Builder out) {
  out.setColor(color.argb);
}

void encode_content(const SurfaceContent& content, protocol::Operand::Builder out) {
  out.setSurface(static_cast<std::uint32_t>(content.surface));
  out.setQuality(static_cast<protocol::Quality>(content.quality));
}

void encode_content(const LinearGradient& gradient, protocol::Operand::Builder out) {
  auto linear = out.initLinear();
  linear.setX0(gradient.start.x);
  linear.setY0(gradient.start.y);
  linear.setX1(gradient.end.x);
  linear.setY1(gradient.end.y);
  encode_stops(gradient.stops, linear);
}

void encode_content(const RadialGradient& gradient, protocol::Operand::Builder out) {
  auto radial = out.initRadial();
  radial.setX0(gradient.start.center.x);
  radial.setY0(gradient.start.center.y);
  radial.setR0(gradient.start.radius);
  radial.setX1(gradient.end.center.x);
  radial.setY1(gradient.end.center.y);
  radial.setR1(gradient.end.radius);
  encode_stops(gradient.stops, radial);
}

decltype(Operand::content) decode_content(protocol::Operand::Reader in, std::string_view field,
                                          std::vector<Stop>& stops) {
  switch (in.which()) {
    case protocol::Operand::COLOR:
      return Premultiplied{in.getColor()};
    case protocol::Operand::SURFACE:
      return SurfaceContent{SurfaceId{in.getSurface()},
                            narrow<Quality>(in.getQuality(), "quality")};
    case protocol::Operand::LINEAR: {
      const auto linear = in.getLinear();
      return LinearGradient{{linear.getX0(), linear.getY0()},
                            {linear.getX1(), linear.getY1()},
                            decode_stops(linear.getStops(), field, stops)};
    }
    case protocol::Operand::RADIAL: {
      const auto radial = in.getRadial();
      return RadialGradient{{{radial.getX0(), radial.getY0()}, radial.getR0()},
                            {{radial.getX1(), radial.getY1()}, radial.getR1()},
                            decode_stops(radial.getStops(), field, stops)};
    }
  }
  throw Error(fmt::format("{}: kind {} is unknown", field, static_cast<int>(in.which())));
}

void encode_operand(const Operand& operand, protocol::Operand::Builder out) {
  std::visit([&](const auto& content) { encode_content(content, out); }, operand.content);
  if (operand.to_content != Transform{}) encode_transform(operand.to_content, out.initTransform());
  out.setExtendX(static_cast<protocol::Extend>(operand.extend_x));
  out.setExtendY(static_cast<protocol::Extend>(operand.extend_y));
}

Operand decode_operand(protocol::Operand::Reader in, std::string_view field,
                       std::vector<Stop>& stops) {
  return {.content = decode_content(in, field, stops),
          .to_content = in.hasTransform() ? decode_transform(in.getTransform()) : Transform{},
          .extend_x = narrow<Extend>(in.getExtendX(), "extendX"),
          .extend_y = narrow<Extend>(in.getExtendY(), "extendY")};
}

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

Geometry decode_geometry(protocol::Composite::Reader in) {
  switch (in.which()) {
    case protocol::Composite::EVERYWHERE:
      return Everywhere{};
    case protocol::Composite::TRAPEZOIDS:
      return decode(in.getTrapezoids());
    case protocol::Composite::SHAPE:
      return ShapeId{in.getShape()};
  }
  throw Error(fmt::format("geometry: kind {} is unknown", static_cast<int>(in.which())));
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

}  // namespace

void check_stops(const Composite& request) {
  check_stop_count(request.source, "source");
  if (request.mask) check_stop_count(*request.mask, "mask");
}

void check_title(std::string_view title) {
  if (title.size() > kTitleBytes) {
    throw Error(fmt::format("title: {} bytes: the limit is {}", title.size(), kTitleBytes));
  }
}

void encode(std::span<const Trapezoid> trapezoids, capnp::List<std::int32_t>::Builder out) {
  if (trapezoids.empty()) return;
  // Only a reader tells where a list's bytes are.
  const auto bytes = capnp::AnyList::Reader(out.asReader()).getRawBytes();
  std::memcpy(const_cast<kj::byte*>(bytes.begin()), trapezoids.data(), trapezoids.size_bytes());
}

std::span<const Trapezoid> decode(capnp::List<std::int32_t>::Reader in) {
  if (in.size() == 0) return {};
  if (in.size() % kNumbersPerTrapezoid != 0) {
    throw Error(fmt::format("trapezoids: {} numbers are not a multiple of {}", in.size(),
                            kNumbersPerTrapezoid));
  }
  // Cap'n Proto lets a list of wider elements stand in for one of integers.
  capnp::AnyList::Reader list(in);
  if (list.getElementSize() != capnp::ElementSize::FOUR_BYTES) {
    throw Error("trapezoids: the list must be of 32-bit integers");
  }
  return {reinterpret_cast<const Trapezoid*>(list.getRawBytes().begin()),
          in.size() / kNumbersPerTrapezoid};
}

void encode(const Composite& request, protocol::Composite::Builder out) {
  out.setTarget(static_cast<std::uint32_t>(request.target));
  out.setOp(static_cast<protocol::Operator>(request.op));
  auto area = out.getArea();
  area.setLeft(request.area.left);
  area.setTop(request.area.top);
  area.setRight(request.area.right);
  area.setBottom(request.area.bottom);
  encode_operand(request.source, out.initSource());
  if (request.mask) encode_operand(*request.mask, out.initMask());
  std::visit([&](auto geometry) { encode_geometry(geometry, out); }, request.geometry);
  out.setOffsetX(request.geometry_offset.x.raw);
  out.setOffsetY(request.geometry_offset.y.raw);
  out.setDepth(static_cast<protocol::Depth>(request.depth));
  out.setMode(static_cast<protocol::Mode>(request.mode));
  out.setMaskBlends(request.mask_blends);
  if (request.clip) encode_clip(*request.clip, out.initClip());
}

Composite CompositeDecoder::decode(protocol::Composite::Reader in) {
  const auto area = in.getArea();
  return {
      .target = SurfaceId{in.getTarget()},
      .op = narrow<Operator>(in.getOp(), "op"),
      .area = {area.getLeft(), area.getTop(), area.getRight(), area.getBottom()},
      .source = decode_operand(in.getSource(), "source", source_stops_),
      .mask = in.hasMask() ? std::optional(decode_operand(in.getMask(), "mask", mask_stops_))
                           : std::nullopt,
      .geometry = decode_geometry(in),
      .geometry_offset = {{in.getOffsetX()}, {in.getOffsetY()}},
      .depth = narrow<Depth>(in.getDepth(), "depth"),
      .mode = narrow<Mode>(in.getMode(), "mode"),
      .mask_blends = in.getMaskBlends(),
      .clip = in.hasClip() ? std::optional(decode_clip(in.getClip())) : std::nullopt,
  };
}

}  // namespace trapeze::wire
