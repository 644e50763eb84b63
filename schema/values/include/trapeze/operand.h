#pragma once

#include <trapeze/color.h>
#include <trapeze/geometry.h>
#include <trapeze/projection.h>

#include <array>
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
  best,  ///< Bilinear, and averaged over the whole pixel where the image shrinks.
  /// As `best`, from a reduced copy that a `Canvas` makes when it is given the source. So its cost
  /// follows the image's size, and it holds at any scale. A `Device` does not take it.
  mipmap,
};

/// A colour along a gradient. Gradients interpolate straight colours, then premultiply.
struct Stop {
  double offset = 0;  ///< From 0 to 1, and no less than that of the stop before.
  Color color;

  friend constexpr bool operator==(const Stop&, const Stop&) = default;
};

/// Each pixel becomes the weighted sum of those around it. The weight at (width / 2, height / 2) is
/// the pixel's own, and the first is that of its top left neighbour.
struct Kernel {
  Size size;
  std::span<const double> weights;  ///< Row by row.
};

/// A Gaussian blur, by its standard deviations in the image's pixels.
struct Blur {
  double sigma_x = 0;
  double sigma_y = 0;
};

/// What happens to an image, once extended, before it is transformed.
using Filter = std::variant<std::monostate, Kernel, Blur>;

/// The pixels of a surface. Pixel (0, 0) covers the unit square.
struct SurfaceContent {
  SurfaceId surface = SurfaceId::none;
  Quality quality = Quality::good;
  Filter filter;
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

/// Offset 0 at the angle `start`, rising clockwise about `center` to 1 after `sweep` degrees.
struct SweepGradient {
  Point center;
  double start = 0;
  double sweep = 360;  ///< Above 0, and at most 360.
  std::span<const Stop> stops;
};

/// A corner of a triangle, with a colour of its own.
struct Vertex {
  Point position;
  Color color;
};

/// The plane of premultiplied colours through three vertices, clamped beyond them. Transparent if
/// they lie on one line.
struct Shading {
  std::array<Vertex, 3> vertices;
};

/// The source or the mask of a composite request. It borrows its stops and weights.
struct Operand {
  std::variant<Premultiplied, SurfaceContent, LinearGradient, RadialGradient, SweepGradient,
               Shading>
      content;
  /// From the target's pixels to the space of the content.
  Projection to_content;
  Extend extend_x = Extend::none;  ///< Also along a gradient.
  Extend extend_y = Extend::none;
};

}  // namespace trapeze
