#pragma once

#include <trapeze/api.h>
#include <trapeze/device.h>

#include <memory>
#include <span>

namespace trapeze {

/// Trapezoids that a device keeps, to be drawn again without being tessellated or sent again.
/// Copies share them, and the last one frees them.
class TRAPEZE_API Shape {
 public:
  Shape(std::shared_ptr<Device> device, std::span<const Trapezoid> trapezoids);

  const std::shared_ptr<Device>& device() const;
  ShapeId id() const;

 private:
  struct TRAPEZE_LOCAL Resource;
  std::shared_ptr<const Resource> resource_;
};

}  // namespace trapeze
