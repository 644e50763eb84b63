#include "ink.h"

namespace trapeze::text {

Ink::Ink(std::span<const GlyphRun> glyph_runs) {
  for (const GlyphRun& source : glyph_runs) {
    InkRun run{&Face::of(source.typeface),
               source.glyph_transform * Transform::scaling(source.size, source.size)};
    if (run.from_em.determinant() == 0) continue;
    const bool is_upright = run.from_em.xy == 0 && run.from_em.yx == 0;
    for (const Glyph& glyph : source.glyphs) {
      const GlyphArt& art = run.face->art(glyph.index);
      if (art.bounds.width == 0 || art.bounds.height == 0) continue;
      const InkGlyph mark{glyph.position, glyph.index, &art};
      if (art.is_colored()) {
        run.colored.push_back(mark);
        has_color = true;
      } else {
        run.plain.push_back(mark);
        run.glyph_bounds = hull(run.glyph_bounds, art.bounds);
      }
      bounds = hull(bounds, is_upright || art.is_colored() ? run.place(mark).map_bounds(art.bounds)
                                                           : art.outline.bounds(run.place(mark)));
    }
    if (!run.plain.empty() || !run.colored.empty()) runs.push_back(std::move(run));
  }
}

}  // namespace trapeze::text
