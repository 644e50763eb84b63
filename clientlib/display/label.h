#pragma once

#include <trapeze/image.h>

#include <optional>
#include <string_view>

namespace trapeze::display {

/// The coverage of a title, for the daemon to put in a title bar, since it reads no fonts. Nothing
/// if the title is blank or no font can be had.
std::optional<Image> draw_label(std::string_view title, double scale);

}  // namespace trapeze::display
