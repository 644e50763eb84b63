#include "color_glyphs.h"

#include "text/ink.h"

#include <values/match.h>

namespace trapeze::text {
namespace {

constexpr std::size_t kBitmapsKept = 128;

bool touches(const Rect& rect, const Box& box) {
  return rect.right() > box.left - 1 && rect.x < box.right + 1 && rect.bottom() > box.top - 1 &&
         rect.y < box.bottom + 1;
}

Source source_of(const GlyphGradient& gradient, const Source& text_source) {
  const auto* plain = std::get_if<Premultiplied>(&text_source.operand().content);
  const Color text_color = plain != nullptr ? unpremultiply(*plain) : Color{};
  std::vector<Stop> stops;
  stops.reserve(gradient.steps.size());
  for (const auto& [offset, shade] : gradient.steps)
    stops.push_back({offset, shade.color.value_or(text_color).faded(shade.opacity)});
  return match(
             gradient.geometry,
             [&](const LinearGradient& it) { return Source::linear(it.start, it.end, stops); },
             [&](const RadialGradient& it) { return Source::radial(it.start, it.end, stops); },
             [&](const SweepGradient& it) { return Source::sweep(it.center, stops); })
      .extended(gradient.extend)
      .transformed(gradient.transform);
}

/// `bounds` holds all that the glyph paints.
void draw_layer(Canvas& canvas, const ColorLayer& layer, const Rect& bounds) {
  const Canvas::Scope restores = canvas.scope();
  if (layer.op) {
    canvas.set_operator(*layer.op);
    canvas.begin_group(bounds);
  }
  const auto fill = [&](double opacity) {
    layer.outline ? canvas.fill(*layer.outline, FillRule::nonzero, opacity) : canvas.paint(opacity);
  };
  match(
      layer.content,
      [&](const ColorLayer::Stack& stack) {
        if (layer.outline) canvas.clip(*layer.outline);
        for (const ColorLayer& inner : stack) draw_layer(canvas, inner, bounds);
      },
      [&](const GlyphColor& shade) {
        if (shade.color) canvas.set_source(*shade.color);
        fill(shade.opacity);
      },
      [&](const GlyphGradient& gradient) {
        canvas.set_source(source_of(gradient, canvas.source()));
        fill(1);
      });
  if (layer.op) canvas.end_group();
}

void draw_layers(Canvas& canvas, const GlyphArt& art) {
  if (for_each_outline(art.layers, [](const Path&) {})) canvas.clip(Path().add_rect(art.bounds));
  for (const ColorLayer& layer : art.layers) draw_layer(canvas, layer, art.bounds);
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
      mark.art->has_bitmap ? draw_bitmap(canvas, *run.face, mark) : draw_layers(canvas, *mark.art);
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

}  // namespace trapeze::text
