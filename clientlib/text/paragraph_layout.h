#pragma once

#include "line_setter.h"

#include <trapeze/paragraph.h>

namespace trapeze {

struct Paragraph::Layout {
  /// A place for a caret: before one of a line's cells from the left, or after them all.
  struct Stop {
    std::size_t line;
    std::size_t index;

    friend bool operator==(Stop, Stop) = default;
  };

  Layout(const text::Characters& characters, std::span<const ParagraphSpan> spans,
         const ParagraphOptions& options);

  // Laying out, in paragraph.cpp.
  void add_line(const text::LineSetter& setter, text::SetLine line, bool wraps,
                std::span<const ParagraphSpan> spans, const ParagraphOptions& options);
  void align(const ParagraphOptions& options);

  // Positions, in paragraph_positions.cpp.
  std::size_t grapheme_at(std::size_t offset) const;
  std::size_t offset_of(std::size_t grapheme) const {
    return boundaries.graphemes[grapheme].offset;
  }
  Stop stop_of(TextPosition position) const;
  TextPosition position_of(Stop stop, bool from_left) const;
  TextPosition step(TextPosition position, bool rightwards) const;

  std::string utf8;
  text::Boundaries boundaries;
  std::vector<Line> lines;
  std::vector<std::vector<text::Cell>> cells;  ///< Of each line, from left to right.
  std::vector<Piece> pieces;
  double width = 0;
  bool is_truncated = false;
};

}  // namespace trapeze
