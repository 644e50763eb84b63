#include "gradient.h"

#include <trapeze/fixed.h>
#include <trapeze/trigonometry.h>

#include <algorithm>
#include <cmath>

namespace trapeze::compositor {
namespace {

__extension__ using Wide = __int128;

/// Rounded down, for a square below 2^100.
std::int64_t square_root(Wide square) {
  const auto guess = static_cast<std::int64_t>(std::sqrt(static_cast<double>(square)) + 0x1p-1);
  return guess - static_cast<std::int64_t>(Wide{guess} * guess > square);
}

std::int32_t pair(int low, int high) {
  return static_cast<std::int32_t>(static_cast<std::uint32_t>(high) << 16 | (low & 0xFFFF));
}

}  // namespace

LinearOffsets::LinearOffsets(const LinearGradient& gradient, const Transform& to_content) {
  const Point axis = gradient.end - gradient.start;
  const double square = dot(axis, axis);
  constexpr Plane kJustBeforeTheEnd{{}, 1 - 0x1p-16};
  ramp = Ramp::of(square > 0 ? Plane::through(gradient.start, axis / square) : kJustBeforeTheEnd,
                  to_content);
}

RadialOffsets::RadialOffsets(const RadialGradient& gradient, const Transform& to_content,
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
    Plane plane = Plane::through(center, slope);
    plane.constant += at_center;
    return Ramp::of(plane, to_content);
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
  if (kind == Kind::empty) return kNoOffset;
  const std::int64_t mean = middle.at(x, y);
  const Wide u_square = Wide{u.at(x, y)} * u.at(x, y);
  const Wide v_square = Wide{v.at(x, y)} * v.at(x, y);
  if (kind == Kind::cone) {
    if (u_square < v_square) return kNoOffset;
    const std::int64_t root = square_root(u_square - v_square);
    for (const std::int64_t offset : {mean + root, mean - root}) {
      if (lowest <= offset && offset <= highest) return offset;
    }
    return kNoOffset;
  }
  if (kind == Kind::tangent && (grows ? mean > 0 : mean < 0)) return kNoOffset;
  const std::int64_t root = square_root(u_square + v_square);
  return grows ? mean + root : mean - root;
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
    opaque_ = opaque_ && from.color.alpha == 255 && to.color.alpha == 255;
  }
}

}  // namespace trapeze::compositor
