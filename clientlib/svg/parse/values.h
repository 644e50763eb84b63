#pragma once

#include "quantity.h"

#include <trapeze/operator.h>
#include <trapeze/transform.h>

#include <cstdint>
#include <initializer_list>
#include <utility>
#include <vector>

// The small grammars of attributes and properties. Each reader gives nothing for a mistake.

namespace trapeze::svg {

/// What relative lengths are relative to.
struct Measures {
  Point viewport;  ///< Its width and height.
  double font_size = 0;

  double root_font_size = 0;
  Point page;

  /// In pixels, where 100% is `whole`.
  double resolve(Length length, double whole) const;
  double x(Length length) const { return resolve(length, viewport.x); }
  double y(Length length) const { return resolve(length, viewport.y); }
  /// For lengths along neither axis, such as a radius.
  double diagonal(Length length) const;
};

/// How a view box lies in a viewport of another shape: `preserveAspectRatio`.
struct Fit {
  enum class Scale : std::uint8_t { meet, slice, stretch };

  Scale scale = Scale::meet;
  Point alignment{0.5, 0.5};  ///< The share of the spare room that goes left and above.

  /// From the coordinates of `view_box` to those of `viewport`.
  Transform map(const Rect& view_box, const Rect& viewport) const;
};

/// The coordinates that a gradient, a clip path or a mask is given in.
enum class Units : std::uint8_t { user_space, bounding_box };

/// The value of the keyword that comes next.
template <typename Value>
std::optional<Value> read_keyword(
    Scanner& scanner, std::initializer_list<std::pair<std::string_view, Value>> choices) {
  Scanner after = scanner;
  const std::string_view word = after.word();
  for (const auto& [keyword, value] : choices) {
    if (!is_keyword(word, keyword)) continue;
    scanner = after;
    return value;
  }
  return std::nullopt;
}

/// Takes `keyword` if it comes next.
bool take_keyword(Scanner& scanner, std::string_view keyword);

std::optional<double> read_number(Scanner& scanner);
/// A number, or a percentage of `whole`.
std::optional<double> read_share(Scanner& scanner, double whole);
std::optional<Length> read_length(Scanner& scanner);
/// A length that is not negative.
std::optional<Length> read_size(Scanner& scanner);
/// A number or a percentage, clamped to the range from 0 to 1.
std::optional<double> read_fraction(Scanner& scanner);
/// In degrees.
std::optional<double> read_angle(Scanner& scanner);
/// A place in a box, such as `left 20%`, as its distances from the left and the top.
std::optional<std::pair<Length, Length>> read_position(Scanner& scanner);
std::optional<Rect> read_view_box(Scanner& scanner);
std::optional<Fit> read_fit(Scanner& scanner);
std::optional<Units> read_units(Scanner& scanner);
/// By its name in CSS.
std::optional<Operator> read_blend_mode(Scanner& scanner);
/// The address inside `url(...)`.
std::optional<std::string_view> read_url(Scanner& scanner);

}  // namespace trapeze::svg
