#pragma once

#include <trapeze/color.h>
#include <trapeze/geometry.h>
#include <trapeze/transform.h>

#include <cstdint>
#include <span>
#include <variant>

namespace trapeze {

/// Names a surface on one device. The client picks it; zero names none.
enum class SurfaceId : std::uint32_t { none = 0 };

/// What lies beyond the edge of an image or the ends of a gradient.
enum class Extend : std::uint8_t { none, pad, repeat, reflect };

/// How an image is read between its pixels.
enum class Quality : std::uint8_t {
  fast,  ///< The nearest pixel.
  good,  ///< Bilinear.
};

/// A colour along a gradient. Gradients interpolate straight colours, then premultiply.
struct Stop {
  double offset = 0;  ///< From 0 to 1, and no less than that of the stop before.
  Color color;

  friend constexpr bool operator==(const Stop&, const Stop&) = default;
};

/// The pixels of a surface. Pixel (0, 0) covers the unit square.
struct SurfaceContent {
  SurfaceId surface = SurfaceId::none;
  Quality quality = Quality::good;
};

/// Offset 0 at `start` and 1 at `end`. If they coincide, all of it has the last stop's colour.
struct LinearGradient {
  Point start;
  Point end;
  std::span<const Stop> stops;
};

/// The circles from `start` at offset 0 to `end` at offset 1, later ones on top, as in PDF and
/// SVG 2. Points on none of them are transparent, and so is everything if the two coincide.
struct RadialGradient {
  Circle start;
  Circle end;
  std::span<const Stop> stops;
};

/// The source or the mask of a composite request. It borrows its stops.
struct Operand {
  std::variant<Premultiplied, SurfaceContent, LinearGradient, RadialGradient> content;
  /// From the target's pixels to the space of the content.
  Transform to_content;
  Extend extend_x = Extend::none;  ///< Also along a gradient.
  Extend extend_y = Extend::none;
};

/// What is wrong with the numbers of `operand`, such as NaN or stops out of order; else null.
const char* find_fault(const Operand& operand);

}  // namespace trapeze
