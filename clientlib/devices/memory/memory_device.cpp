#include <trapeze/device.h>

#include <compositor/cpu.h>

#include "devices/local_device.h"

namespace trapeze {

std::shared_ptr<Device> memory_device(int threads) {
  return std::make_shared<LocalDevice<Device>>(compositor::make_cpu_backend(threads));
}

}  // namespace trapeze
