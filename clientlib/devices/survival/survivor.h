#pragma once

#include <chrono>
#include <memory>
#include <string>

#include "devices/display/channel.h"
#include "devices/display/remote_display.h"

namespace trapeze::display {

/// A channel that outlives its daemons, and can do without one for as long as `patience`. Throws an
/// `Error` only if trying again would be of no use.
std::unique_ptr<Channel> make_survivor(const std::string& address,
                                       std::chrono::milliseconds patience, DrawLabel draw_label);

}  // namespace trapeze::display
