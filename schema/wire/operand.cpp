#include "operand.h"

#include <trapeze/limits.h>

#include "enumerator.h"

namespace trapeze::wire {
namespace {

constexpr std::size_t kWeights = limits::kKernelSide * limits::kKernelSide;

void check_count(std::size_t count, std::size_t limit, std::string_view what,
                 std::string_view field) {
  if (count > limit)
    throw Error(fmt::format("{}: {} {}: the limit is {}", field, count, what, limit));
}

// Colours

std::uint32_t encode_color(Color color) {
  return std::uint32_t{color.alpha} << 24 | color.red << 16 | color.green << 8 | color.blue;
}

Color decode_color(std::uint32_t argb) {
  Color color = Color::rgb(argb);
  color.alpha = static_cast<std::uint8_t>(argb >> 24);
  return color;
}

template <typename GradientBuilder>
void encode_stops(std::span<const Stop> stops, GradientBuilder gradient) {
  auto list = gradient.initStops(static_cast<unsigned>(stops.size()));
  for (unsigned i = 0; i < stops.size(); ++i) {
    list[i].setOffset(stops[i].offset);
    list[i].setColor(encode_color(stops[i].color));
  }
}

std::span<const Stop> decode_stops(capnp::List<protocol::Stop>::Reader in, std::string_view field,
                                   std::vector<Stop>& stops) {
  check_count(in.size(), limits::kGradientStops, "stops", field);
  stops.clear();
  for (const protocol::Stop::Reader stop : in) {
    stops.push_back({stop.getOffset(), decode_color(stop.getColor())});
  }
  return stops;
}

// Transforms

void encode_transform(const Projection& projection, protocol::Transform::Builder out) {
  const Transform& transform = projection.numerator;
  out.setXx(transform.xx);
  out.setYx(transform.yx);
  out.setXy(transform.xy);
  out.setYy(transform.yy);
  out.setX0(transform.x0);
  out.setY0(transform.y0);
  out.setWx(projection.wx);
  out.setWy(projection.wy);
  out.setW0(projection.w0);
}

Projection decode_transform(const protocol::Transform::Reader& in) {
  return {{in.getXx(), in.getYx(), in.getXy(), in.getYy(), in.getX0(), in.getY0()},
          in.getWx(),
          in.getWy(),
          in.getW0()};
}

// Filters

void encode_filter(const Filter& filter, protocol::Operand::Builder out) {
  if (const auto* kernel = std::get_if<Kernel>(&filter)) {
    auto encoded = out.initKernel();
    encoded.setWidth(kernel->size.width);
    encoded.setHeight(kernel->size.height);
    encoded.setWeights(kj::arrayPtr(kernel->weights.data(), kernel->weights.size()));
  } else if (const auto* blur = std::get_if<Blur>(&filter)) {
    auto encoded = out.initBlur();
    encoded.setSigmaX(blur->sigma_x);
    encoded.setSigmaY(blur->sigma_y);
  }
}

Filter decode_filter(const protocol::Operand::Reader& in, std::string_view field,
                     std::vector<double>& weights) {
  if (in.hasKernel()) {
    if (in.hasBlur()) throw Error(fmt::format("{}: a kernel and a blur cannot be combined", field));
    const auto kernel = in.getKernel();
    check_count(kernel.getWeights().size(), kWeights, "weights", field);
    weights.clear();
    for (const double weight : kernel.getWeights()) weights.push_back(weight);
    return Kernel{{kernel.getWidth(), kernel.getHeight()}, weights};
  }
  return Blur{in.getBlur().getSigmaX(), in.getBlur().getSigmaY()};
}

// Content

void encode_content(Premultiplied color, protocol::Operand::Builder out) {
  out.setColor(color.argb);
}

void encode_content(const SurfaceContent& content, protocol::Operand::Builder out) {
  out.setSurface(static_cast<std::uint32_t>(content.surface));
  out.setQuality(static_cast<protocol::Quality>(content.quality));
  encode_filter(content.filter, out);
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

void encode_content(const SweepGradient& gradient, protocol::Operand::Builder out) {
  auto sweep = out.initSweep();
  sweep.setX(gradient.center.x);
  sweep.setY(gradient.center.y);
  sweep.setStart(gradient.start);
  sweep.setSweep(gradient.sweep);
  encode_stops(gradient.stops, sweep);
}

void encode_content(const Shading& shading, protocol::Operand::Builder out) {
  auto vertices = out.initShading(3);
  for (unsigned i = 0; i < 3; ++i) {
    vertices[i].setX(shading.vertices[i].position.x);
    vertices[i].setY(shading.vertices[i].position.y);
    vertices[i].setColor(encode_color(shading.vertices[i].color));
  }
}

Shading decode_shading(capnp::List<protocol::Vertex>::Reader in, std::string_view field) {
  if (in.size() != 3)
    throw Error(fmt::format("{}: a shading has 3 vertices, not {}", field, in.size()));
  Shading shading;
  for (unsigned i = 0; i < 3; ++i) {
    shading.vertices[i] = {{in[i].getX(), in[i].getY()}, decode_color(in[i].getColor())};
  }
  return shading;
}

decltype(Operand::content) decode_pattern(const protocol::Operand::Reader& in,
                                          std::string_view field, OperandLists& lists) {
  switch (in.which()) {
    case protocol::Operand::LINEAR: {
      const auto linear = in.getLinear();
      return LinearGradient{{linear.getX0(), linear.getY0()},
                            {linear.getX1(), linear.getY1()},
                            decode_stops(linear.getStops(), field, lists.stops)};
    }
    case protocol::Operand::SWEEP: {
      const auto sweep = in.getSweep();
      return SweepGradient{{sweep.getX(), sweep.getY()},
                           sweep.getStart(),
                           sweep.getSweep(),
                           decode_stops(sweep.getStops(), field, lists.stops)};
    }
    case protocol::Operand::SHADING:
      return decode_shading(in.getShading(), field);
    case protocol::Operand::RADIAL: {
      const auto radial = in.getRadial();
      return RadialGradient{{{radial.getX0(), radial.getY0()}, radial.getR0()},
                            {{radial.getX1(), radial.getY1()}, radial.getR1()},
                            decode_stops(radial.getStops(), field, lists.stops)};
    }
    default:
      throw Error(ErrorKind::unsupported,
                  fmt::format("{}: kind {} is unknown", field, static_cast<int>(in.which())));
  }
}

}  // namespace

void check_lists(const Operand& operand, std::string_view field) {
  std::visit(
      [&](const auto& content) {
        if constexpr (requires { content.stops; }) {
          check_count(content.stops.size(), limits::kGradientStops, "stops", field);
        } else if constexpr (requires { content.filter; }) {
          const auto* kernel = std::get_if<Kernel>(&content.filter);
          if (kernel != nullptr) check_count(kernel->weights.size(), kWeights, "weights", field);
        }
      },
      operand.content);
}

void encode(const Operand& operand, protocol::Operand::Builder out) {
  std::visit([&](const auto& content) { encode_content(content, out); }, operand.content);
  if (operand.to_content != Projection{}) encode_transform(operand.to_content, out.initTransform());
  out.setExtendX(static_cast<protocol::Extend>(operand.extend_x));
  out.setExtendY(static_cast<protocol::Extend>(operand.extend_y));
}

void decode(const protocol::Operand::Reader& in, std::string_view field, OperandLists& lists,
            Operand& out) {
  // The two commonest kinds are written in place, which spares copying the largest kind's bytes.
  if (in.isColor()) {
    out.content = Premultiplied{in.getColor()};
  } else if (in.isSurface()) {
    auto& content = out.content.emplace<SurfaceContent>();
    content.surface = SurfaceId{in.getSurface()};
    content.quality = narrow<Quality>(in.getQuality(), "quality");
    if (in.hasKernel() || in.hasBlur()) content.filter = decode_filter(in, field, lists.weights);
  } else {
    out.content = decode_pattern(in, field, lists);
  }
  out.to_content = in.hasTransform() ? decode_transform(in.getTransform()) : Projection{};
  out.extend_x = narrow<Extend>(in.getExtendX(), "extendX");
  out.extend_y = narrow<Extend>(in.getExtendY(), "extendY");
}

}  // namespace trapeze::wire
