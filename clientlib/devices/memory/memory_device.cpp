#include <trapeze/device.h>

#include <compositor/cpu.h>

#include "devices/local_device.h"
#include "devices/outline_sink.h"

namespace trapeze {
namespace {

class MemoryDevice final : public LocalDevice<Device>, OutlineSink {
 public:
  explicit MemoryDevice(int threads) : LocalDevice(compositor::make_cpu_backend(threads)) {
    DeviceState::of(*this).outline_sink = this;
    DeviceState::of(*this).borrow = [this](SurfaceId id, const MutableImageView& pixels) {
      context().replace_pixels(id, compositor::borrow_for_cpu(pixels));
    };
  }

 private:
  void composite_outline(const Composite& request, const Outline& outline,
                         const Transform& /*from_path*/) override {
    context().composite(request, &outline);
  }
};

}  // namespace

std::shared_ptr<Device> memory_device(int threads) {
  return std::make_shared<MemoryDevice>(threads);
}

}  // namespace trapeze
