#pragma once

#include <trapeze/canvas.h>

#include <map>
#include <optional>

namespace trapeze::text {

class Face;
struct Ink;
struct InkGlyph;

/// Draws the glyphs that bring their own colours, and keeps recent bitmaps on the device.
class ColorGlyphs {
 public:
  /// Draws the coloured marks of `ink` one by one, with the canvas's operator.
  void draw(Canvas& canvas, const Ink& ink, Point origin);

 private:
  /// It draws in the coordinates of the mark's art.
  void draw_bitmap(Canvas& canvas, const Face& face, const InkGlyph& mark);

  /// By the face's serial number and the glyph. A damaged bitmap has no surface.
  std::map<std::pair<std::uint64_t, std::uint32_t>, std::optional<Surface>> bitmaps_;
};

}  // namespace trapeze::text
