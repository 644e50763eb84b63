#pragma once

#include <trapeze/api.h>
#include <trapeze/device.h>
#include <trapeze/surface.h>

#include <cstdint>
#include <memory>

namespace trapeze {

/// A device that draws in this process on OpenGL, with the bytes of any other in precise mode.
class TRAPEZE_API GlDevice : public Device {
 public:
  virtual GlCounters counters() const = 0;
};

/// One with a context of its own, from surfaceless EGL. What the driver cannot draw goes to the
/// CPU, on up to `threads` threads. Throws an `Error` if there is no usable driver.
TRAPEZE_API std::shared_ptr<GlDevice> gl_device(int threads = 1);

/// One that draws in the application's context, of OpenGL 3.3 or later. That must be current now,
/// whenever the device is used, and when the device and its surfaces go. The context's state
/// neither changes the device's pixels nor is changed by it.
TRAPEZE_API std::shared_ptr<GlDevice> gl_device_in_current_context(int threads = 1);

/// The name of the `GL_TEXTURE_2D` of a surface on such a device, with all that was drawn so far:
/// call it again after drawing more. RGBA8 and premultiplied, with the top row at t = 0.
/// Its parameters and storage are the device's, so filter it through a sampler object.
TRAPEZE_API unsigned gl_texture(const Surface& surface);

/// While it lives, the application's own OpenGL calls draw on a surface of such a device, after all
/// that was drawn before. It binds a framebuffer and sets the viewport, in which y = -1 is the top
/// row. When it goes, the bindings, viewport, tests and blending are again as it found them.
class TRAPEZE_API GlScope {
 public:
  enum class Buffers : std::uint8_t {
    color,
    color_and_depth,  ///< The depth buffer starts at 1, and goes with the scope.
  };

  /// The surface is argb32, whose colours must be left premultiplied, or xrgb32.
  explicit GlScope(const Surface& surface, Buffers buffers = Buffers::color);
  GlScope(const GlScope&) = delete;
  GlScope& operator=(const GlScope&) = delete;
  ~GlScope();

 private:
  struct TRAPEZE_LOCAL Framebuffer;
  std::unique_ptr<Framebuffer> framebuffer_;
};

}  // namespace trapeze
