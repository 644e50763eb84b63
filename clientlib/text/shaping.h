#pragma once

#include "itemize.h"

#include <trapeze/text.h>

namespace trapeze::text {

/// Turns items into runs of glyphs, each placed where the last one left the pen.
class Shaper {
 public:
  explicit Shaper(const Characters& characters);

  /// Adds one run.
  void add(const Item& item);
  Point pen() const { return pen_; }
  /// No letter spacing lies between what came before this and what comes after.
  void move_to(Point pen);
  /// Returns the runs so far, and starts afresh at the origin.
  std::vector<GlyphRun> take_runs();

 private:
  // Letter spacing that waits for a character to follow, since a line does not end with any.
  struct Gap {
    double width = 0;
    std::size_t run = 0;  // With `glyph`, whose advance it joins.
    std::size_t glyph = 0;
  };

  void shape_item(const Item& item);
  void place(const Item& item);
  void open_gap();

  const Characters& characters_;
  std::span<const TextSpan> spans_;
  Owned<hb_buffer_t, hb_buffer_destroy> buffer_{hb_buffer_create()};
  Point pen_;
  Gap gap_;
  std::vector<GlyphRun> runs_;
};

struct Paragraphs {
  std::string utf8;            ///< Of all the spans.
  std::vector<GlyphRun> runs;  ///< Line by line, from left to right.
  double length = 0;           ///< Of the longest line.
};

/// Chooses and places the glyphs of spans that follow one another.
Paragraphs shape(std::span<const TextSpan> spans);

}  // namespace trapeze::text
