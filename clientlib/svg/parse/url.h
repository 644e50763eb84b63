#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace trapeze::svg {

/// `text` with each `%XX` replaced by its byte.
std::string unescape(std::string_view text);

/// `url` after `base` if it is relative, and otherwise alone.
std::string under_base(std::string_view url, const std::string& base);

/// The bytes of a `data:` URL, in base64 or with percent escapes. Nothing for any other URL. Throws
/// an `Error` for bad base64.
std::optional<std::string> read_data_url(std::string_view url);

/// The path in a relative or a `file:` URL, without its query and fragment. Nothing if it names
/// another host.
std::optional<std::filesystem::path> local_path(std::string_view url);

}  // namespace trapeze::svg
