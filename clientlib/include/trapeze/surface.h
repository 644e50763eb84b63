#pragma once

#include <trapeze/api.h>
#include <trapeze/device.h>
#include <trapeze/image.h>
#include <trapeze/image_file.h>

#include <memory>

namespace trapeze {

class TextureStore;

/// Pixels on a device, to draw on and to draw with. Copies share the pixels, and the last one
/// frees them.
class TRAPEZE_API Surface {
 public:
  /// A transparent surface, or a black one in xrgb32, with `scale` pixels for each unit of
  /// `extent`. A `Canvas` on it starts in those units, and as a `Source` it covers its extent.
  Surface(std::shared_ptr<Device> device, Size extent, Format format = Format::argb32,
          double scale = 1);
  /// A surface that starts as a copy of `image`.
  Surface(std::shared_ptr<Device> device, const Image& image);
  /// A surface with the pixels of an image file. A document for print keeps a JPEG as it is.
  static Surface decode(std::shared_ptr<Device> device, std::span<const std::byte> file,
                        Profile profile = Profile::applied);
  static Surface from_file(std::shared_ptr<Device> device, const std::filesystem::path& path,
                           Profile profile = Profile::applied);
  /// A surface whose pixels are the caller's own: argb32, aligned to four bytes, and there for as
  /// long as the surface is. Drawing is in them when each call returns, and the caller may change
  /// them between calls. As a source they are copied at each use. It needs a memory device.
  static Surface borrowing(std::shared_ptr<Device> device, const MutableImageView& pixels);
  /// An argb32 surface on which all drawing is as in a seamless group: see
  /// `Canvas::begin_seamless`. For print it is an ordinary one, which keeps its vectors.
  static Surface seamless(std::shared_ptr<Device> device, Size extent, double scale = 1);

  const std::shared_ptr<Device>& device() const;
  SurfaceId id() const;
  /// In pixels: the extent times the scale, rounded up.
  Size size() const;
  Size extent() const;
  double scale() const;
  Format format() const;
  bool is_seamless() const;

  /// Replaces pixels. They have this format and, placed at `origin`, lie inside.
  void write(const ImageView& pixels, Offset origin = {}) const;
  /// A copy of the pixels, once all that was drawn is finished.
  Image read() const;
  /// The same, for a box inside the surface.
  Image read(const Box& box) const;

 private:
  friend class TextureStore;
  friend class Window;
  struct TRAPEZE_LOCAL Resource;

  TRAPEZE_LOCAL explicit Surface(std::shared_ptr<Resource> resource);
  /// A surface that exists already, and that `owner` frees.
  TRAPEZE_LOCAL Surface(std::shared_ptr<Device> device, SurfaceId id, Size size, Format format,
                        std::shared_ptr<const void> owner);

  TRAPEZE_LOCAL void set_extent(Size extent) const;

  std::shared_ptr<Resource> resource_;
};

}  // namespace trapeze
