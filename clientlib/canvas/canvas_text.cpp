#include "canvas_state.h"
#include "color_glyphs.h"
#include "devices/recorder.h"
#include "glyph_cache.h"
#include "paint/aligned.h"

#include <trapeze/error.h>
#include <trapeze/paragraph.h>

namespace trapeze {
namespace {

Rect with_soft_edges(const Rect& ink, Hinting hinting) {
  const double margin = text::glyph_margin(hinting);
  return {ink.x - margin, ink.y - margin, ink.width + 2 * margin, ink.height + 2 * margin};
}

/// Begins a group that holds `ink`, which is in the target's pixels, with its soft edges.
void begin_group_around(Canvas& canvas, const Rect& ink) {
  const Transform transform = canvas.transform();
  const Rect padded = with_soft_edges(ink, canvas.hinting());
  canvas.set_transform({});
  canvas.begin_group(std::isfinite(padded.right() + padded.bottom()) ? std::optional(padded)
                                                                     : std::nullopt);
  canvas.set_transform(transform);
}

}  // namespace

void Canvas::fill_text(std::string utf8, Point origin, const Font& font) {
  fill(Text(std::move(utf8), font), origin);
}

void Canvas::fill(const Text& text, Point origin, double opacity) {
  check_opacity(opacity);
  State& state = impl_->state;
  const Transform to_pixels = state.transform * Transform::translation(origin.x, origin.y);
  if (!to_pixels.is_finite()) throw Error("the position of a text must be finite");

  const text::Ink& ink = text::Ink::of(text);
  const auto draw_plain = [&](double share) {
    const OriginalScope from(impl_->recorder, [&] { return PlacedText{text, to_pixels}; });
    const text::Rendering rendering{{to_pixels, state.flatness, state.clip.box},
                                    state.depth(),
                                    state.stripes,
                                    impl_->recorder != nullptr ? Hinting::none : state.hinting};
    impl_->draw(state.source.operand(), text::GlyphCache::of(impl_->device).cover(ink, rendering),
                share);
  };
  if (!ink.has_color) return draw_plain(opacity);

  // An operator that changes pixels beyond a shape must meet all the glyphs at once. Under the
  // others the plain glyphs go straight to the target, where LCD stripes work.
  const Operator op = state.op;
  const bool blends_by_coverage = state.blends_by_coverage();
  const bool is_bounded = blends_by_coverage || op == Operator::over;
  if (is_bounded) draw_plain(opacity);
  const Scope restores = scope();
  begin_group_around(*this, to_pixels.map_bounds(ink.bounds));
  if (!is_bounded) draw_plain(1);
  impl_->color_glyphs.draw(*this, ink, origin);
  const Source layer = impl_->leave_group();
  const Box visible = visible_box(layer, clip_bounds());
  if (state.operations) {
    // A formula meets the glyphs where they have alpha.
    clip(layer.transformed(state.transform.inverse().value_or(Transform{})));
  } else if (blends_by_coverage) {
    // Its alpha is its coverage: the target loses that share, and for `src` gains the colours.
    state.op = Operator::out_reverse;
    impl_->paint(layer.operand(), visible, opacity);
    state.op = Operator::add;
  }
  if (op != Operator::clear) impl_->paint(layer.operand(), visible, opacity);
}

void Canvas::fill_paragraph(const Paragraph& paragraph, Point corner, double opacity) {
  check_opacity(opacity);
  const Transform to_pixels = transform() * Transform::translation(corner.x, corner.y);
  if (!to_pixels.is_finite()) throw Error("the position of a paragraph must be finite");

  const auto draw_pieces = [&](double share) {
    const Scope restores = scope();
    const Source own = impl_->state.source;
    const Rect view = rect_of(clip_bounds());
    for (const auto& [text, origin, color, span, line] : paragraph.pieces()) {
      const Transform placed = to_pixels * Transform::translation(origin.x, origin.y);
      const Rect ink = with_soft_edges(placed.map_bounds(text.bounds()), hinting());
      if (ink.bottom() < view.y || ink.y > view.bottom()) continue;
      impl_->state.source = color ? Source(*color) : own;
      fill(text, corner + origin, share);
    }
  };
  // An operator that changes pixels beyond a shape would have each piece erase the others.
  if (impl_->state.blends_by_coverage() || describe(op()).is_bounded()) return draw_pieces(opacity);
  group(opacity, [&] { draw_pieces(1); });
}

}  // namespace trapeze
