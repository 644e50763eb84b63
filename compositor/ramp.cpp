#include "ramp.h"

#include <algorithm>
#include <cmath>

namespace trapeze::compositor {
namespace {

// With these, `Ramp::at` cannot overflow on or near any surface.
constexpr double kSteepest = 0x1p13;
constexpr double kFarthest = 0x1p29;

std::int64_t to_32_32(double value) {
  return static_cast<std::int64_t>(value * 0x1p32 + std::copysign(0.5, value));
}

}  // namespace

Ramp Ramp::of(const Plane& plane, const Transform& to_content) {
  double per_x = dot(plane.gradient, {to_content.xx, to_content.yx});
  double per_y = dot(plane.gradient, {to_content.xy, to_content.yy});
  double origin = dot(plane.gradient, to_content({0.5, 0.5})) + plane.constant;
  if (!std::isfinite(per_x + per_y + origin)) return {};

  // Flattening all three alike keeps the line where the plane is zero, and a plane this steep or
  // far shows nothing else.
  const double excess = std::max(
      {std::abs(per_x) / kSteepest, std::abs(per_y) / kSteepest, std::abs(origin) / kFarthest});
  if (excess > 1) {
    per_x /= excess;
    per_y /= excess;
    origin /= excess;
  }
  return {to_32_32(per_x), to_32_32(per_y), to_32_32(origin) + 0x8000};
}

std::int64_t Ramp::peak(const Box& box) const {
  return std::max({std::abs(at(box.left, box.top)), std::abs(at(box.right, box.top)),
                   std::abs(at(box.left, box.bottom)), std::abs(at(box.right, box.bottom))});
}

}  // namespace trapeze::compositor
