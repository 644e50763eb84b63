#pragma once

#include "devices/recorder.h"

#include <span>
#include <variant>

namespace trapeze::print {

/// A shape as one path, in a surface's pixels.
struct Outline {
  Path path;
  FillRule rule = FillRule::nonzero;
  /// Its corners come from 16.16 coordinates, and are written with all their digits.
  bool is_exact = false;
};

/// The geometry of a request, in a form that holds at any resolution.
using Figure = std::variant<Everywhere, Outline, PlacedText>;

/// The figure behind trapezoids that are moved by `offset`.
Figure figure_of(const Original& original, std::span<const Trapezoid> trapezoids, Point offset);

/// The shape of a figure that is not `Everywhere`.
Outline outline_of(const Figure& figure);

}  // namespace trapeze::print
