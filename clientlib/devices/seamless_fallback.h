#pragma once

#include "device_state.h"

#include <compositor/context.h>
#include <compositor/cpu.h>

#include <set>

namespace trapeze {

/// Draws the seamless surfaces of a device that has none: a user's own, or a daemon of release 1.0.
/// The device has an ordinary surface with each one's id, which gets the pixels that change.
class SeamlessFallback {
 public:
  static SeamlessFallback& of(Device& device);
  /// The device's, if that draws the surface. Otherwise null.
  static SeamlessFallback* of(Device& device, SurfaceId id) {
    SeamlessFallback* const fallback = DeviceState::of(device).fallback.get();
    return fallback != nullptr && fallback->surfaces_.contains(id) ? fallback : nullptr;
  }

  explicit SeamlessFallback(Device& device) : device_(device) {}

  void add(SurfaceId id, Size size);
  void remove(SurfaceId id);
  /// It has those surfaces, and a copy of the device's shapes. Their owners keep them in step.
  compositor::Context& context() { return context_; }
  void composite(Composite request);

 private:
  Image drawn_by_device(Composite request, const Box& box);
  void bring(Operand& operand, const Box& box, std::vector<SurfaceId>& copies);
  void draw_by_coverage(Composite request);

  Device& device_;
  std::unique_ptr<compositor::Backend> backend_ = compositor::make_cpu_backend();
  compositor::Context context_{*backend_};
  std::set<SurfaceId> surfaces_;
};

/// As `Device::composite`, for a target that may be seamless.
inline void composite_on(Device& device, const Composite& request) {
  SeamlessFallback* const fallback = SeamlessFallback::of(device, request.target);
  fallback != nullptr ? fallback->composite(request) : device.composite(request);
}

}  // namespace trapeze
