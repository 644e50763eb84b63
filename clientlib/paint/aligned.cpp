#include "aligned.h"

#include <trapeze/limits.h>

#include <algorithm>
#include <cmath>

namespace trapeze {

std::optional<Box> aligned_box(const Source& source) {
  const Operand& operand = source.operand();
  const auto* content = std::get_if<SurfaceContent>(&operand.content);
  const std::optional<Surface>& surface = source.surface();
  if (!surface || content == nullptr || !operand.to_content.is_affine() ||
      !std::holds_alternative<std::monostate>(content->filter)) {
    return std::nullopt;
  }
  // A transform and its inverse leave errors this small, which a device rounds away.
  const Transform& map = operand.to_content.numerator;
  const Point whole{std::round(map.x0), std::round(map.y0)};
  const double skew =
      std::max({std::abs(map.xx - 1), std::abs(map.xy), std::abs(map.yx), std::abs(map.yy - 1)});
  const double shift = std::max(std::abs(map.x0 - whole.x), std::abs(map.y0 - whole.y));
  if (skew > 1e-12 || shift > 1e-8 ||
      std::max(std::abs(whole.x), std::abs(whole.y)) > limits::kOffset) {
    return std::nullopt;
  }
  return Box::of(surface->size(), {-static_cast<int>(whole.x), -static_cast<int>(whole.y)});
}

Box visible_box(const Source& source, const Box& within) {
  const Operand& operand = source.operand();
  if (operand.extend_x != Extend::none || operand.extend_y != Extend::none) return within;
  return intersection(aligned_box(source).value_or(within), within);
}

}  // namespace trapeze
