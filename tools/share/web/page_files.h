#pragma once

#include <span>
#include <string_view>

namespace trapeze::share {

struct PageFile {
  std::string_view path;  ///< As a request names it.
  std::string_view content;
};

/// All of the folder `page`, which the build puts into the module.
std::span<const PageFile> page_files();

}  // namespace trapeze::share
