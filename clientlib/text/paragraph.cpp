// Stacks and aligns the lines of a paragraph.

#include <trapeze/paragraph.h>

#include "paragraph_layout.h"
#include "wrapping.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace trapeze {
namespace {

constexpr std::size_t kMostLines = 1 << 20;
constexpr std::size_t kLongestEllipsis = 256;

void check_paragraph(std::span<const ParagraphSpan> spans, const ParagraphOptions& options) {
  if (spans.empty()) throw Error("a paragraph needs a span, even an empty one, for its font");
  if (spans.front().options.writing != Writing::horizontal)
    throw Error("a paragraph's writing must be horizontal");
  if (!(options.width >= 0))
    throw Error(fmt::format("a paragraph's width must be zero or more, not {}", options.width));
  if (options.align > TextAlign::justify) throw Error("there is no such alignment");
  for (const auto& [name, value] : {std::pair("line spacing", options.line_spacing),
                                    std::pair("tab width", options.tab_width)}) {
    if (!(value >= 0 && value <= 1e12))
      throw Error(fmt::format("a paragraph's {} must be from 0 to 1e12, not {}", name, value));
  }
  if (options.ellipsis.size() > kLongestEllipsis) {
    throw Error(ErrorKind::quota,
                fmt::format("an ellipsis is past the limit of {} bytes", kLongestEllipsis));
  }
}

/// How far a line reaches from its baseline.
struct LineExtent {
  double above = 0;
  double below = 0;

  void include(const FontMetrics& font) {
    const double half_gap = (font.line_height - font.ascent - font.descent) / 2;
    above = std::max(above, font.ascent + half_gap);
    below = std::max(below, font.descent + half_gap);
  }
};

LineExtent extent_of(const text::LineSetter& setter, const text::SetLine& line) {
  const std::span spans = setter.characters().spans;
  LineExtent extent;
  if (line.items.empty()) extent.include(spans[setter.span_of(line.begin)].font.metrics());
  for (const text::Item& item : line.items) {
    const Font& font = spans[item.span].font;
    extent.include(font.metrics());
    if (*item.typeface != font.typeface()) extent.include(item.typeface->metrics(font.size()));
  }
  return extent;
}

/// A text of runs, with just the bytes that their items cover.
Text text_of(const text::Characters& characters, std::span<const text::Item> items,
             std::span<GlyphRun> runs) {
  std::uint32_t begin = characters.offsets.back();
  std::uint32_t end = 0;
  for (const text::Item& item : items) {
    begin = std::min(begin, characters.offsets[item.start]);
    end = std::max(end, characters.offsets[item.start + item.length]);
  }
  for (GlyphRun& run : runs) {
    for (Glyph& glyph : run.glyphs) glyph.cluster -= begin;
  }
  return Text(std::vector(std::move_iterator(runs.begin()), std::move_iterator(runs.end())),
              characters.utf8.substr(begin, end - begin));
}

/// The share of the spare room that lies left of a line.
double share_on_left(TextAlign align, bool right_to_left) {
  if (align == TextAlign::left) return 0;
  if (align == TextAlign::center) return 0.5;
  if (align == TextAlign::right) return 1;
  return (align == TextAlign::end) == right_to_left ? 0 : 1;
}

}  // namespace

Paragraph::Layout::Layout(const text::Characters& characters, std::span<const ParagraphSpan> spans,
                          const ParagraphOptions& options)
    : utf8(characters.utf8), boundaries(characters) {
  text::LineSetter setter(characters, boundaries, options.tab_width);
  const std::span graphemes = setter.graphemes();
  const std::size_t text_end = graphemes.size() - 1;
  for (std::size_t begin = 0, limit = 0; begin <= text_end;) {
    limit = std::max(limit, begin);
    while (!graphemes[limit].ends_line()) ++limit;
    text::SetLine line = wrap_line(setter, begin, limit, options.width, options.cuts_words);
    const bool wraps = line.end < limit;
    const std::size_t next = wraps ? line.end : limit + 1;
    const bool is_last = lines.size() + 1 == options.max_lines;
    is_truncated = is_last && next < text_end;
    if (is_truncated && !options.ellipsis.empty()) {
      const std::size_t style = std::max(line.end, begin + 1) - 1;
      line = elide_line(setter, begin, limit, options.width,
                        suffix_like(setter, style, options.ellipsis, false));
    } else if (wraps && options.align == TextAlign::justify) {
      setter.justify(line, options.width);
    }
    add_line(setter, std::move(line), wraps, spans, options);
    if (is_last) break;
    begin = next;
  }
  align(options);
}

void Paragraph::Layout::add_line(const text::LineSetter& setter, text::SetLine line, bool wraps,
                                 std::span<const ParagraphSpan> spans,
                                 const ParagraphOptions& options) {
  if (lines.size() == kMostLines) {
    throw Error(ErrorKind::quota,
                fmt::format("a paragraph has more than the limit of {} lines", kMostLines));
  }
  const auto [above, below] = extent_of(setter, line);
  const double top = lines.empty() ? 0 : lines.back().box.bottom();
  const double height = (above + below) * options.line_spacing;
  const double baseline = top + above + (height - (above + below)) / 2;
  // Spaces before a line break count as far as they fit, so that typing one moves the caret.
  const double whole = line.width + line.hanging;
  const double length = wraps ? line.width : std::max(line.width, std::min(whole, options.width));

  std::vector<text::Cell>& row = cells.emplace_back();
  row.reserve(line.end - line.begin);
  const std::span items = line.items;
  double x = line.right_to_left ? length - whole : 0;
  for (std::size_t first = 0, i = 0; i < items.size(); ++i) {
    const text::Item& item = items[i];
    const std::optional<Color>& color = spans[item.span].color;
    if (item.length == 0 && line.suffix) {
      pieces.push_back({line.suffix->text, {x, baseline}, color, item.span, lines.size()});
      x += line.suffix->text.advance();
      first = i + 1;
      continue;
    }
    setter.add_cells(item, line.runs[i], x, row);
    for (Glyph& glyph : line.runs[i].glyphs) {
      glyph.position.x += x;
      x += glyph.advance;
    }
    const std::size_t end = i + 1;
    if (end < items.size() && items[end].span == item.span && items[end].length > 0) continue;
    pieces.push_back({text_of(setter.characters(), items.subspan(first, end - first),
                              std::span(line.runs).subspan(first, end - first)),
                      {0, baseline},
                      color,
                      item.span,
                      lines.size()});
    first = end;
  }
  lines.push_back({{offset_of(line.begin), offset_of(line.end)},
                   {0, top, length, height},
                   baseline,
                   line.right_to_left});
  width = std::max(width, length);
}

void Paragraph::Layout::align(const ParagraphOptions& options) {
  const double room = std::isfinite(options.width) ? options.width : width;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    Rect& box = lines[i].box;
    box.x = (room - box.width) * share_on_left(options.align, lines[i].right_to_left);
    // Hanging spaces pile up at the edge, where a caret among them stays in view.
    const auto placed = [&](double x) {
      return std::clamp(box.x + x, std::min(0.0, box.x), std::max(room, box.right()));
    };
    for (text::Cell& cell : cells[i]) {
      cell.left = placed(cell.left);
      cell.right = placed(cell.right);
    }
  }
  for (Piece& piece : pieces) piece.origin.x += lines[piece.line].box.x;
}

Paragraph::Paragraph(std::string utf8, const Font& font, const ParagraphOptions& options,
                     const TextOptions& text_options)
    : Paragraph(std::array{ParagraphSpan{std::move(utf8), font, {}, text_options}}, options) {}

Paragraph::Paragraph(std::span<const ParagraphSpan> spans, const ParagraphOptions& options) {
  check_paragraph(spans, options);
  std::vector<TextSpan> plain;
  plain.reserve(spans.size());
  for (const ParagraphSpan& span : spans) {
    plain.push_back({span.utf8, span.font, span.options});
    plain.back().options.writing = Writing::horizontal;
  }
  text::Characters characters(plain);
  // A `Text` hides these, and letters would join across them. Here they break lines.
  for (std::size_t i = 0; i < characters.codes.size(); ++i) {
    if (std::u32string_view(U"\r\v\f\x85").find(characters.codes[i]) != std::u32string_view::npos)
      characters.shown[i] = '\n';
  }
  layout_ = std::make_shared<const Layout>(characters, spans, options);
}

const std::string& Paragraph::utf8() const {
  return layout_->utf8;
}

double Paragraph::width() const {
  return layout_->width;
}

double Paragraph::height() const {
  return layout_->lines.back().box.bottom();
}

std::span<const Paragraph::Line> Paragraph::lines() const {
  return layout_->lines;
}

bool Paragraph::is_truncated() const {
  return layout_->is_truncated;
}

std::span<const Paragraph::Piece> Paragraph::pieces() const {
  return layout_->pieces;
}

}  // namespace trapeze
