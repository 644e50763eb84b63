#include <trapeze/text.h>

#include "ink.h"
#include "shaping.h"

#include <trapeze/error.h>

#include <array>
#include <cmath>

namespace trapeze {
namespace {

std::vector<GlyphRun> checked(std::vector<GlyphRun> runs) {
  for (const GlyphRun& run : runs) {
    if (!(run.glyph_transform * Transform::scaling(run.size, run.size)).is_finite()) {
      throw Error("the size and the transform of glyphs must be finite");
    }
    text::check_size_limit(run.size);
    for (const Glyph& glyph : run.glyphs) {
      if (!std::isfinite(glyph.position.x + glyph.position.y + glyph.advance)) {
        throw Error("the position and the advance of a glyph must be finite");
      }
    }
  }
  return runs;
}

}  // namespace

struct Text::Layout {
  Layout(std::vector<GlyphRun> glyph_runs, std::string string)
      : utf8(std::move(string)), runs(checked(std::move(glyph_runs))), ink(runs) {}

  std::string utf8;
  std::vector<GlyphRun> runs;
  text::Ink ink;
  double advance = 0;
};

Text::Text(std::string utf8, const Font& font, const TextOptions& options)
    : Text(std::array{TextSpan{std::move(utf8), font, options}}) {}

Text::Text(std::span<const TextSpan> spans) {
  text::Paragraphs shaped = text::shape(spans);
  auto layout = std::make_shared<Layout>(std::move(shaped.runs), std::move(shaped.utf8));
  layout->advance = shaped.length;
  layout_ = std::move(layout);
}

Text::Text(std::vector<GlyphRun> runs, std::string utf8) {
  auto layout = std::make_shared<Layout>(std::move(runs), std::move(utf8));
  for (const GlyphRun& run : layout->runs) {
    for (const Glyph& glyph : run.glyphs) {
      layout->advance = std::max(layout->advance, glyph.position.x + glyph.advance);
    }
  }
  layout_ = std::move(layout);
}

const std::string& Text::utf8() const {
  return layout_->utf8;
}

std::span<const GlyphRun> Text::runs() const {
  return layout_->runs;
}

double Text::advance() const {
  return layout_->advance;
}

Rect Text::bounds() const {
  return layout_->ink.bounds;
}

Path Text::path(Point origin) const {
  const Transform shift = Transform::translation(origin.x, origin.y);
  Path path;
  for (const text::InkRun& run : layout_->ink.runs) {
    for (const text::InkGlyph& mark : run.plain) {
      path.add_path(mark.art->outline, shift * run.place(mark));
    }
    for (const text::InkGlyph& mark : run.colored) {
      text::for_each_outline(mark.art->layers, [&](const Path& outline) {
        path.add_path(outline, shift * run.place(mark));
      });
    }
  }
  return path;
}

const text::Ink& text::Ink::of(const Text& text) {
  return text.layout_->ink;
}

}  // namespace trapeze
