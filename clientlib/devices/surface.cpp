#include "files/decoders.h"
#include "recorder.h"
#include "seamless_fallback.h"

#include <trapeze/error.h>
#include <trapeze/surface.h>

#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <utility>

namespace trapeze {
namespace {

Size in_pixels(Size extent, double scale) {
  if (!(scale > 0 && std::isfinite(scale))) {
    throw Error(fmt::format("scale must be above 0 and finite, not {}", scale));
  }
  const auto side = [&](int units) {
    // A product such as 10 x 1.1 comes out a hair too large, and must not gain a pixel by it.
    return static_cast<int>(std::clamp<double>(std::ceil(units * scale - 1e-9), INT_MIN, INT_MAX));
  };
  const Size size{side(extent.width), side(extent.height)};
  check_size(size);
  return size;
}

}  // namespace

struct Surface::Resource {
  struct Sizes {
    Size extent;
    Size pixels;
  };

  Resource(std::shared_ptr<Device> owner, Size units, Format surface_format, double density,
           bool seamless = false)
      : device(std::move(owner)),
        scale(density),
        sizes({units, in_pixels(units, density)}),
        format(surface_format) {
    if (!device) throw Error("a surface needs a device");
    id = device->new_surface_id();
    const DeviceState& state = DeviceState::of(*device);
    is_seamless = seamless && state.recorder == nullptr;
    if (is_seamless && state.has_extensions()) {
      state.create_seamless(id, sizes.get().pixels);
    } else {
      device->create_surface(id, sizes.get().pixels, format);
      if (is_seamless) SeamlessFallback::of(*device).add(id, sizes.get().pixels);
    }
    // A device of the application's own does not say which ids it holds.
    DeviceState::of(*device).ids.hold(id);
  }
  Resource(std::shared_ptr<Device> holder, SurfaceId surface, Size pixels, Format surface_format,
           std::shared_ptr<const void> keeper)
      : device(std::move(holder)),
        id(surface),
        scale(1),
        sizes({pixels, pixels}),
        format(surface_format),
        lender(std::move(keeper)) {}
  Resource(const Resource&) = delete;
  Resource& operator=(const Resource&) = delete;

  ~Resource() {
    if (lender) return;
    try {
      if (auto* fallback = SeamlessFallback::of(*device, id)) fallback->remove(id);
      device->destroy_surface(id);
    } catch (const std::exception&) {
      // A device that has failed holds nothing to free, and reports to the next call that waits.
    }
    DeviceState::of(*device).ids.release(id);
  }

  std::shared_ptr<Device> device;
  SurfaceId id = SurfaceId::none;
  double scale;
  Tentative<Sizes> sizes;
  Format format;
  bool is_seamless = false;
  std::shared_ptr<const void> lender;  ///< What frees it, if this does not.
};

Surface::Surface(std::shared_ptr<Device> device, Size extent, Format format, double scale)
    : resource_(std::make_shared<Resource>(std::move(device), extent, format, scale)) {}

Surface::Surface(std::shared_ptr<Device> device, const Image& image)
    : Surface(std::move(device), image.size(), image.format()) {
  write(image.view());
}

Surface::Surface(std::shared_ptr<Device> device, SurfaceId id, Size size, Format format,
                 std::shared_ptr<const void> owner)
    : resource_(std::make_shared<Resource>(std::move(device), id, size, format, std::move(owner))) {
}

Surface Surface::decode(std::shared_ptr<Device> device, std::span<const std::byte> file,
                        Profile profile) {
  Surface surface(std::move(device), decode_image(file, profile));
  if (Recorder* recorder = DeviceState::of(*surface.device()).recorder) {
    if (auto jpeg = portable_jpeg(file, profile))
      recorder->keep_jpeg(surface.id(), std::move(*jpeg));
  }
  return surface;
}

Surface Surface::from_file(std::shared_ptr<Device> device, const std::filesystem::path& path,
                           Profile profile) {
  return with_image_file(path, [&](FileBytes file) { return decode(device, file, profile); });
}

Surface::Surface(std::shared_ptr<Resource> resource) : resource_(std::move(resource)) {}

Surface Surface::seamless(std::shared_ptr<Device> device, Size extent, double scale) {
  return Surface(
      std::make_shared<Resource>(std::move(device), extent, Format::argb32, scale, true));
}

bool Surface::is_seamless() const {
  return resource_->is_seamless;
}

Surface Surface::borrowing(std::shared_ptr<Device> device, const MutableImageView& pixels) {
  if (pixels.format != Format::argb32) throw Error("borrowed pixels must be argb32");
  if (device && !DeviceState::of(*device).borrow)
    throw Error(ErrorKind::unsupported, "only a memory device can draw in the caller's memory");
  Surface surface(std::move(device), pixels.size);
  if (pixels.data == nullptr ||
      (reinterpret_cast<std::uintptr_t>(pixels.data) | pixels.stride) % 4 != 0)
    throw Error("borrowed pixels and their stride must be aligned to four bytes");
  if (const std::size_t most = INT_MAX / pixels.size.height;
      pixels.stride < pixels.row_bytes() || pixels.stride > most)
    throw Error(
        fmt::format("stride: {} is not from {} to {}", pixels.stride, pixels.row_bytes(), most));
  DeviceState::of(*surface.device()).borrow(surface.id(), pixels);
  return surface;
}

const std::shared_ptr<Device>& Surface::device() const {
  return resource_->device;
}

SurfaceId Surface::id() const {
  return resource_->id;
}

Size Surface::size() const {
  return resource_->sizes.get().pixels;
}

Size Surface::extent() const {
  return resource_->sizes.get().extent;
}

double Surface::scale() const {
  return resource_->scale;
}

void Surface::set_extent(Size extent) const {
  const Size pixels = in_pixels(extent, scale());
  if (extent == this->extent()) return;
  const bool changes_pixels = pixels != size();
  resource_->sizes.set({extent, pixels}, *DeviceState::of(*device()).assumptions, [&] {
    if (changes_pixels) device()->resize_surface(id(), pixels);
  });
  if (auto* fallback = SeamlessFallback::of(*device(), id()))
    fallback->context().resize_surface(id(), pixels);
}

Format Surface::format() const {
  return resource_->format;
}

void Surface::write(const ImageView& pixels, Offset origin) const {
  if (auto* fallback = SeamlessFallback::of(*device(), id()))
    fallback->context().write_pixels(id(), origin, pixels);
  device()->write_pixels(id(), origin, pixels);
}

Image Surface::read() const {
  return read(Box::of(size()));
}

Image Surface::read(const Box& box) const {
  if (box.empty() || !Box::of(size()).contains(box)) {
    throw Error("the box to read must hold pixels and lie inside the surface");
  }
  Image image(box.size(), format());
  device()->read_pixels(id(), box.origin(), image.mutable_view());
  return image;
}

}  // namespace trapeze
