#pragma once

#include "orientation.h"

#include <module/module.h>
#include <trapeze/image.h>

namespace trapeze {

/// The way to libavif. Both functions throw an `Error` for a damaged or oversized file.
struct AvifModule {
  static constexpr const char* kName = "avif";

  struct Header {
    Size size;  ///< As stored.
    Orientation orientation;
    std::vector<std::byte> profile;
  };

  Header (*read_header)(std::span<const std::byte> file);
  /// Leaves a straight `Color` in each pixel of an image of that size.
  void (*read_colors)(std::span<const std::byte> file, const MutableImageView& pixels);
};

}  // namespace trapeze
