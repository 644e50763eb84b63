#pragma once

#include "scanner.h"

#include <trapeze/color.h>

namespace trapeze::svg {

/// The CSS colour that comes next, if one does.
std::optional<Color> read_color(Scanner& scanner);

/// The colour that CSS calls `name`, in any case.
std::optional<Color> named_color(std::string_view name);

}  // namespace trapeze::svg
