#pragma once

#include "svg/parse/values.h"

#include <trapeze/paragraph.h>

namespace trapeze::svg {

/// The point of a chunk that lies at its position, in the order of reading.
enum class Anchor : std::uint8_t { start, middle, end };

/// A line through a font's glyphs that they may be aligned by.
enum class Baseline : std::uint8_t {
  automatic,
  alphabetic,
  top,
  hanging,
  mathematical,
  central,
  middle,
  bottom
};

/// `baseline-shift`.
struct BaselineShift {
  enum class Kind : std::uint8_t { length, subscript, superscript };

  Kind kind = Kind::length;
  Length length;  ///< Up.
};

/// `unicode-bidi`.
enum class Bidi : std::uint8_t { normal, embed, override, isolate, isolate_override, plaintext };

/// How characters stand in vertical writing.
enum class Orientation : std::uint8_t { mixed, upright, sideways };

/// `text-transform`.
enum class LetterCase : std::uint8_t { as_written, upper, lower, capitalized };

/// `white-space`, as HTML takes it.
struct WhiteSpace {
  bool keeps_spaces = false;
  bool keeps_breaks = false;
  bool wraps = true;
};

/// `line-height`, unless that is `normal`.
struct LineHeight {
  Length length;
  bool is_factor = false;  ///< Whether children scale it by their own font's size.
};

/// `list-style-type`.
enum class ListMarker : std::uint8_t {
  none,
  disc,
  circle,
  square,
  decimal,
  lower_alpha,
  upper_alpha,
  lower_roman,
  upper_roman
};

/// `font-synthesis`.
struct FontSynthesis {
  bool weight = true;
  bool style = true;
};

/// The lines of `text-decoration`.
struct Decorations {
  bool under = false;
  bool over = false;
  bool through = false;
};

/// The properties of text that an element takes from its parent, unless it sets them.
struct InheritedTextStyle {
  std::string_view font_family;  ///< A list, as written.
  Length font_size{16};          ///< In pixels, once computed.
  double font_size_adjust = 0;   ///< The x-height wanted, in ems; zero for none.
  int font_weight = 400;
  Slant font_slant = Slant::upright;
  int font_stretch = 100;
  bool small_caps = false;
  bool kerning = true;
  std::string_view font_features;  ///< A valid `font-feature-settings`, as written.
  std::string_view font_axes;      ///< The same for `font-variation-settings`.
  FontSynthesis synthesis;
  std::string_view language;
  LetterCase letter_case = LetterCase::as_written;
  std::string_view text_shadows;  ///< A valid `text-shadow`, as written; empty for none.

  Length letter_spacing;  ///< Not in ems, once computed.
  Length word_spacing;    ///< The same.
  bool keeps_spaces = false;
  Anchor anchor = Anchor::start;
  Baseline dominant_baseline = Baseline::automatic;
  bool right_to_left = false;
  bool vertical = false;
  Orientation orientation = Orientation::mixed;
  bool sharp_text = false;
  /// Those that the element or any around it declares.
  Decorations all_decorations;
  /// Their colour in HTML. In `text` they have its paint, as in browsers.
  ColorValue decoration_color{.pending = "currentColor"};
  std::string_view decoration_look;  ///< A style or a thickness that they ask for, and do not get.

  // These lay out HTML, which inherits them from the SVG around it.
  WhiteSpace white_space;
  std::optional<LineHeight> line_height;
  TextAlign text_align = TextAlign::start;
  bool cuts_words = false;
  ListMarker list_marker = ListMarker::disc;

  /// Once `font_size` is computed, fixes the lengths in ems, so that children take them as they
  /// are.
  void compute_spacing() {
    if (line_height && !line_height->is_factor) {
      Length& height = line_height->length;
      if (height.unit == Length::Unit::percent) height = {height.value / 100, Length::Unit::em};
      if (height.unit == Length::Unit::em)
        height = {height.value * font_size.value + height.pixels};
    }
    for (Length* spacing : {&letter_spacing, &word_spacing}) {
      if (spacing->unit == Length::Unit::em)
        *spacing = {spacing->value * font_size.value + spacing->pixels};
    }
  }
};

/// Those that it does not.
struct OwnTextStyle {
  Baseline alignment_baseline = Baseline::automatic;
  BaselineShift baseline_shift;
  Bidi bidi = Bidi::normal;
  Decorations decorations;
};

}  // namespace trapeze::svg
