// How a request lies on the tape. The shaders read these layouts.
#pragma once

#include <trapeze/geometry.h>

#include <array>
#include <cstdint>
#include <vector>

namespace trapeze::compositor::gl {

/// The unit of the tape.
using Texel = std::array<std::int32_t, 4>;

inline constexpr int kTapeShift = 10;
inline constexpr int kTapeWidth = 1 << kTapeShift;

/// Two 64-bit integers, each with its low word first.
constexpr Texel wide_pair(std::int64_t a, std::int64_t b) {
  const auto word = [](std::int64_t value) { return static_cast<std::int32_t>(value); };
  return {word(a), word(a >> 32), word(b), word(b >> 32)};
}

/// The bits of a composite request's flags.
enum Flag : std::int32_t {
  kBounded = 1 << 0,
  kBlendMode = 1 << 1,
  kLinearLight = 1 << 2,
  kMaskImage = 1 << 3,
  kMaskBlends = 1 << 4,
  kComponentAlpha = 1 << 5,
  kClip = 1 << 6,
  kDeepClip = 1 << 7,
  kDeepCoverage = 1 << 8,
  kAlphaTarget = 1 << 9,
  kOpaqueTarget = 1 << 10,
};

struct OperandHead {
  std::uint32_t color = 0xFFFFFFFF;
  std::int32_t extend_x = 0;
  std::int32_t extend_y = 0;
  std::int32_t deep = 0;
  Offset origin;  ///< Of an image that is read pixel for pixel.
  Size size;
};

/// What every fragment of a request needs. The vertex shader hands it on.
struct Head {
  static constexpr int kTexels = 7;

  std::array<Texel, 3> settings{};  ///< Each stage's shader names its own.
  OperandHead mask;
  OperandHead source;
};
static_assert(sizeof(Head) == Head::kTexels * sizeof(Texel));

/// A ramp's slopes, both origins, and its divisor's slopes.
inline constexpr int kRampTexels = 3;

}  // namespace trapeze::compositor::gl
