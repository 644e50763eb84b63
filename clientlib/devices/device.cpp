#include <trapeze/device.h>

#include "device_state.h"

namespace trapeze {

Device::Device() : state_(std::make_unique<DeviceState>()) {}
Device::~Device() = default;

}  // namespace trapeze
