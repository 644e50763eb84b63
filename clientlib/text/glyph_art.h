#pragma once

#include <trapeze/operand.h>
#include <trapeze/operator.h>
#include <trapeze/path.h>

#include <optional>
#include <variant>
#include <vector>

namespace trapeze::text {

/// A colour that a font asks for.
struct GlyphColor {
  std::optional<Color> color;  ///< Without one, it is the text's source.
  double opacity = 1;
};

struct GlyphGradient {
  struct Step {
    double offset = 0;
    GlyphColor color;
  };

  /// Its stops are `steps`, which wait for the text's colour.
  std::variant<LinearGradient, RadialGradient, SweepGradient> geometry;
  std::vector<Step> steps;
  Extend extend = Extend::pad;
  Transform transform;  ///< To the glyph's coordinates.
};

/// A part of a glyph in colour.
struct ColorLayer {
  /// From the bottom up.
  using Stack = std::vector<ColorLayer>;

  std::variant<Stack, GlyphColor, GlyphGradient> content;
  std::optional<Path> outline;  ///< Where the content shows. Without one, everywhere.
  std::optional<Operator> op;   ///< With one, the content is drawn as a group.
};

/// What a glyph looks like at size 1, y down.
struct GlyphArt {
  Path outline;
  ColorLayer::Stack layers;  ///< In place of the outline.
  bool has_bitmap = false;   ///< In place of the outline. It fills `bounds`.
  Rect bounds;

  bool is_colored() const { return has_bitmap || !layers.empty(); }
};

/// Calls `visit` with each innermost outline of the layers. Together they hold all that is painted.
/// Returns whether they paint beyond those too.
bool for_each_outline(const ColorLayer::Stack& layers, const auto& visit) {
  bool is_unbounded = false;
  for (const ColorLayer& layer : layers) {
    const auto* inner = std::get_if<ColorLayer::Stack>(&layer.content);
    if (inner != nullptr && !for_each_outline(*inner, visit)) continue;
    if (layer.outline) visit(*layer.outline);
    is_unbounded = is_unbounded || !layer.outline;
  }
  return is_unbounded;
}

}  // namespace trapeze::text
