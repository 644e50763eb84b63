#pragma once

#include <trapeze/clipboard.h>

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "connection.h"

/// The clipboard's requests, for a connection of either role. `Display` says what they do.
namespace trapeze::display::clipboard {

bool copy(Connection& connection, std::span<const ClipboardItem> items);
std::vector<std::string> types(Connection& connection);
std::optional<std::string> paste(Connection& connection, const std::string& type);

}  // namespace trapeze::display::clipboard
