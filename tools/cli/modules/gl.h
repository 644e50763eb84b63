#pragma once

#include <module/module.h>
#include <trapeze/device.h>

#include <memory>

namespace trapeze::cli {

/// The command's way to `libtrapeze-gl`.
struct GlModule {
  static constexpr const char* kName = "gl";

  /// Calls `gl_device`.
  std::shared_ptr<Device> (*device)(int threads);
};

}  // namespace trapeze::cli
