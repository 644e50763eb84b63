#include "canvas_state.h"
#include "color_glyphs.h"
#include "devices/recorder.h"
#include "glyph_cache.h"
#include "paint/aligned.h"

#include <trapeze/error.h>

namespace trapeze {
namespace {

/// Begins a group that holds `ink`, which is in the target's pixels, with its soft edges.
void begin_group_around(Canvas& canvas, const Rect& ink) {
  const Transform transform = canvas.transform();
  const Rect padded{ink.x - 2, ink.y - 2, ink.width + 4, ink.height + 4};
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
    const text::Rendering rendering{
        {to_pixels, state.flatness, state.clip.box}, state.depth(), state.stripes};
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

}  // namespace trapeze
