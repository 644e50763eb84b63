#pragma once

#include <trapeze/display.h>
#include <trapeze/image.h>

#include <optional>
#include <string_view>

#include "channel.h"

namespace trapeze::display {

/// Draws a title's coverage, if it has any. The daemon reads no fonts, so clients do that for it.
using DrawLabel = std::optional<Image> (*)(std::string_view title, double scale);

/// A device that sends its commands through `channel`.
std::shared_ptr<Display> make_remote_display(std::unique_ptr<Channel> channel,
                                             DrawLabel draw_label);

}  // namespace trapeze::display
