// From each corner, the longest line or cubic that fits is taken. A cubic is found by least
// squares, in turn with Newton steps that move each sample's parameter to its nearest point.

#include "curve_fit.h"

#include <trapeze/trigonometry.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace trapeze::print {
namespace {

using Corners = std::span<const Point>;

struct Cubic {
  Point start, first, second, end;

  Point at(double t) const {
    const double s = 1 - t;
    return start * (s * s * s) + first * (3 * s * s * t) + second * (3 * s * t * t) +
           end * (t * t * t);
  }
  Point velocity(double t) const {
    const double s = 1 - t;
    return (first - start) * (3 * s * s) + (second - first) * (6 * s * t) +
           (end - second) * (3 * t * t);
  }
};

/// A point of the polygon, and the parameter at which the curve should pass it.
struct Sample {
  Point point;
  double t;
};

bool fits_line(Corners corners, double tolerance) {
  const Point chord = corners.back() - corners.front();
  const double squared = std::max(dot(chord, chord), 1e-18);
  return std::ranges::all_of(corners, [&](Point corner) {
    const Point from_start = corner - corners.front();
    const double along = std::clamp(dot(from_start, chord) / squared, 0.0, 1.0);
    return length(from_start - chord * along) <= tolerance;
  });
}

/// Sides are sampled too, the long ones more, or a curve could bulge between two corners.
std::vector<Sample> samples_along(Corners corners) {
  constexpr double kLeastSamples = 12;
  double total = 0;
  for (std::size_t i = 1; i < corners.size(); ++i) total += length(corners[i] - corners[i - 1]);
  std::vector<Sample> samples;
  double t = 0;
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const Point side = corners[i] - corners[i - 1];
    const double share = length(side) / total;
    const int count = 1 + static_cast<int>(share * kLeastSamples);
    for (int k = 0; k < count; ++k) {
      samples.push_back({corners[i - 1] + side * k / count, t + share * k / count});
    }
    t += share;
  }
  return samples;
}

Cubic least_squares(Point start, Point end, std::span<const Sample> samples) {
  double aa = 0;
  double ab = 0;
  double bb = 0;
  Point ar;
  Point br;
  for (const auto& [point, t] : samples) {
    const double a = 3 * (1 - t) * (1 - t) * t;
    const double b = 3 * (1 - t) * t * t;
    const Point rest = point - Cubic{start, {}, {}, end}.at(t);
    aa += a * a;
    ab += a * b;
    bb += b * b;
    ar = ar + rest * a;
    br = br + rest * b;
  }
  const double determinant = aa * bb - ab * ab;
  return {start, (ar * bb - br * ab) / determinant, (br * aa - ar * ab) / determinant, end};
}

std::optional<Cubic> fit_cubic(Corners corners, double tolerance) {
  constexpr int kRounds = 12;
  constexpr double kWidestGap = 0.2;  // Of parameter, in which no sample holds the curve.
  std::vector<Sample> samples = samples_along(corners);
  for (int round = 0; round < kRounds; ++round) {
    const Cubic cubic = least_squares(corners.front(), corners.back(), samples);
    double error = 0;
    double previous = 0;
    for (auto& [point, t] : samples) {
      const Point velocity = cubic.velocity(t);
      t = std::clamp(t + dot(point - cubic.at(t), velocity) / dot(velocity, velocity), 0.0, 1.0);
      if (!(std::abs(t - previous) < kWidestGap)) return std::nullopt;
      previous = t;
      error = std::max(error, length(point - cubic.at(t)));
    }
    if (error <= tolerance && 1 - previous < kWidestGap) return cubic;
    // The steps gain little each, so a curve that is far off now stays so.
    if (error > tolerance * 4 * (kRounds - round)) break;
  }
  return std::nullopt;
}

/// A count of sides from `known` to `most` that `fits`, and one more of which does not.
std::size_t longest(std::size_t known, std::size_t most, const auto& fits) {
  std::size_t step = 1;
  for (; known + step <= most && fits(known + step); step *= 2) known += step;
  for (step /= 2; step > 0; step /= 2) {
    if (known + step <= most && fits(known + step)) known += step;
  }
  return known;
}

/// `corners` ends where it starts.
void fit_loop(Corners corners, double tolerance, Path& path) {
  const auto line_from = [&](std::size_t start) {
    return longest(1, corners.size() - 1 - start, [&](std::size_t sides) {
      return fits_line(corners.subspan(start, sides + 1), tolerance);
    });
  };
  const std::size_t last = corners.size() - 1;
  // A speck within the tolerance of its first corner leaves no mark.
  if (line_from(0) == last) return;
  path.move_to(corners.front());
  for (std::size_t at = 0; at < last;) {
    // A cubic has the numbers of three lines, so it must reach further than two.
    const std::size_t line = line_from(at);
    const std::size_t two_lines = at + line < last ? line + line_from(at + line) : line;
    std::optional<Cubic> cubic;
    const std::size_t sides = longest(two_lines, last - at, [&](std::size_t count) {
      const std::optional<Cubic> fitted = fit_cubic(corners.subspan(at, count + 1), tolerance);
      if (fitted) cubic = fitted;
      return fitted.has_value();
    });
    at += cubic ? sides : line;
    if (cubic) {
      path.cubic_to(cubic->first, cubic->second, cubic->end);
    } else if (at < last) {
      path.line_to(corners[at]);
    }
  }
  path.close();
}

}  // namespace

Path fit_curves(const Path& polygons, double tolerance) {
  Path path;
  std::vector<Point> loop;
  const Point* next = polygons.points().data();
  for (const Path::Verb verb : polygons.verbs()) {
    if (verb != Path::Verb::close) {
      loop.push_back(*next++);
      continue;
    }
    loop.push_back(loop.front());
    fit_loop(loop, tolerance, path);
    loop.clear();
  }
  return path;
}

}  // namespace trapeze::print
