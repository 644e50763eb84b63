#pragma once

#include "orientation.h"

#include <trapeze/image_file.h>

namespace trapeze {

/// A JPEG file, with what a page description needs to hold it as it is.
struct JpegFile {
  std::vector<std::byte> bytes;
  Size size;  ///< As stored.
  bool is_gray = false;
  Orientation orientation;
  std::vector<std::byte> profile;  ///< Empty if its colours are to be taken as they are.
};

/// Nothing unless it is a JPEG that every viewer reads alike: Huffman-coded grey or YCbCr.
std::optional<JpegFile> portable_jpeg(std::span<const std::byte> file, Profile profile);

}  // namespace trapeze
