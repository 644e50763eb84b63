#include <compositor/ramp.h>

#include <algorithm>
#include <cmath>

namespace trapeze::compositor {
namespace {

// With these, no value overflows on or near any surface, and nor does a sum of two squares.
constexpr double kSteepest = 0x1p13;
constexpr double kFarthest = 0x1p29;
constexpr std::int64_t kLargestValue = std::int64_t{1} << 47;

/// A plane over the target, measured from the centre of pixel (0, 0).
struct PixelPlane {
  double per_x;
  double per_y;
  double origin;

  /// The factor by which it exceeds some limits.
  double excess(double steepest, double farthest) const {
    return std::max(std::max(std::abs(per_x), std::abs(per_y)) * (1 / steepest),
                    std::abs(origin) * (1 / farthest));
  }

  LinearForm times(double scale) const {
    const auto to_32_32 = [&](double value) {
      return static_cast<std::int64_t>(value * scale * 0x1p32 + std::copysign(0.5, value));
    };
    return {to_32_32(per_x), to_32_32(per_y), to_32_32(origin)};
  }
};

}  // namespace

Ramp Ramp::of(const Plane& plane, const Projection& to_content) {
  constexpr Point kCenter{0.5, 0.5};
  const Transform& top = to_content.numerator;
  const PixelPlane w{to_content.wx, to_content.wy, to_content.w(kCenter)};
  const PixelPlane values{dot(plane.gradient, {top.xx, top.yx}) + plane.constant * w.per_x,
                          dot(plane.gradient, {top.xy, top.yy}) + plane.constant * w.per_y,
                          dot(plane.gradient, top(kCenter)) + plane.constant * w.origin};
  if (!std::isfinite(values.per_x + values.per_y + values.origin + w.origin)) return {};
  const double excess = values.excess(kSteepest, kFarthest);

  if (!to_content.is_affine()) {
    // Only the ratio matters, so the two share whatever scale keeps the most digits.
    const double scale = 1 / std::max({excess, w.excess(0x1p-9, 8), 1e-300});
    return {values.times(scale), true, w.times(scale)};
  }
  // Flattening all three alike keeps the line where the plane is zero, and a plane this steep or
  // far shows nothing else.
  const auto [per_x, per_y, origin] = values.times(excess > 1 ? 1 / excess : 1);
  return {{per_x, per_y, origin + 0x8000}};
}

std::int64_t Ramp::divide(int x, int y) const {
  const std::int64_t w = divisor.at(x, y);
  if (w <= 0) return kNowhere;
  const Wide scaled = Wide{form.at(x, y)} * 0x10000 + w / 2;
  const Wide quotient = (scaled < 0 ? scaled - (w - 1) : scaled) / w;
  return static_cast<std::int64_t>(std::clamp<Wide>(quotient, -kLargestValue, kLargestValue));
}

std::int64_t Ramp::peak_in_perspective(const Box& box) const {
  // In front of the eye, a ramp only rises or falls along any line, so it peaks at a corner.
  std::int64_t largest = 0;
  for (const int y : {box.top, box.bottom}) {
    for (const int x : {box.left, box.right}) {
      constexpr std::int64_t kExactInDoubles = std::int64_t{1} << 52;
      if (divisor.at(x, y) <= 0 || std::abs(form.at(x, y)) > kExactInDoubles) {
        return std::numeric_limits<std::int64_t>::max();
      }
      largest = std::max(largest, std::abs(at(x, y)));
    }
  }
  return largest;
}

Ramp Ramp::plus(int amount) const {
  const LinearForm one = has_perspective ? divisor : LinearForm{0, 0, std::int64_t{1} << 32};
  return {{form.per_x + amount * one.per_x, form.per_y + amount * one.per_y,
           form.origin + amount * one.origin},
          has_perspective,
          divisor};
}

}  // namespace trapeze::compositor
