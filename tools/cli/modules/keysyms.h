#pragma once

#include <module/module.h>

#include <string>

namespace trapeze::cli {

/// The command's way to xkbcommon.
struct KeysymsModule {
  static constexpr const char* kName = "keysyms";

  std::string (*key_of_x11_name)(const std::string& name);
};

}  // namespace trapeze::cli
