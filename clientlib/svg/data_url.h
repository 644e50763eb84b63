#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace trapeze::svg {

/// The bytes of a `data:` URL, in base64 or with percent escapes. Nothing for any other URL. Throws
/// an `Error` for bad base64.
std::optional<std::vector<std::byte>> read_data_url(std::string_view url);

}  // namespace trapeze::svg
