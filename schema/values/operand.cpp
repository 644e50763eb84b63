#include <trapeze/limits.h>
#include <trapeze/operand.h>

#include <values/fault.h>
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

const char* fault_in(std::monostate /*filter*/) {
  return nullptr;
}

const char* fault_in(const Kernel& kernel) {
  static_assert(limits::kKernelSide == 127 && limits::kKernelGain == 127);
  const auto [width, height] = kernel.size;
  if (std::min(width, height) < 1 || std::max(width, height) > limits::kKernelSide) {
    return "each side of a kernel must be from 1 to 127";
  }
  if (std::ssize(kernel.weights) != width * height) return "a kernel needs width × height weights";
  double gain = 0;
  for (const double weight : kernel.weights) gain += std::abs(weight);
  return gain <= limits::kKernelGain
             ? nullptr
             : "the magnitudes of a kernel's weights must sum to 127 at most";
}

const char* fault_in(const Blur& blur) {
  static_assert(limits::kBlurSigma == 1000);
  for (const double sigma : {blur.sigma_x, blur.sigma_y}) {
    if (!(sigma >= 0 && sigma <= limits::kBlurSigma))
      return "a blur's sigma must be from 0 to 1000";
  }
  return nullptr;
}

const char* fault_in(const SurfaceContent& content) {
  return std::visit([](const auto& filter) { return fault_in(filter); }, content.filter);
}

const char* fault_in(const SweepGradient& gradient) {
  if (!is_finite(gradient.center) || !std::isfinite(gradient.start)) {
    return "the centre and the start of a gradient must be finite";
  }
  if (!(gradient.sweep > 0 && gradient.sweep <= 360)) {
    return "a gradient must sweep more than 0 degrees, and at most 360";
  }
  return fault_in(gradient.stops);
}

const char* fault_in(const Shading& shading) {
  for (const Vertex& vertex : shading.vertices) {
    if (!is_finite(vertex.position)) return "the vertices of a shading must be finite";
  }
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
