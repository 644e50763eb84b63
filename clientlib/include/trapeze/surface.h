#pragma once

#include <trapeze/device.h>
#include <trapeze/image.h>

#include <memory>

namespace trapeze {

/// Pixels on a device, to draw on and to draw with. Copies share the pixels, and the last one
/// frees them.
class Surface {
 public:
  /// A transparent surface, or a black one in xrgb32.
  Surface(std::shared_ptr<Device> device, Size size, Format format = Format::argb32);
  /// A surface that starts as a copy of `image`.
  Surface(std::shared_ptr<Device> device, const Image& image);

  const std::shared_ptr<Device>& device() const;
  SurfaceId id() const;
  Size size() const;
  Format format() const;

  /// Replaces pixels. They have this format and, placed at `origin`, lie inside.
  void write(const ImageView& pixels, Offset origin = {}) const;
  /// A copy of the pixels, once all that was drawn is finished.
  Image read() const;
  /// The same, for a box inside the surface.
  Image read(const Box& box) const;

 private:
  struct Resource;
  std::shared_ptr<const Resource> resource_;
};

}  // namespace trapeze
