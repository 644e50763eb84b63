#include <trapeze/gl.h>

#include <compositor/gl.h>

#include "local_device.h"

namespace trapeze {
namespace {

class PrivateGlDevice final : public LocalDevice<GlDevice, compositor::GlBackend> {
 public:
  using LocalDevice::LocalDevice;

  GlCounters counters() const override { return backend().counters(); }
};

}  // namespace

std::shared_ptr<GlDevice> gl_device(int threads) {
  return std::make_shared<PrivateGlDevice>(
      compositor::make_gl_backend(compositor::make_egl_context(), threads));
}

}  // namespace trapeze
