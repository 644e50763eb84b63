#pragma once

#include <trapeze/device.h>

#include <memory>

namespace trapeze {

/// A device that draws in this process on OpenGL, with the bytes of any other in precise mode.
class GlDevice : public Device {
 public:
  virtual GlCounters counters() const = 0;
};

/// One with a context of its own, from surfaceless EGL. What the driver cannot draw goes to the
/// CPU, on up to `threads` threads. Throws an `Error` if there is no usable driver.
std::shared_ptr<GlDevice> gl_device(int threads = 1);

}  // namespace trapeze
