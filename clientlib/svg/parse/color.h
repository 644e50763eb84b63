#pragma once

#include "scanner.h"

#include <trapeze/color.h>

namespace trapeze::svg {

/// A colour as written. One that uses `currentColor` waits for the element that it paints.
struct ColorValue {
  Color color;
  std::string_view pending;  ///< The text of such a colour; empty for any other.

  Color resolve(Color current) const;
};

/// The CSS colour that comes next, if one does and it does not use `currentColor`.
std::optional<Color> read_color(Scanner& scanner);
/// The same for any colour. The text must outlive the result.
std::optional<ColorValue> read_color_value(Scanner& scanner);

/// The colour that CSS calls `name`, in any case.
std::optional<Color> named_color(std::string_view name);

}  // namespace trapeze::svg
