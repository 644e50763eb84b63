// Lines of text. A `Paragraph` breaks them and orders them, and CSS then gives them their heights.

#include "layout.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace trapeze::svg::html {
namespace {

using Piece = Paragraph::Piece;

/// Browsers lay out in 64ths of a pixel, so a line may pass the room that one measured by that
/// much.
constexpr double kLineSlack = 1.0 / 64;

/// The margin, the border and the padding at one end of a span.
double edge_of(const Phrase& phrase) {
  const Side side = phrase.kind == Phrase::Kind::opening ? left : right;
  return phrase.part->inset(side) + phrase.part->margin(side);
}

/// It has a span for each phrase. What is not text is a no-break space of the width that it needs.
Paragraph paragraph_of(const Part& box, double width, bool cuts_words, const auto& atom_width) {
  std::vector<ParagraphSpan> spans;
  for (const Phrase& phrase : box.phrases) {
    const Part& part = *phrase.part;
    if (phrase.kind == Phrase::Kind::text) {
      spans.push_back({phrase.text, part.font, {}, part.options});
    } else if (phrase.kind == Phrase::Kind::atom) {
      // A line may break on either side of it.
      spans.push_back(
          {"\u200B\u00A0\u200B", part.font.with_size(0), {}, {.word_spacing = atom_width(part)}});
    } else {
      spans.push_back({"\u00A0", part.font.with_size(0), {}, {.word_spacing = edge_of(phrase)}});
    }
  }
  spans.front().options.direction =
      box.style.right_to_left ? Direction::right_to_left : Direction::left_to_right;
  return Paragraph(spans, {.width = box.style.white_space.wraps ? width : INFINITY,
                           .align = box.style.text_align == TextAlign::justify ? TextAlign::justify
                                                                               : TextAlign::left,
                           .cuts_words = cuts_words});
}

/// How far something reaches from a baseline.
struct Reach {
  double above = 0;
  double below = 0;

  void include(Reach other, double rise = 0) {
    above = std::max(above, other.above + rise);
    below = std::max(below, other.below - rise);
  }
};

// Browsers round a font's measures, and diagram tools size their labels by the result.
Reach glyph_reach(const FontMetrics& font) {
  return {std::round(font.ascent), std::round(font.descent)};
}

Reach line_reach(const Part& part, const FontMetrics& font) {
  const auto [above, below] = glyph_reach(font);
  const double height =
      part.style.line_height
          ? part.measure(part.style.line_height->length)
          : above + below + std::round(font.line_height - font.ascent - font.descent);
  const double raised = std::floor(above + (height - above - below) / 2);
  return {raised, height - raised};
}

/// Of a part's baseline, above that of its line. `own` is its reach.
double rise_of(const Part& part, Reach own) {
  using enum VerticalAlign::Kind;
  const Part& parent = *part.parent;
  const double base = parent.is_span() ? rise_of(parent, glyph_reach(parent.font.metrics())) : 0;
  switch (part.box.vertical_align.kind) {
    case sub:
      return base - parent.font.size() / 5 - 1;
    case super:
      return base + parent.font.size() / 3 + 1;
    case middle:
      return base + (parent.font.metrics().x_height - own.above + own.below) / 2;
    default:
      return base + part.measure(part.box.vertical_align.rise, part.font.size());
  }
}

double share_on_left(const Style& style) {
  using enum TextAlign;
  const TextAlign align = style.text_align;
  if (align == left || align == center || align == right)
    return align == left ? 0 : align == center ? 0.5 : 1;
  return (align == end) == style.right_to_left ? 0 : 1;
}

/// The fragments of one line, which are placed from its baseline until its height is known.
class LineBox {
 public:
  explicit LineBox(const Part& box) : reach_(line_reach(box, box.font.metrics())) {}

  /// `across` is where the piece lies along the line.
  void add_text(const Part& part, const Piece& piece, double origin, const Rect& across) {
    const double rise = add_spans(&part, across);
    for (const GlyphRun& run : piece.text.runs()) {
      if (!part.style.line_height)
        reach_.include(line_reach(part, run.typeface.metrics(run.size)), rise);
    }
    fragments_.push_back({Fragment::Kind::text,
                          &part,
                          {across.x, -rise, across.width, 0},
                          piece.text,
                          origin - across.x});
  }

  void add_edge(const Phrase& phrase, Rect across) {
    const Part& span = *phrase.part;
    const bool opens = phrase.kind == Phrase::Kind::opening;
    add_spans(span.parent, across);
    across.width -= span.margin(opens ? left : right);
    if (opens) across.x += span.margin(left);
    add_spans(&span, across);
    (opens ? frames_[span_indices_[&span]].has_left : frames_[span_indices_[&span]].has_right) =
        true;
  }

  void add_atom(Block block, const Rect& across) {
    const Part& part = *block.fragment.part;
    add_spans(part.parent, across);
    const double height = block.outer_height();
    const bool shows_baseline = block.last_baseline && !part.style.clips_overflow;
    const double above = shows_baseline ? block.above.width() + *block.last_baseline : height;
    const Reach own{above, height - above};
    const VerticalAlign::Kind align = part.box.vertical_align.kind;
    const double rise = align == VerticalAlign::Kind::top      ? reach_.above - own.above
                        : align == VerticalAlign::Kind::bottom ? own.below - reach_.below
                                                               : rise_of(part, own);
    reach_.include(own, rise);
    block.fragment.rect.x = across.x + part.margin(left);
    block.fragment.rect.y = block.above.width() - above - rise;
    fragments_.push_back(std::move(block.fragment));
  }

  /// Adds the line below what is there.
  void finish(Contents& contents) && {
    const double baseline = contents.height + reach_.above;
    for (std::vector<Fragment>* list : {&frames_, &fragments_}) {
      for (Fragment& fragment : *list) {
        fragment.rect.y += baseline;
        contents.fragments.push_back(std::move(fragment));
      }
    }
    if (!contents.first_baseline) contents.first_baseline = baseline;
    contents.last_baseline = baseline;
    contents.height = baseline + reach_.below;
  }

 private:
  /// Stretches a span and those around it over part of the line, and returns its rise.
  double add_spans(const Part* span, const Rect& across) {
    if (!span->is_span()) return 0;
    add_spans(span->parent, across);
    const auto [known, is_new] = span_indices_.try_emplace(span, frames_.size());
    if (is_new) {
      const FontMetrics font = span->font.metrics();
      const Reach glyphs = glyph_reach(font);
      const double rise = rises_.emplace_back(rise_of(*span, glyphs));
      reach_.include(line_reach(*span, font), rise);
      frames_.push_back(
          {.part = span,
           .rect = {across.x, -rise - glyphs.above - span->inset(top), 0,
                    glyphs.above + glyphs.below + span->inset(top) + span->inset(bottom)},
           .has_left = false,
           .has_right = false});
    }
    Rect& frame = frames_[known->second].rect;
    frame.width = across.right() - frame.x;
    return rises_[known->second];
  }

  Reach reach_;
  std::vector<Fragment> frames_;  // Of the spans, the outer ones first.
  std::vector<double> rises_;     // Of the same.
  std::map<const Part*, std::size_t> span_indices_;
  std::vector<Fragment> fragments_;
};

/// Where a piece lies along its line, without the spaces that hang beyond the end.
Rect extent_in(const Piece& piece, const Rect& line) {
  double from = INFINITY;
  double width = 0;
  for (const GlyphRun& run : piece.text.runs()) {
    for (const Glyph& glyph : run.glyphs) {
      from = std::min(from, piece.origin.x + glyph.position.x);
      width += glyph.advance;
    }
  }
  const auto within = [&](double x) { return std::max(line.x, std::min(x, line.right())); };
  return {within(from), 0, within(from + width) - within(from), 0};
}

}  // namespace

Widths Layout::measure_lines(const Part& part) {
  const double most = paragraph_of(part, INFINITY, false, [&](const Part& atom) {
                        return outer_widths_of(atom).most;
                      }).width();
  if (!part.style.white_space.wraps) return {most, most};
  return {
      paragraph_of(part, 0, false, [&](const Part& atom) { return outer_widths_of(atom).least; })
          .width(),
      most};
}

Contents Layout::set_lines(const Part& part, const Room& room) {
  std::map<const Part*, Block> atoms;
  const bool cuts_words =
      std::ranges::any_of(part.phrases, [](const Phrase& it) { return it.part->style.cuts_words; });
  const Paragraph paragraph =
      paragraph_of(part, room.width + kLineSlack, cuts_words, [&](const Part& atom) {
        const double width = width_in(atom, room.width, true);
        atoms.emplace(&atom, lay_out(atom, width, room));
        return width + atom.margin(left) + atom.margin(right);
      });

  std::span lines = paragraph.lines();
  // A break at the very end starts no line.
  if (part.phrases.back().text.ends_with('\n')) lines = lines.first(lines.size() - 1);
  Contents contents;
  auto piece = paragraph.pieces().begin();
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Rect& box = lines[i].box;
    const double spare = room.width - box.width;
    // A line that is too long runs over at its end.
    const double share = spare >= 0 ? share_on_left(part.style) : part.style.right_to_left ? 1 : 0;
    const double shift = spare * share - box.x;
    LineBox line(part);
    for (; piece != paragraph.pieces().end() && piece->line == i; ++piece) {
      const Phrase& phrase = part.phrases[piece->span];
      Rect across = extent_in(*piece, box);
      across.x += shift;
      if (phrase.kind == Phrase::Kind::text) {
        line.add_text(*phrase.part, *piece, piece->origin.x + shift, across);
      } else if (phrase.kind != Phrase::Kind::atom) {
        line.add_edge(phrase, across);
      } else if (piece->text.utf8().find("\u00A0") != std::string::npos) {
        if (auto atom = atoms.extract(phrase.part)) line.add_atom(std::move(atom.mapped()), across);
      }
    }
    std::move(line).finish(contents);
  }
  return contents;
}

}  // namespace trapeze::svg::html
