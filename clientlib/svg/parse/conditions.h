#pragma once

#include <optional>
#include <string_view>

// The conditions of `@media` and `@supports`, as they stand in a current browser on a screen with a
// light theme, for a user who has asked for nothing special.

namespace trapeze::svg {

/// Nothing if that does not settle it.
std::optional<bool> meets_query(std::string_view query);

/// Every feature counts as supported, unless it is another engine's own. So the rules that use one
/// are read, and give their own warning if it is not.
bool meets_support(std::string_view condition);

}  // namespace trapeze::svg
