#pragma once

#include <array>
#include <cstdint>

namespace trapeze::compositor {

/// The sRGB curve between straight channels and amounts of light, as tables. They are worked out
/// with exactly rounded operations only, so every machine has the same.
struct LightTables {
  static constexpr int kSteps = 255 * 16;   ///< Of an sRGB channel.
  static constexpr int kLight = 255 * 255;  ///< Full light.

  /// Each has one entry to spare, so that it may be read in 32-bit words.
  std::array<std::uint16_t, kSteps + 2> to_light;
  std::array<std::uint16_t, kLight + 2> to_srgb;  ///< The step whose light is nearest.
};

/// Built on first use.
const LightTables& light_tables();

}  // namespace trapeze::compositor
