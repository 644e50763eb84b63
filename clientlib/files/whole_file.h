#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <vector>

namespace trapeze {

/// All the bytes of a file or a pipe. More than `limit` of them is an `Error`.
std::vector<std::byte> read_whole_file(const std::filesystem::path& path, std::size_t limit);

/// Replaces a file's content in one step, so that others see the old bytes or the new. It keeps
/// permissions and writes through symbolic links. What cannot be replaced, such as a device or a
/// pipe, is written directly.
void write_whole_file(const std::filesystem::path& path, std::span<const std::byte> content);

}  // namespace trapeze
