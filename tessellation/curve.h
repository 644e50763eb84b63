// The two kinds of curve that a path comes down to. Their formulas are written to give the same
// bits from either end, so two shapes that share a curve flatten it alike and leave no seam.
#pragma once

#include "polygon.h"

#include <trapeze/trigonometry.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace trapeze::tessellation {

/// `a·t² + b·t + c`, as `{a, b, c}`.
using Polynomial = std::array<Point, 3>;

/// A cubic Bézier curve.
struct Cubic {
  Point start;
  Point control1;
  Point control2;
  Point end;

  /// The point at `t`, given with `s = 1 - t`.
  Point at(double s, double t) const {
    const double mixed = 3 * (s * t);
    return (start * (s * s * s) + end * (t * t * t)) +
           (control1 * (mixed * s) + control2 * (mixed * t));
  }

  /// Points along the curve at `t`.
  Polynomial tangent_polynomial() const {
    const Point first = control1 - start;
    const Point second = control2 - control1;
    return {(end - control2) - second * 2 + first, (second - first) * 2, first};
  }

  /// Split evenly in `t` into `n` chords, the curve is within `bend() / n²` of them.
  double bend() const {
    const Point early = (start + control2) - control1 * 2;
    const Point late = (end + control1) - control2 * 2;
    return 0.75 * std::sqrt(std::max(dot(early, early), dot(late, late)));
  }

  std::pair<Cubic, Cubic> halves() const {
    const Point early = (start + control1) / 2;
    const Point between = (control1 + control2) / 2;
    const Point late = (control2 + end) / 2;
    const Point before = (early + between) / 2;
    const Point after = (between + late) / 2;
    const Point middle = (before + after) / 2;
    return {{start, early, before, middle}, {middle, after, late, end}};
  }

  /// The curve lies within the hull of these.
  std::array<Point, 4> points() const { return {start, control1, control2, end}; }
};

/// A rational quadratic: with a weight from √½ to 1, an arc of an ellipse or a parabola.
struct Conic {
  Point start;
  Point control;
  Point end;
  double weight;

  /// What each of the three points counts for at some `t`, and the reciprocal of their sum.
  struct Shares {
    double start, control, end, scale;
  };

  Shares shares_at(double s, double t) const {
    const double mixed = 2 * weight * (s * t);
    return {s * s, mixed, t * t, 1 / ((s * s + t * t) + mixed)};
  }
  Point at(const Shares& shares) const {
    return ((start * shares.start + end * shares.end) + control * shares.control) * shares.scale;
  }
  Point at(double s, double t) const { return at(shares_at(s, t)); }

  Polynomial tangent_polynomial() const {
    const Point chord = end - start;
    const Point first = (control - start) * weight;
    return {chord * (weight - 1), chord - first * 2, first};
  }

  double bend() const {
    // A chord over a small angle strays by the radius there, times the angle squared over 8. The
    // angle moves fastest in the middle. The radii are scaled so that a parabola's stay finite.
    const Point half_chord = (end - start) / 2 * (1 - weight * weight);
    const Point bulge = control - (start + end) / 2;
    const Point to_middle = bulge * weight;
    const Point to_start = bulge * (weight * weight) - half_chord;
    const Point to_end = bulge * (weight * weight) + half_chord;
    const double radius = std::sqrt(
        std::max({dot(to_middle, to_middle), dot(to_start, to_start), dot(to_end, to_end)}));
    const double between_those = 1.25 - 0.25 * weight;
    return radius * (2 * between_those / ((1 + weight) * (1 + weight)));
  }

  std::pair<Conic, Conic> halves() const {
    const Point before = (start + control * weight) / (1 + weight);
    const Point after = (end + control * weight) / (1 + weight);
    const Point middle = (before + after) / 2;
    const double half_weight = std::sqrt((1 + weight) / 2);
    return {{start, before, middle, half_weight}, {middle, after, end, half_weight}};
  }

  std::array<Point, 3> points() const { return {start, control, end}; }
};

/// A piece from `divide` has at most one more.
inline constexpr int kMostChords = 32;

/// Calls `emit(piece, chords)` for pieces that make up `curve`, each within `tolerance` of that
/// many even chords. A long curve is halved, so that the pieces which `is_hidden` get a count of 0:
/// the work then grows with what is in view, however large the curve.
template <typename Curve, typename IsHidden, typename Emit>
void divide(const Curve& curve, double tolerance, const IsHidden& is_hidden, const Emit& emit,
            int halvings = 0) {
  // Enough for any curve whose position a double resolves.
  constexpr int kMostHalvings = 24;
  const double chords = std::sqrt(curve.bend() * (1 / tolerance));
  if (chords <= kMostChords) return emit(curve, static_cast<int>(chords) + 1);
  if (halvings == 0) std::ranges::for_each(curve.points(), check_coordinates);
  if (halvings == kMostHalvings || is_hidden(curve.points())) return emit(curve, 0);
  const auto [first, second] = curve.halves();
  divide(first, tolerance, is_hidden, emit, halvings + 1);
  divide(second, tolerance, is_hidden, emit, halvings + 1);
}

}  // namespace trapeze::tessellation
