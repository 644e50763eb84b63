#include <trapeze/device.h>

#include "device_state.h"

namespace trapeze {

Device::Device() : state_(std::make_unique<DeviceState>()) {}
Device::~Device() = default;

SurfaceId Device::new_surface_id() {
  return state_->ids.next<SurfaceId>();
}

ShapeId Device::new_shape_id() {
  return state_->ids.next<ShapeId>();
}

}  // namespace trapeze
