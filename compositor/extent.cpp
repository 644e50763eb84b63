#include <compositor/extent.h>

#include "side.h"

#include <algorithm>

namespace trapeze::compositor {

void Extent::add(std::span<const Trapezoid> trapezoids) {
  Extent grown = *this;  // A copy stays in registers.
  for (const Trapezoid& trapezoid : trapezoids) {
    if (!has_rows(trapezoid)) continue;
    const Side first(trapezoid.left, trapezoid);
    const Side last(trapezoid.right, trapezoid);
    grown = {std::min(grown.left, std::min(first.top_x, first.bottom_x)),
             std::min<double>(grown.top, trapezoid.top.raw),
             std::max(grown.right, std::max(last.top_x, last.bottom_x)),
             std::max<double>(grown.bottom, trapezoid.bottom.raw)};
  }
  *this = grown;
}

Box Extent::pixels(FixedPoint offset, FixedPoint margin, const Box& area) const {
  // An area lies inside a surface, where truncation rounds down.
  const auto floor_within = [](double at, int first, int end) {
    return static_cast<int>(std::clamp<double>(at / Fixed::kOne, first, end));
  };
  constexpr double kUp = Fixed::kOne - 1;
  const Box box{floor_within(left + offset.x.raw - margin.x.raw, area.left, area.right),
                floor_within(top + offset.y.raw - margin.y.raw, area.top, area.bottom),
                floor_within(right + offset.x.raw + margin.x.raw + kUp, area.left, area.right),
                floor_within(bottom + offset.y.raw + margin.y.raw + kUp, area.top, area.bottom)};
  return box.empty() ? Box{} : box;
}

}  // namespace trapeze::compositor
