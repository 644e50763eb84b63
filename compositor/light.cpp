#include "light.h"

#include <cmath>
#include <memory>

namespace trapeze::compositor {
namespace {

double light_of(double srgb) {
  if (srgb <= 0.04045) return srgb / 12.92;
  // x^2.4 is x² times the fifth root of x², which Newton's method finds.
  const double x = (srgb + 0.055) / 1.055;
  double root = std::sqrt(std::sqrt(x));
  for (int i = 0; i < 8; ++i) root = (4 * root + x * x / (root * root * root * root)) / 5;
  return x * x * root;
}

std::unique_ptr<const LightTables> build() {
  auto tables = std::make_unique<LightTables>();
  auto& [to_light, to_srgb] = *tables;
  for (int step = 0; step <= LightTables::kSteps; ++step) {
    const double light = light_of(static_cast<double>(step) / LightTables::kSteps);
    to_light[step] = static_cast<std::uint16_t>(std::floor(light * LightTables::kLight + 0.5));
  }
  std::uint16_t step = 0;
  for (int light = 0; light <= LightTables::kLight; ++light) {
    while (step < LightTables::kSteps && to_light[step + 1] - light <= light - to_light[step])
      ++step;
    to_srgb[light] = step;
  }
  return tables;
}

}  // namespace

const LightTables& light_tables() {
  // Never freed, since a global's destructor may still draw.
  static const LightTables* const tables = build().release();
  return *tables;
}

}  // namespace trapeze::compositor
