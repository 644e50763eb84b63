#pragma once

#include "replay.h"

#include <string>

namespace trapeze::print {

/// Pixels and their place.
struct Bitmap {
  Image image;
  Transform placement;  ///< From the unit square, with the first row at y = 1, to the target.
  bool is_smooth = false;
  std::shared_ptr<const JpegFile> jpeg{};  ///< The same pixels, if a file has them.

  /// The placement for that file, whose pixels may be stored turned or mirrored.
  Transform jpeg_placement() const;

  /// An image stretched over a box.
  static Bitmap over(Image image, const Box& box);
};

/// What a paint shows of a command's figure: a surface's own pixels, extended and filtered, where
/// that is possible and no larger than a raster with `scale` pixels for each of the target's.
Bitmap bitmap_of(const Paint& paint, const Command& command, double scale, Replayer& replayer);

/// Bytes of red, green and blue: straight, or as they look on white paper.
std::string straight_colors(const Image& image);
std::string colors_on_white(const Image& image);
std::string alphas(const Image& image);

}  // namespace trapeze::print
