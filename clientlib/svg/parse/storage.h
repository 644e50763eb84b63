#pragma once

#include "svg/limits/document.h"

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace trapeze::svg {

/// Where the bytes of a drawing and of its links come from, within the limits on them. Whatever
/// is compressed with gzip comes out whole. Errors name the cause alone.
class Storage {
 public:
  /// Links may lead to these folders and those below them.
  explicit Storage(std::span<const std::filesystem::path> folders);

  /// Any file that the user names, a pipe too.
  std::string read(const std::filesystem::path& path);
  /// Bytes that are at hand.
  std::string unpack(std::string bytes);

  /// The real path of the regular file that `url` names, from `base` or else from any of the
  /// folders. Throws if it is not in one of them.
  std::filesystem::path locate(std::string_view url,
                               const std::optional<std::filesystem::path>& base) const;

 private:
  void make_room(std::string& bytes, std::size_t more) const;

  std::vector<std::filesystem::path> folders_;
  std::size_t bytes_left_ = limits::kFileBytes;
  std::size_t files_left_ = limits::kLinkedFiles + 1;
};

}  // namespace trapeze::svg
