#include "gradient.h"

#include <trapeze/fixed.h>
#include <trapeze/trigonometry.h>

#include <algorithm>
#include <cmath>

namespace trapeze::compositor {
namespace {

/// Rounded down, for a square below 2^100.
std::int64_t square_root(Wide square) {
  const std::int64_t guess = std::llrint(std::sqrt(static_cast<double>(square)));
  return guess - static_cast<std::int64_t>(Wide{guess} * guess > square);
}

std::int32_t pair(int low, int high) {
  return static_cast<std::int32_t>(static_cast<std::uint32_t>(high) << 16 | (low & 0xFFFF));
}

}  // namespace

LinearOffsets::LinearOffsets(const LinearGradient& gradient, const Projection& to_content) {
  const Point axis = gradient.end - gradient.start;
  const double square = dot(axis, axis);
  constexpr Plane kJustBeforeTheEnd{{}, 1 - 0x1p-16};
  ramp = Ramp::of(square > 0 ? Plane::through(gradient.start, axis / square) : kJustBeforeTheEnd,
                  to_content);
}

RadialOffsets::RadialOffsets(const RadialGradient& gradient, const Projection& to_content,
                             Extend extend) {
  const Point center = gradient.start.center;
  const double radius = gradient.start.radius;
  const Point travel = gradient.end.center - center;
  const double growth = gradient.end.radius - radius;
  double distance = length(travel);
  if (distance == 0 && growth == 0) return;
  const Point along = distance > 0 ? travel / distance : Point{1, 0};

  // Where the circles touch, the quadratic loses its square. Moving one a hair inside keeps it.
  constexpr double kHair = 0x1p-15;
  if (std::abs(distance - std::abs(growth)) < kHair * distance) {
    kind = Kind::tangent;
    distance = std::abs(growth) * (1 - kHair);
  } else {
    kind = distance < std::abs(growth) ? Kind::nested : Kind::cone;
  }
  grows = growth > 0;

  const double a = (distance - growth) * (distance + growth);
  const auto ramp = [&](Point slope, double at_center) {
    return Ramp::of(Plane::through(center, slope, at_center), to_content);
  };
  middle = ramp(along * (distance / a), radius * growth / a);
  u = ramp(along * (growth / a), radius * distance / a);
  v = ramp(Point{-along.y, along.x} / std::sqrt(std::abs(a)), 0);

  if (extend == Extend::none) {
    lowest = 0;
    highest = Fixed::kOne;
  } else if (growth != 0) {
    // Circles of negative radius do not count.
    const double apex = std::clamp(-radius / growth * Fixed::kOne, -0x1p60, 0x1p60);
    (grows ? lowest : highest) = static_cast<std::int64_t>(apex);
  }
}

std::int64_t RadialOffsets::at(int x, int y) const {
  const std::int64_t mean = middle.at(x, y);
  const std::int64_t across = u.at(x, y);
  const std::int64_t down = v.at(x, y);
  if (kind == Kind::empty || std::min({mean, across, down}) == kNowhere) return kNowhere;
  const Wide u_square = Wide{across} * across;
  const Wide v_square = Wide{down} * down;
  if (kind == Kind::cone) {
    if (u_square < v_square) return kNowhere;
    const std::int64_t root = square_root(u_square - v_square);
    for (const std::int64_t offset : {mean + root, mean - root}) {
      if (lowest <= offset && offset <= highest) return offset;
    }
    return kNowhere;
  }
  if (kind == Kind::tangent && (grows ? mean > 0 : mean < 0)) return kNowhere;
  const std::int64_t root = square_root(u_square + v_square);
  return grows ? mean + root : mean - root;
}

SweepOffsets::SweepOffsets(const SweepGradient& gradient, const Projection& to_content)
    : sweep(std::max(1, Fixed::nearest(gradient.sweep / 360).raw)) {
  // An angle is the same at any scale, so the ramps may rise by about a quarter for each pixel.
  const double depth =
      std::max(std::abs(to_content.w0), 1024 * length({to_content.wx, to_content.wy}));
  const double scale = 4 * to_content.numerator.largest_scale() / depth;
  const Point along = direction(gradient.start) / scale;
  u = Ramp::of(Plane::through(gradient.center, along), to_content);
  v = Ramp::of(Plane::through(gradient.center, {-along.y, along.x}), to_content);
}

std::int64_t SweepOffsets::at(int x, int y) const {
  const std::int64_t across = u.at(x, y);
  const std::int64_t down = v.at(x, y);
  if (std::min(across, down) == kNowhere) return kNowhere;
  const std::int64_t greater = std::max({std::abs(across), std::abs(down), std::int64_t{1}});
  const std::int64_t t =
      (std::min(std::abs(across), std::abs(down)) * 0x8000 + greater / 2) / greater;
  std::int64_t sum = 0;
  for (const int coefficient : kArcTangent) sum = (sum * (t * t >> 15) >> 15) + coefficient;
  std::int64_t angle = t * sum >> 17;
  if (std::abs(down) > std::abs(across)) angle = 0x4000 - angle;
  if (across < 0) angle = 0x8000 - angle;
  if (down < 0) angle = 0xFFFF - angle;
  return (angle * Fixed::kOne + sweep / 2) / sweep;
}

ShadingRamps ramps_of(const Shading& shading, const Projection& to_content) {
  const auto& [a, b, c] = shading.vertices;
  const Point to_b = b.position - a.position;
  const Point to_c = c.position - a.position;
  const double area = cross(to_b, to_c);
  ShadingRamps ramps{};
  for (int i = 0; i < 4 && area != 0; ++i) {
    const auto channel = [&](const Vertex& vertex) -> double {
      return premultiply(vertex.color).argb >> 8 * i & 0xFF;
    };
    const Point slope = (Point{to_c.y, -to_c.x} * (channel(b) - channel(a)) +
                         Point{-to_b.y, to_b.x} * (channel(c) - channel(a))) /
                        area;
    ramps[i] = Ramp::of(Plane::through(a.position, slope, channel(a) + 0.5), to_content);
  }
  return ramps;
}

ColorLine::ColorLine(std::span<const Stop> stops, std::vector<std::int32_t>& storage)
    : spans_(std::max(1, static_cast<int>(stops.size()) - 1)),
      stride_(std::max(spans_, 16)),
      first_(Fixed::nearest(stops.front().offset).raw),
      last_(Fixed::nearest(stops.back().offset).raw) {
  // Two stops in one place make a step, and only a span of its own can hold the colour after it.
  const bool ends_in_step = stops.size() > 1 && Fixed::nearest(stops.end()[-2].offset).raw == last_;
  if (ends_in_step) stride_ = std::max(++spans_, 16);
  if (storage.size() < static_cast<std::size_t>(kTables) * stride_)
    storage.resize(kTables * stride_);
  tables_ = storage.data();

  for (int i = 0; i < spans_; ++i) {
    const Stop& from = stops[i];
    const Stop& to = stops[std::min<std::size_t>(i + 1, stops.size() - 1)];
    const std::int32_t offset = Fixed::nearest(from.offset).raw;
    const std::int32_t length = Fixed::nearest(to.offset).raw - offset;
    const auto set = [&](Table which, std::int32_t value) { tables_[which * stride_ + i] = value; };
    set(start, offset);
    set(scale, length > 0 ? std::numeric_limits<std::int32_t>::max() / length : 0);
    set(from_even, pair(from.color.blue, from.color.red));
    set(from_odd, pair(from.color.green, from.color.alpha));
    set(change_even, pair(to.color.blue - from.color.blue, to.color.red - from.color.red));
    set(change_odd, pair(to.color.green - from.color.green, to.color.alpha - from.color.alpha));
  }
  for (const auto& [offset, color] : stops) {
    opaque_ &= color.alpha == 255;
    gray_ &= (color.red == color.green) & (color.green == color.blue);
  }
}

}  // namespace trapeze::compositor
