#include "color_glyphs.h"

#include "text/ink.h"

namespace trapeze::text {
namespace {

constexpr std::size_t kBitmapsKept = 128;

bool touches(const Rect& rect, const Box& box) {
  return rect.right() > box.left - 1 && rect.x < box.right + 1 && rect.bottom() > box.top - 1 &&
         rect.y < box.bottom + 1;
}

}  // namespace

void ColorGlyphs::draw(Canvas& canvas, const Ink& ink, Point origin) {
  const Transform to_pixels = canvas.transform() * Transform::translation(origin.x, origin.y);
  for (const InkRun& run : ink.runs) {
    for (const InkGlyph& mark : run.colored) {
      const Transform placed = to_pixels * run.place(mark);
      if (!placed.is_finite()) continue;
      if (!touches(placed.map_bounds(mark.art->bounds), canvas.clip_bounds())) continue;
      canvas.save();
      canvas.set_transform(placed);
      canvas.set_stripes(Stripes::none);
      mark.art->has_bitmap ? draw_bitmap(canvas, *run.face, mark) : draw_layers(canvas, mark);
      canvas.restore();
    }
  }
}

void ColorGlyphs::draw_bitmap(Canvas& canvas, const Face& face, const InkGlyph& mark) {
  const std::pair key{face.serial(), mark.glyph};
  if (!bitmaps_.contains(key)) {
    if (bitmaps_.size() == kBitmapsKept) bitmaps_.clear();
    const std::optional<Image> image = face.bitmap(mark.glyph);
    bitmaps_[key] = image ? std::optional(Surface(canvas.target().device(), *image)) : std::nullopt;
  }
  const std::optional<Surface>& bitmap = bitmaps_[key];
  if (!bitmap) return;
  const Rect& box = mark.art->bounds;
  const Transform fit{box.width / bitmap->size().width,   0,     0,
                      box.height / bitmap->size().height, box.x, box.y};
  canvas.set_source(
      Source(*bitmap).extended(Extend::pad).with_quality(Quality::best).transformed(fit));
  canvas.fill(Path().add_rect(box));
}

void ColorGlyphs::draw_layers(Canvas& canvas, const InkGlyph& mark) {
  for (const ColorLayer& layer : mark.art->layers) {
    canvas.save();
    if (layer.color) canvas.set_source(*layer.color);
    canvas.fill(layer.outline);
    canvas.restore();
  }
}

}  // namespace trapeze::text
