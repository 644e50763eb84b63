// Between offsets in a paragraph's text and places on its lines.
//
// A line is a row of cells, and a caret stops at their edges. Moving and hitting count stops rather
// than compare coordinates, so cells of no width and changes of direction need no special care.

#include "paragraph_layout.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace trapeze {

std::size_t Paragraph::Layout::grapheme_at(std::size_t offset) const {
  if (offset > utf8.size())
    throw Error(
        fmt::format("offset {} is past the end of a text of {} bytes", offset, utf8.size()));
  return boundaries.grapheme_at(offset);
}

Paragraph::Layout::Stop Paragraph::Layout::stop_of(TextPosition position) const {
  const std::size_t offset =
      std::min(offset_of(grapheme_at(position.offset)), lines.back().range.end);
  const auto start_of = [](const Line& line) { return line.range.begin; };
  std::size_t line = std::ranges::upper_bound(lines, offset, {}, start_of) - lines.begin() - 1;
  const bool is_upstream = position.affinity == Affinity::upstream;
  if (is_upstream && line > 0 && lines[line - 1].range.end == offset) --line;

  const TextRange range = lines[line].range;
  const bool trails = offset == range.end || (is_upstream && offset > range.begin);
  const std::size_t grapheme = grapheme_at(offset) - (trails ? 1 : 0);
  const std::vector<text::Cell>& row = cells[line];
  const auto cell = std::ranges::find(row, grapheme, &text::Cell::grapheme);
  if (cell == row.end()) return {line, 0};
  const std::size_t index = cell - row.begin();
  return {line, trails == cell->right_to_left ? index : index + 1};
}

// Two cells meet at a stop. The position stays with the one that it came from, if there is one.
TextPosition Paragraph::Layout::position_of(Stop stop, bool from_left) const {
  const std::vector<text::Cell>& row = cells[stop.line];
  if (row.empty()) return {lines[stop.line].range.begin};
  const bool is_on_left = stop.index == row.size() || (from_left && stop.index > 0);
  const text::Cell& cell = row[is_on_left ? stop.index - 1 : stop.index];
  const bool trails = is_on_left != cell.right_to_left;
  const std::size_t offset = offset_of(cell.grapheme + (trails ? 1 : 0));
  return {offset, trails && stop_of({offset}) != stop ? Affinity::upstream : Affinity::downstream};
}

TextPosition Paragraph::Layout::step(TextPosition position, bool rightwards) const {
  const auto [line, index] = stop_of(position);
  if (rightwards ? index < cells[line].size() : index > 0)
    return position_of({line, rightwards ? index + 1 : index - 1}, rightwards);
  const bool onwards = rightwards != lines[line].right_to_left;
  if (onwards ? line + 1 == lines.size() : line == 0) return position;
  const std::size_t other = onwards ? line + 1 : line - 1;
  const bool enters_at_left = onwards != lines[other].right_to_left;
  return position_of({other, enters_at_left ? 0 : cells[other].size()}, enters_at_left);
}

std::size_t Paragraph::line_of(TextPosition position) const {
  return layout_->stop_of(position).line;
}

Rect Paragraph::caret(TextPosition position) const {
  const auto [line, index] = layout_->stop_of(position);
  const std::vector<text::Cell>& row = layout_->cells[line];
  const Rect& box = layout_->lines[line].box;
  const double x = row.empty() ? box.x : index == 0 ? row.front().left : row[index - 1].right;
  return {x, box.y, 0, box.height};
}

TextPosition Paragraph::position_at(Point point) const {
  if (std::isnan(point.x) || std::isnan(point.y)) throw Error("a point must not be NaN");
  const auto is_above = [&](const Line& line) { return line.box.bottom() <= point.y; };
  const std::span all = lines();
  const std::size_t line = std::partition_point(all.begin(), all.end() - 1, is_above) - all.begin();
  const std::vector<text::Cell>& row = layout_->cells[line];
  const auto next = std::ranges::find_if(
      row, [&](const text::Cell& cell) { return point.x < (cell.left + cell.right) / 2; });
  const std::size_t index = next - row.begin();
  return layout_->position_of({line, index}, next == row.end() || point.x < next->left);
}

std::vector<Rect> Paragraph::selection(TextRange range) const {
  const std::size_t first = layout_->grapheme_at(std::min(range.begin, range.end));
  const std::size_t last = layout_->grapheme_at(std::max(range.begin, range.end));
  const auto is_selected = [&](const text::Cell& cell) {
    return first <= cell.grapheme && cell.grapheme < last;
  };
  std::vector<Rect> rects;
  const std::size_t last_line = line_of({layout_->offset_of(last)});
  for (std::size_t line = line_of({layout_->offset_of(first)}); line <= last_line; ++line) {
    const std::vector<text::Cell>& row = layout_->cells[line];
    const Rect& box = layout_->lines[line].box;
    for (auto end = row.begin(); end != row.end();) {
      const auto begin = std::find_if(end, row.end(), is_selected);
      end = std::find_if_not(begin, row.end(), is_selected);
      if (begin != end && end[-1].right > begin->left)
        rects.push_back({begin->left, box.y, end[-1].right - begin->left, box.height});
    }
  }
  return rects;
}

TextPosition Paragraph::left_of(TextPosition position) const {
  return layout_->step(position, false);
}

TextPosition Paragraph::right_of(TextPosition position) const {
  return layout_->step(position, true);
}

std::size_t Paragraph::next_grapheme(std::size_t offset) const {
  const std::size_t grapheme = layout_->grapheme_at(offset);
  return offset == utf8().size() ? offset : layout_->offset_of(grapheme + 1);
}

std::size_t Paragraph::previous_grapheme(std::size_t offset) const {
  const std::size_t grapheme = layout_->grapheme_at(offset);
  const bool is_boundary = offset > 0 && offset == layout_->offset_of(grapheme);
  return layout_->offset_of(is_boundary ? grapheme - 1 : grapheme);
}

std::size_t Paragraph::next_word(std::size_t offset) const {
  offset = layout_->offset_of(layout_->grapheme_at(offset));
  const std::span words = layout_->boundaries.words;
  const auto word = std::ranges::upper_bound(words, offset, {}, &TextRange::end);
  return word == words.end() ? utf8().size() : word->end;
}

std::size_t Paragraph::previous_word(std::size_t offset) const {
  offset = layout_->offset_of(layout_->grapheme_at(offset));
  const std::span words = layout_->boundaries.words;
  const auto word = std::ranges::lower_bound(words, offset, {}, &TextRange::begin);
  return word == words.begin() ? 0 : word[-1].begin;
}

TextRange Paragraph::word_at(std::size_t offset) const {
  offset = offset == utf8().size() ? previous_grapheme(offset)
                                   : layout_->offset_of(layout_->grapheme_at(offset));
  const std::span words = layout_->boundaries.words;
  const auto word = std::ranges::upper_bound(words, offset, {}, &TextRange::end);
  if (word != words.end() && word->begin <= offset) return *word;
  return {word == words.begin() ? 0 : word[-1].end,
          word == words.end() ? utf8().size() : word->begin};
}

}  // namespace trapeze
