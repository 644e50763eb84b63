#pragma once

#include <trapeze/path.h>

#include <string>
#include <string_view>

namespace trapeze::svg {

struct PathData {
  Path path;            ///< The segments before the first mistake.
  std::string mistake;  ///< What that is and where; empty if there is none.
};

/// Reads the grammar of the `d` attribute.
PathData read_path_data(std::string_view data);

}  // namespace trapeze::svg
