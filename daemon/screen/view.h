#pragma once

#include <trapeze/display_info.h>
#include <trapeze/image.h>

#include <cstdint>
#include <vector>

namespace trapeze::daemon {

/// One watcher's copy of the screen, or of a window with its descendants. The watcher can take its
/// time over a copy, and hold up no one.
struct View {
  /// A window as the copy has it.
  struct Layer {
    WindowId window;
    Box box;  ///< In the picture.
    std::uint64_t frames;
    bool is_stale;

    friend bool operator==(const Layer&, const Layer&) = default;
  };

  WindowId window = WindowId::none;
  Image picture{};
  std::uint64_t place = 0;  ///< In the log of the screen's damage.
  std::vector<Layer> layers{};
};

}  // namespace trapeze::daemon
