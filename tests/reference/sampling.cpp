#include "reference/sampling.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

namespace trapeze::reference {
namespace {

double modulo(double value, double period) {
  return value - std::floor(value / period) * period;
}

Real color_at(std::span<const Stop> stops, std::optional<double> offset, Extend extend) {
  if (!offset || (extend == Extend::none && (*offset < 0 || *offset > 1))) return {};
  double t = *offset;
  if (extend == Extend::repeat) t = modulo(t, 1);
  if (extend == Extend::reflect) t = 1 - std::abs(modulo(t, 2) - 1);

  const auto straight = [](Color color) {
    return Real{color.red / 255.0, color.green / 255.0, color.blue / 255.0, color.alpha / 255.0};
  };
  const auto after =
      std::find_if(stops.begin(), stops.end(), [&](const Stop& stop) { return stop.offset > t; });
  Real color = straight(after == stops.end() ? stops.back().color : after->color);
  if (after != stops.begin() && after != stops.end()) {
    const Stop& before = after[-1];
    color =
        mix(straight(before.color), color, (t - before.offset) / (after->offset - before.offset));
  }
  return {color[0] * color[3], color[1] * color[3], color[2] * color[3], color[3]};
}

std::optional<double> offset_at(const LinearGradient& gradient, Point point, Extend /*extend*/) {
  const Point axis = gradient.end - gradient.start;
  return dot(point - gradient.start, axis) / dot(axis, axis);
}

/// The greatest t whose circle, of no negative radius, passes through the point.
std::optional<double> offset_at(const RadialGradient& gradient, Point point, Extend extend) {
  const Point travel = gradient.end.center - gradient.start.center;
  const Point from_start = point - gradient.start.center;
  const double radius = gradient.start.radius;
  const double growth = gradient.end.radius - radius;
  const double a = dot(travel, travel) - growth * growth;
  const double b = dot(from_start, travel) + radius * growth;
  const double c = dot(from_start, from_start) - radius * radius;
  const double root = std::sqrt(b * b - a * c);
  std::optional<double> best;
  for (const double t : {a == 0 ? c / (2 * b) : (b + root) / a, (b - root) / a}) {
    const bool counts = std::isfinite(t) && radius + t * growth >= 0 &&
                        (extend != Extend::none || (t >= 0 && t <= 1));
    if (counts && (!best || t > *best)) best = t;
  }
  return best;
}

std::optional<double> offset_at(const SweepGradient& gradient, Point point, Extend /*extend*/) {
  const Point arm = point - gradient.center;
  return modulo(std::atan2(arm.y, arm.x) * 180 / std::numbers::pi - gradient.start, 360) /
         gradient.sweep;
}

std::optional<int> pixel_index(double position, int size, Extend extend) {
  switch (extend) {
    case Extend::none:
      if (position < 0 || position >= size) return std::nullopt;
      return static_cast<int>(position);
    case Extend::pad:
      return static_cast<int>(std::clamp(position, 0.0, size - 1.0));
    case Extend::repeat:
      return static_cast<int>(modulo(position, size));
    case Extend::reflect:
      break;
  }
  const auto phase = static_cast<int>(modulo(position, 2 * size));
  return phase < size ? phase : 2 * size - 1 - phase;
}

struct Sampler {
  Real operator()(Premultiplied color) const { return to_real(color); }

  Real operator()(const SurfaceContent& content) const {
    const auto pixel = [&](double x, double y) {
      const auto column = pixel_index(x, image->size().width, operand.extend_x);
      const auto row = pixel_index(y, image->size().height, operand.extend_y);
      return column && row ? to_real(image->pixel(*column, *row)) : Real{};
    };
    if (content.quality == Quality::fast) return pixel(std::floor(point.x), std::floor(point.y));
    const double x = std::floor(point.x - 0.5);
    const double y = std::floor(point.y - 0.5);
    const double across = point.x - 0.5 - x;
    return mix(mix(pixel(x, y), pixel(x + 1, y), across),
               mix(pixel(x, y + 1), pixel(x + 1, y + 1), across), point.y - 0.5 - y);
  }

  Real operator()(const Shading& shading) const {
    const auto& [a, b, c] = shading.vertices;
    const auto area = [](Point p, Point q, Point r) { return cross(q - p, r - p); };
    const std::array shares{area(point, b.position, c.position),
                            area(a.position, point, c.position),
                            area(a.position, b.position, point)};
    Real color{};
    for (int i = 3; i >= 0; --i) {
      for (int k = 0; k < 3; ++k)
        color[i] += shares[k] * to_real(premultiply(shading.vertices[k].color))[i];
      color[i] = std::clamp(color[i] / area(a.position, b.position, c.position), 0.0,
                            i == 3 ? 1 : color[3]);
    }
    return color;
  }

  template <typename Gradient>
  Real operator()(const Gradient& gradient) const {
    return color_at(gradient.stops, offset_at(gradient, point, operand.extend_x), operand.extend_x);
  }

  const Operand& operand;
  Point point;
  const Image* image;
};

}  // namespace

Real sample(const Operand& operand, Point point, const Image* image) {
  if (operand.to_content.w(point) <= 0) return {};
  return std::visit(Sampler{operand, operand.to_content(point), image}, operand.content);
}

double sampling_error(const Real& actual, const Operand& operand, Point point, double slack,
                      const Image* image) {
  Real low{1, 1, 1, 1};
  Real high{};
  // Closer together near the middle, where a steep gradient may have a whole stop between two
  // probes.
  for (int row = -12; row <= 12; ++row) {
    for (int column = -12; column <= 12; ++column) {
      const double dx = slack * std::pow(column / 12.0, 3);
      const double dy = slack * std::pow(row / 12.0, 3);
      const Real color = sample(operand, point + Point{dx, dy}, image);
      for (int i = 0; i < 4; ++i) {
        low[i] = std::min(low[i], color[i]);
        high[i] = std::max(high[i], color[i]);
      }
    }
  }
  Real nearest;
  for (int i = 0; i < 4; ++i) nearest[i] = std::clamp(actual[i], low[i], high[i]);
  return distance(actual, nearest);
}

}  // namespace trapeze::reference
