#include "outlines.h"

#include <freetype/ftoutln.h>

#include <algorithm>
#include <cmath>

namespace trapeze::text {
namespace {

// Close to what browsers do, so that text keeps the look that its author saw.
constexpr double kThickeningEms = 1.0 / 28;
constexpr Transform kSyntheticSlant{1, 0, -0.25, 1, 0, 0};

/// Turns FreeType's outline, in font units with y up, into a path.
class OutlineReader {
 public:
  explicit OutlineReader(double units_per_em) : halves_per_em_(2 * units_per_em) {}

  Path read(FT_Outline& outline) && {
    // FreeType finds TrueType's implied points by halving integers, which doubling makes exact.
    const FT_Outline_Funcs steps{move, line, quadratic, cubic, /*shift=*/1, /*delta=*/0};
    if (FT_Outline_Decompose(&outline, &steps, this) != 0) return {};
    close();
    return std::move(path_);
  }

 private:
  using Vector = const FT_Vector*;

  static OutlineReader& self(void* reader) { return *static_cast<OutlineReader*>(reader); }
  static int move(Vector to, void* reader) {
    self(reader).close();
    self(reader).start_ = self(reader).point(to);
    return 0;
  }
  static int line(Vector to, void* reader) {
    OutlineReader& r = self(reader);
    r.contour().line_to(r.point(to));
    return 0;
  }
  static int quadratic(Vector control, Vector to, void* reader) {
    OutlineReader& r = self(reader);
    r.contour().quadratic_to(r.point(control), r.point(to));
    return 0;
  }
  static int cubic(Vector control1, Vector control2, Vector to, void* reader) {
    OutlineReader& r = self(reader);
    r.contour().cubic_to(r.point(control1), r.point(control2), r.point(to));
    return 0;
  }

  Point point(Vector v) const {
    return Point{static_cast<double>(v->x), static_cast<double>(-v->y)} / halves_per_em_;
  }
  Path& contour() {
    if (contour_.empty()) contour_.move_to(start_);
    return contour_;
  }
  // Fonts mark anchors with contours of one point, which are not ink.
  void close() {
    if (contour_.points().size() > 2) path_.add_path(contour_.close());
    contour_.clear();
  }

  double halves_per_em_;
  Point start_;
  Path contour_;
  Path path_;
};

// Each keeps its first point. FreeType's own reversal may put a cubic's control point there, and
// then cannot decompose the outline.
void reverse_contours(FT_Outline& outline) {
  int first = 0;
  for (const int last : std::span(outline.contours, outline.n_contours)) {
    if (last > first) {
      std::reverse(outline.points + first + 1, outline.points + last + 1);
      std::reverse(outline.tags + first + 1, outline.tags + last + 1);
    }
    first = last + 1;
  }
}

}  // namespace

Path outline_in(FT_GlyphSlotRec& slot, double units_per_em, Synthesis synthesis) {
  if (slot.format != FT_GLYPH_FORMAT_OUTLINE) return {};
  if (synthesis.is_thickened) {
    // FreeType grows the outline up and to the right, and advances are to stay as they are.
    const FT_Pos half = std::lround(units_per_em * kThickeningEms / 2);
    FT_Outline_Embolden(&slot.outline, 2 * half);
    FT_Outline_Translate(&slot.outline, -half, -half);
  }
  // PostScript outlines wind against TrueType's, and would cancel them where two glyphs overlap.
  if ((slot.outline.flags & FT_OUTLINE_REVERSE_FILL) != 0) reverse_contours(slot.outline);
  Path path = OutlineReader(units_per_em).read(slot.outline);
  if (synthesis.is_slanted) path = Path().add_path(path, kSyntheticSlant);
  return path;
}

}  // namespace trapeze::text
