#pragma once

#include <filesystem>

namespace trapeze::bench {

/// How `trapeze share` fares in Chromium on loopback: a click, panning `picture` in the viewer for
/// `seconds`, and as long at rest. Prints Markdown.
void print_sharing(int clicks, int seconds, const std::filesystem::path& picture);

}  // namespace trapeze::bench
