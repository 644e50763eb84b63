#pragma once

#include <module/module.h>
#include <trapeze/image.h>

namespace trapeze {

/// The way to Little CMS.
struct IccModule {
  static constexpr const char* kName = "icc";

  /// Whether a profile for greys or for RGB is sound, and gives other colours than sRGB does.
  bool (*changes_colors)(std::span<const std::byte> profile);
  /// Converts premultiplied argb32 pixels to sRGB, if it does.
  void (*convert)(std::span<const std::byte> profile, Image& image);
  /// The same for pixels that hold inverted cyan, magenta, yellow and black, as a JPEG has them.
  /// False, with nothing changed, unless the profile is a sound one for those.
  bool (*convert_inks)(std::span<const std::byte> profile, Image& image);
};

}  // namespace trapeze
