#include "seamless_fallback.h"

#include <trapeze/error.h>
#include <trapeze/shape.h>

#include <utility>

namespace trapeze {

struct Shape::Resource {
  Resource(std::shared_ptr<Device> owner, std::span<const Trapezoid> trapezoids)
      : device(std::move(owner)) {
    if (!device) throw Error("a shape needs a device");
    id = device->new_shape_id();
    device->extend_shape(id, trapezoids);
    DeviceState::of(*device).ids.hold(id);
    if (!DeviceState::of(*device).has_extensions())
      SeamlessFallback::of(*device).context().extend_shape(id, trapezoids);
  }
  Resource(const Resource&) = delete;
  Resource& operator=(const Resource&) = delete;

  ~Resource() {
    try {
      const auto& fallback = DeviceState::of(*device).fallback;
      if (fallback && fallback->context().has_shape(id)) fallback->context().destroy_shape(id);
      device->destroy_shape(id);
    } catch (const std::exception&) {
      // As for a surface, a device that has failed holds nothing to free.
    }
    DeviceState::of(*device).ids.release(id);
  }

  std::shared_ptr<Device> device;
  ShapeId id = ShapeId::none;
};

Shape::Shape(std::shared_ptr<Device> device, std::span<const Trapezoid> trapezoids)
    : resource_(std::make_shared<Resource>(std::move(device), trapezoids)) {}

const std::shared_ptr<Device>& Shape::device() const {
  return resource_->device;
}

ShapeId Shape::id() const {
  return resource_->id;
}

}  // namespace trapeze
