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

/// A stroke that a page description's own pen can draw.
struct Stroke {
  Path path;
  Pen pen;
  Transform to_pixels;  ///< It neither moves nor enlarges, and is the identity for a round pen.
  Box view;             ///< Holds what shows of it.
};

/// The geometry of a request, in a form that holds at any resolution.
using Figure = std::variant<Everywhere, Outline, Stroke, PlacedText>;

/// The figure behind trapezoids that are moved by `offset`.
Figure figure_of(const Original& original, std::span<const Trapezoid> trapezoids, Point offset);

/// The shape of a figure that is not `Everywhere`.
Outline outline_of(const Figure& figure);

}  // namespace trapeze::print
