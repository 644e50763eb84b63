#pragma once

#include <trapeze/geometry.h>
#include <trapeze/operand.h>
#include <trapeze/operator.h>
#include <trapeze/trapezoid.h>

#include <cstdint>
#include <optional>
#include <span>
#include <variant>

namespace trapeze {

/// Names a list of trapezoids that a device keeps. The client picks it; zero names none.
enum class ShapeId : std::uint32_t { none = 0 };

/// Names the coverage of a glyph that a device keeps. The client picks it, below `limits::kGlyphs`.
enum class GlyphId : std::uint32_t {};

/// A cached glyph, with its top left pixel at `origin`. The layout is the wire's: three 32-bit
/// integers.
struct PlacedGlyph {
  GlyphId id;
  Offset origin;
};
static_assert(sizeof(PlacedGlyph) == 12);

/// Coverage of one everywhere.
struct Everywhere {};

/// The shape of a composite request. Its trapezoids or glyphs add, saturating, into one coverage.
using Geometry =
    std::variant<Everywhere, std::span<const Trapezoid>, ShapeId, std::span<const PlacedGlyph>>;

/// The grid of samples that measures coverage, named for the bits of its result.
enum class Depth : std::uint8_t {
  one,      ///< The centre of the pixel: sharp edges.
  four,     ///< 5 × 3.
  eight,    ///< 17 × 15.
  sixteen,  ///< 257 × 255.
};

/// The order of a screen's coloured stripes, left to right or top to bottom. With any but `none`,
/// each colour channel gets the coverage of a pixel that is centred on its own stripe.
enum class Stripes : std::uint8_t { none, rgb, bgr, vertical_rgb, vertical_bgr };

/// Whether a back end may trade the exact samples for speed. The CPU is always precise.
enum class Mode : std::uint8_t { precise, imprecise };

/// The alpha of a surface, as the share of a request's result that each pixel takes.
/// Pixels beyond that surface take none.
struct ClipMask {
  SurfaceId surface = SurfaceId::none;
  Offset origin;  ///< Where its top left pixel lies on the target.
};

/// The one drawing request: `target = (source IN mask IN geometry) OP target`, over all of `area`.
/// It borrows its lists.
struct Composite {
  SurfaceId target = SurfaceId::none;
  Operator op = Operator::over;
  Box area;  ///< What lies beyond the target is ignored.
  Operand source;
  std::optional<Operand> mask;
  Geometry geometry;
  FixedPoint
      geometry_offset{};  ///< Added to every point of the geometry. Glyphs take its whole pixels.
  Depth depth = Depth::eight;
  Mode mode = Mode::precise;
  Stripes stripes = Stripes::none;  ///< For trapezoids. A glyph brings its own.
  /// Each channel of the mask is the alpha of that channel of the source.
  bool component_alpha = false;
  /// Colours are combined as amounts of light, and stored as sRGB again.
  bool linear_light = false;
  /// Mask and geometry blend the result into the target, as a clip does, and leave the source
  /// whole.
  bool mask_blends = false;
  std::optional<ClipMask> clip;

  /// Whether the pixels outside the mask and the geometry stay as they are.
  bool is_bounded() const { return mask_blends || describe(op).is_bounded(); }
};

}  // namespace trapeze
