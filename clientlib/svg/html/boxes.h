#pragma once

#include "box_style.h"
#include "svg/text/text_context.h"

#include <deque>

namespace trapeze::svg::html {

struct Part;

/// One of the things that are set in lines.
struct Phrase {
  enum class Kind : std::uint8_t {
    text,
    opening,  ///< The margin, the border and the padding at the start of a span.
    closing,
    atom,  ///< A box that stands in a line as a letter does.
  };

  Kind kind = Kind::text;
  const Part* part = nullptr;
  std::string text;  ///< With its white space collapsed.
};

/// An element, or a box that CSS supplies for content that lacks one.
struct Part {
  const Element& element;
  const Part* parent = nullptr;
  Style style;
  BoxStyle box;
  Font font;
  TextOptions options;
  int ordinal = 0;  ///< Of an item in a list.

  /// It has one of these two. The children of a table are rows, and theirs are cells.
  std::vector<const Part*> children;
  std::vector<Phrase> phrases;
  std::vector<const Part*>
      columns{};  ///< Of a table: the `col` element of each, as far as it has them.

  bool is_span() const { return box.display.inside == Inside::span; }
  /// In pixels, where 100% is `whole`.
  double measure(Length length, double whole = 0) const {
    return bounded(style.measures({}).resolve(length, whole));
  }
  Color background() const { return style.background.resolve(style.color); }
  double border(Side side) const;
  /// The border and the padding, in a box that is `width` wide.
  double inset(Side side, double width = 0) const {
    return border(side) + measure(box.padding[side], width);
  }
  double margin(Side side, double width = 0) const {
    return measure(box.margin[side].value_or(Length{}), width);
  }
};

/// What a `foreignObject` holds, as boxes.
struct BoxTree {
  std::deque<Part> parts;  ///< The first stands for the `foreignObject`. Empty if there is no font.
  /// The first thing that is beyond the subset, and where it stands. The rest makes do without it.
  std::string unsupported;
  const Element* culprit = nullptr;
};

/// `scope` has the style of the `foreignObject`.
BoxTree read_boxes(TextContext& text_context, const Element& foreign_object, const Scope& scope);

}  // namespace trapeze::svg::html
