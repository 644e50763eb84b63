#include "dither.h"

#include <algorithm>
#include <cmath>

namespace trapeze::svg {
namespace {

/// Between 0 and 1. It is Bayer's matrix: the bits of x ^ y and of y, interleaved and reversed.
double threshold_at(int x, int y) {
  int rank = 0;
  for (int bit = 0; bit < 3; ++bit) rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
  return (rank + 0.5) / 64;
}

std::optional<double> offset_at(const Gradient::Linear& line, Point at) {
  const Point run = line.end - line.start;
  return dot(run, run) > 0 ? dot(at - line.start, run) / dot(run, run) : 1;
}

// That of the last circle which passes through the point.
std::optional<double> offset_at(const Gradient::Radial& circles, Point at) {
  const Point run = circles.end.center - circles.start.center;
  const Point from = at - circles.start.center;
  const double radius = circles.start.radius;
  const double growth = circles.end.radius - radius;
  const double a = dot(run, run) - growth * growth;
  const double b = dot(from, run) + radius * growth;
  const double c = dot(from, from) - radius * radius;
  const double root = std::copysign(std::sqrt(b * b - a * c), a);
  for (const double offset : {a == 0 ? c / (2 * b) : (b + root) / a, (b - root) / a}) {
    if (std::isfinite(offset) && radius + offset * growth >= 0) return offset;
  }
  return {};
}

double within_stops(double offset, Extend extend) {
  if (extend == Extend::repeat) return offset - std::floor(offset);
  return extend == Extend::reflect ? std::abs(offset - 2 * std::round(offset / 2)) : offset;
}

Premultiplied color_at(std::span<const Stop> stops, double offset, double threshold) {
  const auto after = std::ranges::upper_bound(stops, offset, {}, &Stop::offset);
  if (after == stops.begin() || after == stops.end())
    return premultiply((after == stops.begin() ? stops.front() : stops.back()).color);
  const Stop& from = after[-1];
  const double share = (offset - from.offset) / (after->offset - from.offset);
  const auto level = [&](std::uint8_t Color::*channel) {
    return from.color.*channel + (after->color.*channel - from.color.*channel) * share;
  };
  const double alpha = level(&Color::alpha);
  const auto rounded = [&](double exact) {
    return static_cast<std::uint32_t>(exact * (alpha / 255) + threshold);
  };
  return {rounded(255) << 24 | rounded(level(&Color::red)) << 16 |
          rounded(level(&Color::green)) << 8 | rounded(level(&Color::blue))};
}

}  // namespace

Image dithered(const Gradient& gradient, const Transform& from_pixels, const Box& box) {
  Image image(box.size());
  for (int y = box.top; y < box.bottom; ++y) {
    for (int x = box.left; x < box.right; ++x) {
      const Point at = from_pixels({x + 0.5, y + 0.5});
      const auto offset = std::visit([&](const auto& geometry) { return offset_at(geometry, at); },
                                     gradient.geometry);
      if (!offset) continue;
      image.set_pixel(
          x - box.left, y - box.top,
          color_at(*gradient.stops, within_stops(*offset, gradient.extend), threshold_at(x, y)));
    }
  }
  return image;
}

}  // namespace trapeze::svg
