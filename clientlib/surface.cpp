#include <trapeze/error.h>
#include <trapeze/surface.h>

#include <utility>

namespace trapeze {

struct Surface::Resource {
  Resource(std::shared_ptr<Device> owner, Size surface_size, Format surface_format)
      : device(std::move(owner)), size(surface_size), format(surface_format) {
    if (!device) throw Error("a surface needs a device");
    check_size(size);
    id = device->new_surface_id();
    device->create_surface(id, size, format);
  }
  Resource(const Resource&) = delete;
  Resource& operator=(const Resource&) = delete;

  ~Resource() {
    try {
      device->destroy_surface(id);
    } catch (const std::exception&) {
      // A device that has failed holds nothing to free, and reports to the next call that waits.
    }
  }

  std::shared_ptr<Device> device;
  SurfaceId id = SurfaceId::none;
  Size size;
  Format format;
};

Surface::Surface(std::shared_ptr<Device> device, Size size, Format format)
    : resource_(std::make_shared<Resource>(std::move(device), size, format)) {}

Surface::Surface(std::shared_ptr<Device> device, const Image& image)
    : Surface(std::move(device), image.size(), image.format()) {
  write(image.view());
}

const std::shared_ptr<Device>& Surface::device() const {
  return resource_->device;
}

SurfaceId Surface::id() const {
  return resource_->id;
}

Size Surface::size() const {
  return resource_->size;
}

Format Surface::format() const {
  return resource_->format;
}

void Surface::write(const ImageView& pixels, Offset origin) const {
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
