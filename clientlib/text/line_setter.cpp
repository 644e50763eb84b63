#include "line_setter.h"

#include <algorithm>
#include <cmath>

namespace trapeze::text {
namespace {

Item part_of(Item item, std::size_t first, std::size_t last) {
  last = std::min(last, item.start + item.length);
  item.start = std::max(first, item.start);
  item.length = last - item.start;
  return item;
}

}  // namespace

LineSetter::LineSetter(const Characters& characters, const Boundaries& boundaries, double tab_width)
    : characters_(characters),
      boundaries_(boundaries),
      tab_width_(tab_width),
      shaper_(characters),
      widths_(graphemes().size()) {
  if (tab_width == 0 && characters.codes.find('\t') != std::u32string::npos)
    tab_width_ = 8 * Text(" ", characters.spans.front().font).advance();
  for (std::size_t begin = 0, end = 0; end < graphemes().size(); ++end) {
    if (graphemes()[end].kind != Grapheme::Kind::paragraph_break) continue;
    itemize_paragraph(begin, end);
    begin = end + 1;
  }
  std::vector<Cell> cells;
  for (const Item& item : items_) {
    shaper_.add(item);
    cells.clear();
    add_cells(item, shaper_.take_runs().front(), 0, cells);
    for (const Cell& cell : cells) widths_[cell.grapheme] += cell.right - cell.left;
  }
}

void LineSetter::itemize_paragraph(std::size_t begin, std::size_t end) {
  const std::u32string_view codes = characters_.codes;
  const std::size_t first = graphemes()[begin].start;
  Embedding embedding = resolve_embedding(codes.substr(first, graphemes()[end].start - first),
                                          characters_.spans.front().options.direction);
  right_to_left_.resize(end + 1, embedding.right_to_left);
  // With one level throughout, a grapheme stays in one piece on its line.
  for (std::size_t i = begin; i < end; ++i) {
    const auto own = embedding.levels.begin() + (graphemes()[i].start - first);
    std::fill_n(own + 1, graphemes()[i + 1].start - graphemes()[i].start - 1, *own);
  }
  for (const Item& item : itemize(characters_, first, embedding.levels)) {
    const std::u32string_view through = codes.substr(0, item.start + item.length);
    for (std::size_t start = item.start; start < through.size();) {
      const std::size_t tab = through.find('\t', start);
      items_.push_back(part_of(item, start, tab == start ? start + 1 : tab));
      start += items_.back().length;
    }
  }
}

std::uint32_t LineSetter::span_of(std::size_t grapheme) const {
  const std::size_t start = graphemes()[grapheme].start;
  const auto last = static_cast<std::uint32_t>(characters_.spans.size() - 1);
  return start < characters_.owners.size() ? characters_.owners[start] : last;
}

bool LineSetter::is_tab(const Item& item) const {
  return item.length == 1 && characters_.codes[item.start] == '\t';
}

double LineSetter::next_tab_stop(double x) const {
  // A pen that is a rounding error short of a stop is on it.
  const double stops = std::floor(x / tab_width_ + 1e-9) + 1;
  return std::isfinite(stops) ? stops * tab_width_ : x;
}

double LineSetter::estimate(double x, std::size_t grapheme) const {
  return graphemes()[grapheme].kind == Grapheme::Kind::tab ? next_tab_stop(x)
                                                           : x + widths_[grapheme];
}

void LineSetter::add_items(std::size_t first, std::size_t last, std::vector<Item>& items) const {
  if (first == last) return;
  auto item = std::ranges::upper_bound(items_, first, {}, &Item::start) - 1;
  for (; item != items_.end() && item->start < last; ++item)
    items.push_back(part_of(*item, first, last));
}

SetLine LineSetter::set(std::size_t begin, std::size_t end, std::optional<Suffix> suffix) {
  std::size_t spaces = end;
  while (spaces > begin && graphemes()[spaces - 1].hangs()) --spaces;
  SetLine line{begin, suffix ? spaces : end, graphemes()[spaces].start, right_to_left_[begin],
               std::move(suffix)};
  std::vector<Item>& items = line.items;
  const int base_level = line.right_to_left ? 1 : 0;
  add_items(graphemes()[begin].start, line.hanging_start, items);
  if (line.suffix) {
    const bool ends_word = line.suffix->ends_word && !items.empty();
    items.push_back({.level = ends_word ? items.back().level : base_level,
                     .typeface = &characters_.spans[line.suffix->span].font.typeface(),
                     .span = line.suffix->span});
  }
  // Rule L1 of the bidirectional algorithm: spaces at the end of a line take its direction.
  const std::size_t inside = items.size();
  add_items(line.hanging_start, graphemes()[line.end].start, items);
  for (Item& item : std::span(items).subspan(inside)) item.level = base_level;
  reorder(items);
  shape(line);
  measure(line);
  return line;
}

void LineSetter::shape(SetLine& line) {
  bool hung = false;
  for (const Item& item : line.items) {
    if (item.length == 0) continue;
    const bool hangs = item.start >= line.hanging_start;
    if (std::exchange(hung, hangs) != hangs) shaper_.move_to(shaper_.pen());
    shaper_.add(item);
  }
  line.runs = shaper_.take_runs();
  double pen = 0;
  for (GlyphRun& run : line.runs) {
    for (Glyph& glyph : run.glyphs) {
      glyph.position.x -= pen;
      pen += glyph.advance;
    }
  }
  if (!line.suffix) return;
  const auto item = std::ranges::find(line.items, std::size_t{0}, &Item::length);
  line.runs.insert(line.runs.begin() + (item - line.items.begin()),
                   GlyphRun{*item->typeface, 0, {{.advance = line.suffix->text.advance()}}});
}

// Tab stops count from the side where the line starts, so this goes in the line's direction.
void LineSetter::measure(SetLine& line) const {
  double x = 0;
  for (std::size_t step = 0; step < line.items.size(); ++step) {
    const std::size_t i = line.right_to_left ? line.items.size() - 1 - step : step;
    const Item& item = line.items[i];
    for (Glyph& glyph : line.runs[i].glyphs) {
      if (is_tab(item)) glyph.advance = next_tab_stop(x) - x;
      x += glyph.advance;
    }
    if (item.length == 0 || item.start < line.hanging_start) line.width = x;
  }
  line.hanging = x - line.width;
}

void LineSetter::justify(SetLine& line, double width) const {
  std::vector<Glyph*> spaces;
  for (std::size_t i = 0; i < line.items.size(); ++i) {
    const Item& item = line.items[i];
    if (item.length == 0 || item.start >= line.hanging_start) continue;
    if (is_tab(item)) return;
    for (Glyph& glyph : line.runs[i].glyphs) {
      if (graphemes()[boundaries_.grapheme_at(glyph.cluster)].hangs()) spaces.push_back(&glyph);
    }
  }
  if (spaces.empty() || line.width >= width) return;
  for (Glyph* space : spaces)
    space->advance += (width - line.width) / static_cast<double>(spaces.size());
  line.width = width;
}

void LineSetter::add_cells(const Item& item, const GlyphRun& run, double x,
                           std::vector<Cell>& cells) const {
  const bool backwards = item.right_to_left();
  const std::size_t item_end = characters_.offsets[item.start + item.length];
  const std::span glyphs = run.glyphs;
  for (std::size_t i = 0, next = 0; i < glyphs.size(); i = next) {
    // HarfBuzz keeps clusters in order, so each ends where a neighbour starts.
    double width = 0;
    while (next < glyphs.size() && glyphs[next].cluster == glyphs[i].cluster)
      width += glyphs[next++].advance;
    const bool is_last = backwards ? i == 0 : next == glyphs.size();
    const std::size_t end = is_last ? item_end : glyphs[backwards ? i - 1 : next].cluster;
    const std::size_t first = boundaries_.grapheme_at(glyphs[i].cluster);
    const std::size_t last = std::max(first, boundaries_.grapheme_at(end - 1));
    const double share = width / static_cast<double>(last - first + 1);
    for (std::size_t k = 0; k <= last - first; ++k) {
      const auto grapheme = static_cast<std::uint32_t>(backwards ? last - k : first + k);
      if (cells.empty() || cells.back().grapheme != grapheme)
        cells.push_back({grapheme, backwards, x, x});
      cells.back().right = x += share;
    }
  }
}

}  // namespace trapeze::text
