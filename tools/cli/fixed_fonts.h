#pragma once

#include <filesystem>
#include <span>
#include <string>

namespace trapeze::cli {

/// Makes a configuration for Fontconfig in `folder`, and returns its file. With that as
/// `FONTCONFIG_FILE`, a program has only these font files and folders, and none of the system's
/// rules. Throws an `Error` if one cannot be read, or holds no font.
std::filesystem::path configure_fonts(std::span<const std::string> fonts,
                                      const std::filesystem::path& folder);

}  // namespace trapeze::cli
