#include <trapeze/error.h>
#include <trapeze/gl.h>

#include <fmt/core.h>

#include "borrowed_context.h"
#include "devices/local_device.h"

namespace trapeze {
namespace {

class LocalGlDevice : public LocalDevice<GlDevice, compositor::GlBackend> {
 public:
  LocalGlDevice(std::unique_ptr<compositor::GlContext> context, int threads)
      : LocalDevice(compositor::make_gl_backend(std::move(context), threads)) {}

  GlCounters counters() const override { return backend().counters(); }
};

/// One whose textures mean something to the application.
class MixingDevice final : public LocalGlDevice {
 public:
  explicit MixingDevice(int threads) : LocalGlDevice(gl::borrow_current_context(), threads) {}

  unsigned texture(SurfaceId id) {
    if (const auto names = backend().expose(context().lend(id))) return names->texture;
    throw Error(ErrorKind::unsupported,
                fmt::format("surface: it has no texture, since a side is past the limit of {}",
                            acceleration().largest_side));
  }
};

}  // namespace

std::shared_ptr<GlDevice> gl_device(int threads) {
  return std::make_shared<LocalGlDevice>(compositor::make_egl_context(), threads);
}

std::shared_ptr<GlDevice> gl_device_in_current_context(int threads) {
  return std::make_shared<MixingDevice>(threads);
}

unsigned gl_texture(const Surface& surface) {
  auto* device = dynamic_cast<MixingDevice*>(surface.device().get());
  if (device == nullptr) throw Error("surface: its device is not in the application's context");
  if (surface.format() == Format::a16)
    throw Error(ErrorKind::unsupported, "surface: a16 has no texture to hand out");
  return device->texture(surface.id());
}

}  // namespace trapeze
