#include "gradient.h"

#include <trapeze/trigonometry.h>

#include "syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace trapeze::print {
namespace {

constexpr double kMostStops = 4096;
/// Stops at one offset are moved this far apart, because the pieces of a function need a length.
constexpr double kLeastGap = 2e-6;
constexpr int kDecimals = 7;

}  // namespace

std::optional<Gradient> Gradient::of(const Operand& operand, const Box& box) {
  Gradient gradient;
  std::span<const Stop> stops;
  if (const auto* linear = std::get_if<LinearGradient>(&operand.content)) {
    gradient.start_ = {linear->start};
    gradient.end_ = {linear->end};
    stops = linear->stops;
  } else if (const auto* radial = std::get_if<RadialGradient>(&operand.content)) {
    gradient.is_radial_ = true;
    gradient.start_ = radial->start;
    gradient.end_ = radial->end;
    stops = radial->stops;
  }
  const std::optional<Transform> placement = operand.to_content.numerator.inverse();
  if (gradient.start_ == gradient.end_ || !operand.to_content.is_affine() || !placement) return {};
  const Rect seen = operand.to_content.numerator.map_bounds(rect_of(box));
  if (!gradient.unroll(stops, operand.extend_x, seen)) return {};

  // Numbers have a fixed count of decimals, so the space gets about the size of the target's.
  const double scale = placement->largest_scale();
  const Point origin = gradient.start_.center;
  gradient.placement_ = *placement * Transform{1 / scale, 0, 0, 1 / scale, origin.x, origin.y};
  for (Circle* circle : {&gradient.start_, &gradient.end_}) {
    *circle = {(circle->center - origin) * scale, circle->radius * scale};
    if (!(length(circle->center) + circle->radius < limits::kOffset)) return {};
  }
  return gradient;
}

/// The least and the greatest offset in a rectangle, as x and y. Circles must lie inside their
/// successors, for the offsets of other cones have no bound.
std::optional<Point> Gradient::offsets_in(const Rect& seen) const {
  const Point axis = end_.center - start_.center;
  const double growth = end_.radius - start_.radius;
  if (is_radial_ && growth <= length(axis)) return {};
  Point range{is_radial_ ? -start_.radius / growth : 0, 1};
  for (const Point corner : {Point{seen.x, seen.y}, Point{seen.right(), seen.y},
                             Point{seen.x, seen.bottom()}, Point{seen.right(), seen.bottom()}}) {
    const Point away = corner - start_.center;
    if (is_radial_) {
      range.y = std::max(range.y, (length(away) - start_.radius) / (growth - length(axis)));
    } else {
      const double offset = dot(away, axis) / dot(axis, axis);
      range = {std::min(range.x, offset), std::max(range.y, offset)};
    }
  }
  return range;
}

bool Gradient::unroll(std::span<const Stop> stops, Extend extend, const Rect& seen) {
  const bool repeats = extend == Extend::repeat || extend == Extend::reflect;
  const std::optional<Point> range = repeats ? offsets_in(seen) : Point{0, 1};
  if (!range) return false;
  const double first = std::floor(range->x);
  const double periods = std::ceil(range->y) - first;
  if (repeats && !(periods * static_cast<double>(stops.size()) <= kMostStops)) return false;

  std::vector<Stop> period(stops.begin(), stops.end());
  if (period.front().offset > 0) period.insert(period.begin(), {0, stops.front().color});
  if (period.back().offset < 1) period.push_back({1, stops.back().color});
  for (int i = 0; i < periods; ++i) {
    const bool mirrors = extend == Extend::reflect && std::fmod(first + i, 2) != 0;
    for (std::size_t k = 0; k < period.size(); ++k) {
      const Stop& stop = period[mirrors ? period.size() - 1 - k : k];
      const double offset = (i + (mirrors ? 1 - stop.offset : stop.offset)) / periods;
      stops_.push_back(
          {stops_.empty() ? 0 : std::max(offset, stops_.back().offset + kLeastGap), stop.color});
    }
  }
  const double last = stops_.back().offset;
  for (Stop& stop : stops_) stop.offset /= last;

  // A radius may not be negative, so a radial gradient starts part of the way into its stops.
  const double from = is_radial_ ? range->x : first;
  domain_start_ = (from - first) / periods;
  const auto circle_at = [&, start = start_, end = end_](double offset) {
    return Circle{start.center + (end.center - start.center) * offset,
                  std::max(0.0, std::lerp(start.radius, end.radius, offset))};
  };
  start_ = circle_at(from);
  end_ = circle_at(first + periods);
  pads_ = extend != Extend::none;
  return true;
}

std::optional<std::uint8_t> Gradient::uniform_alpha() const {
  const std::uint8_t alpha = stops_.front().color.alpha;
  const auto has_it = [&](const Stop& stop) { return stop.color.alpha == alpha; };
  return std::ranges::all_of(stops_, has_it) ? std::optional(alpha) : std::nullopt;
}

std::string Gradient::colors() const {
  return shading("DeviceRGB", components);
}

std::string Gradient::alphas() const {
  return shading("DeviceGray", [](Color color) { return fraction(color.alpha); });
}

std::string Gradient::shading(std::string_view space, std::string (*spell)(Color)) const {
  std::string pieces;
  std::string bounds;
  std::string encode;
  for (std::size_t i = 1; i < stops_.size(); ++i) {
    pieces += fmt::format("<</FunctionType 2/Domain[0 1]/N 1/C0[{}]/C1[{}]>>\n",
                          spell(stops_[i - 1].color), spell(stops_[i].color));
    if (i > 1) bounds += number(stops_[i - 1].offset, kDecimals) + '\n';
    encode += i % 32 == 0 ? "0 1\n" : "0 1 ";
  }
  const std::string function =
      stops_.size() == 2
          ? pieces
          : fmt::format("<</FunctionType 3/Domain[0 1]/Functions[{}]/Bounds[{}]/Encode[{}]>>",
                        pieces, bounds, encode);
  const auto coordinates = [&](const Circle& circle) {
    return is_radial_ ? numbers({circle.center.x, circle.center.y, circle.radius}, 4)
                      : numbers({circle.center.x, circle.center.y}, 4);
  };
  return fmt::format(
      "<</ShadingType {0}/ColorSpace/{1}/Coords[{2} {3}]/Domain[{4} 1]/Extend[{5} {5}]\n"
      "/Function{6}>>",
      is_radial_ ? 3 : 2, space, coordinates(start_), coordinates(end_),
      number(domain_start_, kDecimals), pads_, function);
}

}  // namespace trapeze::print
