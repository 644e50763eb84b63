#pragma once

#include <trapeze/geometry.h>

#include <map>
#include <string>

namespace trapeze::daemon {

/// Where a layout puts one application's windows.
struct Place {
  Box area;       ///< In units.
  int layer = 0;  ///< Higher ones stay above. Windows with no place have 0.
};

/// By name.
using Layout = std::map<std::string, Place>;

/// Throws an `Error` that names the file and the line.
Layout read_layout(const std::string& path);

}  // namespace trapeze::daemon
