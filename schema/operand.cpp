#include <trapeze/limits.h>
#include <trapeze/operand.h>

#include <cmath>

namespace trapeze {
namespace {

bool is_finite(Point point) {
  return std::isfinite(point.x) && std::isfinite(point.y);
}

const char* fault_in(std::span<const Stop> stops) {
  static_assert(limits::kGradientStops == 4096);
  if (stops.empty() || stops.size() > limits::kGradientStops) {
    return "a gradient needs from 1 to 4096 stops";
  }
  double previous = 0;
  for (const Stop& stop : stops) {
    if (!(stop.offset >= previous && stop.offset <= 1)) {
      return "the offsets of a gradient's stops must lie from 0 to 1, and never fall";
    }
    previous = stop.offset;
  }
  return nullptr;
}

const char* fault_in(Premultiplied /*color*/) {
  return nullptr;
}

const char* fault_in(const SurfaceContent& /*content*/) {
  return nullptr;
}

const char* fault_in(const LinearGradient& gradient) {
  if (!is_finite(gradient.start) || !is_finite(gradient.end)) {
    return "the ends of a gradient must be finite";
  }
  return fault_in(gradient.stops);
}

const char* fault_in(const RadialGradient& gradient) {
  for (const Circle& circle : {gradient.start, gradient.end}) {
    if (!is_finite(circle.center) || !std::isfinite(circle.radius) || circle.radius < 0) {
      return "the circles of a gradient must be finite, and no radius negative";
    }
  }
  return fault_in(gradient.stops);
}

}  // namespace

const char* find_fault(const Operand& operand) {
  if (!operand.to_content.is_finite()) return "the transform must be finite";
  return std::visit([](const auto& content) { return fault_in(content); }, operand.content);
}

}  // namespace trapeze
