#pragma once

#include "scanner.h"

#include <trapeze/color.h>

namespace trapeze::svg {

/// A colour as written. `currentColor` waits for the element that uses it.
struct ColorValue {
  Color color;
  bool is_current = false;

  Color resolve(Color current) const { return is_current ? current : color; }
};

/// The CSS colour that comes next, if one does.
std::optional<Color> read_color(Scanner& scanner);
/// The same, or `currentColor`.
std::optional<ColorValue> read_color_value(Scanner& scanner);

/// The colour that CSS calls `name`, in any case.
std::optional<Color> named_color(std::string_view name);

}  // namespace trapeze::svg
