#pragma once

#include <trapeze/api.h>
#include <trapeze/surface.h>
#include <trapeze/texture.h>

#include <array>
#include <functional>

namespace trapeze {

/// Four rows, for the new red, green, blue and alpha. Each has a weight for each of the old four,
/// and a constant. Channels are straight, and run from 0 to 1.
using ColorMatrix = std::array<double, 20>;

/// Makes new pixels from old ones, for a texture or, with `Canvas::apply`, in place. It is
/// immutable and cheap to copy. Lengths are in pixels, and a bad argument throws an `Error`.
class TRAPEZE_API ImageFilter {
 public:
  /// A filter of your own that draws: `apply` takes an argb32 surface, which it may change, and
  /// returns one of that size on that device. A pixel may depend on others up to `reach` away.
  explicit ImageFilter(std::function<Surface(const Surface&)> apply, int reach = 0);
  /// One that runs in the application, on pixels that are read back.
  static ImageFilter on_image(std::function<Image(const Image&)> apply, int reach = 0);
  static ImageFilter on_colors(std::function<Color(Color)> apply);

  // These four run on the device.

  /// A Gaussian blur, by its standard deviation.
  static ImageFilter blur(double sigma);
  /// Adds `amount`, from 0 to 15, times each pixel's difference from each of its four neighbours.
  static ImageFilter sharpen(double amount = 1);
  /// A relief, lit from the top left. `depth` is from 0 to 15.
  static ImageFilter emboss(double depth = 1);
  /// Clockwise about the middle. The corners that it uncovers are transparent.
  static ImageFilter rotate(double degrees);

  /// Multiplies each straight channel's distance from mid-grey.
  static ImageFilter contrast(double factor);
  /// Turns each hue, and keeps saturation and brightness.
  static ImageFilter hue(double degrees);
  /// Mixes each pixel's channels, and clamps them. No number may be further than 1e9 from 0.
  static ImageFilter color_matrix(const ColorMatrix& matrix);
  /// Each premultiplied channel becomes the greatest, or the least, that is at most so far away
  /// along each axis. So shapes grow, or shrink.
  static ImageFilter dilate(int radius_x, int radius_y);
  static ImageFilter erode(int radius_x, int radius_y);

  /// This filter, and `next` on its result.
  [[nodiscard]] ImageFilter then(const ImageFilter& next) const;

  /// The filtered pixels of `texture` from the origin to `size`, made on first use. What lies
  /// around them counts, so a filtered tile still repeats without a seam.
  Texture operator()(const Texture& texture, Size size) const;
  /// The same for `box` of any source, at once and on `device`.
  Surface operator()(const Source& source, const Box& box,
                     const std::shared_ptr<Device>& device) const;

 private:
  std::function<Surface(const Surface&)> apply_;
  int reach_;
};

}  // namespace trapeze
