// The request for indexed triangles, as immediate-mode interfaces and plots of grids make them.
#pragma once

#include <trapeze/operand.h>

#include <cstdint>
#include <span>

namespace trapeze {

/// A position on the target and one in the texture, both in 24.8.
struct FixedVertex {
  std::int32_t x;
  std::int32_t y;
  std::int32_t u;
  std::int32_t v;
  std::uint32_t color;  ///< 0xAARRGGBB, with straight alpha.

  friend constexpr bool operator==(const FixedVertex&, const FixedVertex&) = default;
};

/// Draws each triangle in turn with `over`, on the pixels whose centres it covers. docs/pixels.md
/// has the rule. It borrows its lists.
struct Mesh {
  static constexpr int kFractionBits = 8;
  static constexpr int kOne = 1 << kFractionBits;
  /// The farthest that x and y may be from zero, so that a triangle's area fits 64 bits.
  static constexpr std::int32_t kReach = 1 << 29;
  /// The same for u and v, which are interpolated in 16.16.
  static constexpr std::int32_t kTextureReach = 32767 * kOne;
  static constexpr std::size_t kMostIndices = 3 << 14;

  SurfaceId target = SurfaceId::none;
  Box area;
  SurfaceId texture = SurfaceId::none;  ///< Without one, the colours stand alone.
  Quality quality = Quality::good;      ///< `best` counts as `good`.
  std::span<const FixedVertex> vertices;
  std::span<const std::uint32_t> indices;  ///< Three to a triangle.
};

}  // namespace trapeze
