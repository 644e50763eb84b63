#include "triangle.h"

#include <compositor/ramp.h>

namespace trapeze::compositor {

FixedPlane Triangle::plane(std::int32_t at_a, std::int32_t at_b, std::int32_t at_c,
                           std::int32_t bias) const {
  const auto start = static_cast<std::uint32_t>(at_a) * Mesh::kOne + bias;
  if (at_a == at_b && at_a == at_c) return {start};

  // The slopes are `across / area` and `down / area`.
  const std::int64_t sign = cross() < 0 ? -1 : 1;
  const std::int64_t area = sign * cross();
  const std::int64_t to_b = sign * (at_b - at_a);
  const std::int64_t to_c = sign * (at_c - at_a);
  const std::int64_t across = to_b * (c_.y - a_.y) - to_c * (b_.y - a_.y);
  const std::int64_t down = to_c * (b_.x - a_.x) - to_b * (c_.x - a_.x);
  // Rounded to 16.16, at so many 256ths of a pixel from the first corner.
  const auto change = [&](int x, int y) {
    const Wide dividend = (Wide{across} * x + Wide{down} * y) * Mesh::kOne + area / 2;
    if (dividend == static_cast<std::int64_t>(dividend))
      return static_cast<std::uint32_t>(
          floor_divide(static_cast<std::int64_t>(dividend), area).whole);
    return static_cast<std::uint32_t>(dividend / area - (dividend % area < 0 ? 1 : 0));
  };

  const Offset anchor{a_.x >> Mesh::kFractionBits, a_.y >> Mesh::kFractionBits};
  const auto to_center = [](std::int32_t position) {
    return Mesh::kOne / 2 - (position & (Mesh::kOne - 1));
  };
  const FixedPlane from_anchor{start + change(to_center(a_.x), to_center(a_.y)),
                               change(Mesh::kOne, 0), change(0, Mesh::kOne)};
  return {from_anchor.at(-anchor.x, -anchor.y), from_anchor.dx, from_anchor.dy};
}

std::array<FixedPlane, 4> Triangle::colors() const {
  std::array<FixedPlane, 4> planes;
  for (int channel = 0; channel < 4; ++channel) {
    const auto at = [&](const FixedVertex& corner) {
      return static_cast<std::int32_t>(corner.color >> 8 * channel & 0xFF) * Mesh::kOne;
    };
    planes[channel] = plane(at(a_), at(b_), at(c_), 0x8000);
  }
  return planes;
}

std::array<FixedPlane, 2> Triangle::texels(bool is_nearest) const {
  // Bilinear measures from the centres of texels, and rounds its weights.
  const std::int32_t bias = is_nearest ? 0 : 0x80 - 0x8000;
  return {plane(a_.u, b_.u, c_.u, bias), plane(a_.v, b_.v, c_.v, bias)};
}

}  // namespace trapeze::compositor
