// The integer definition of gradients, which every back end follows to the bit. A pixel first gets
// an offset along the gradient, in 16.16 fixed point, and the offset then gets a colour. A pixel
// whose offset is `kNowhere` is transparent.
#pragma once

#include <compositor/ramp.h>

#include <trapeze/operand.h>

#include <array>
#include <cstdint>

#include <span>
#include <vector>

namespace trapeze::compositor {

/// Zero for an operand that is no gradient.
inline std::size_t stops_in(const Operand& operand) {
  return std::visit(
      [](const auto& content) -> std::size_t {
        if constexpr (requires { content.stops; }) return content.stops.size();
        return 0;
      },
      operand.content);
}

struct LinearOffsets {
  Ramp ramp;

  LinearOffsets(const LinearGradient& gradient, const Projection& to_content);

  std::int64_t at(int x, int y) const { return ramp.at(x, y); }
};

/// A pixel lies on the circles whose offsets are `middle ± √(u² ± v²)`, the root rounded down. That
/// is the usual quadratic, in the coordinates that leave only ramps under the root.
struct RadialOffsets {
  enum class Kind : std::uint8_t {
    nested,   ///< One circle is inside the other: `u² + v²`, and each pixel has one offset.
    tangent,  ///< It touches the other from inside: the same, but half the plane has no offset.
    cone,     ///< Otherwise: `u² - v²`, and the greater offset from `lowest` to `highest` counts.
    empty,    ///< The circles coincide.
  };

  Kind kind = Kind::empty;
  Ramp middle;
  Ramp u;
  Ramp v;
  bool grows = true;  ///< Whether the end circle is the larger, so that the root is added.
  std::int64_t lowest = -(std::int64_t{1} << 60);
  std::int64_t highest = std::int64_t{1} << 60;

  RadialOffsets(const RadialGradient& gradient, const Projection& to_content, Extend extend);

  std::int64_t at(int x, int y) const;
};

/// The angle of the ramps `(u, v)` in 1/65536 turn, as a share of the sweep, rounded to nearest.
///
/// The angle is folded into the first eighth of the turn. There, with `t` the smaller coordinate
/// over the greater in 1/32768, rounded to nearest, it is `t · p(t · t >> 15) >> 17`. Horner's rule
/// gives the polynomial `p` from `kArcTangent`, with `>> 15` after each product.
struct SweepOffsets {
  static constexpr std::array kArcTangent{869, -3552, 7516, -13781, 41716};

  Ramp u;
  Ramp v;
  std::int32_t sweep;  ///< In 1/65536 turn.

  SweepOffsets(const SweepGradient& gradient, const Projection& to_content);

  std::int64_t at(int x, int y) const;
};

/// The premultiplied channels of a shading, from blue to alpha, each with a half added. A channel
/// is the whole part of its ramp, with alpha kept from 0 to 255 and colour from 0 to alpha.
using ShadingRamps = std::array<Ramp, 4>;

ShadingRamps ramps_of(const Shading& shading, const Projection& to_content);

/// The colours between each stop and the next, as parallel tables that vector lanes can index. A
/// pair holds two channels in 16 bits each: blue and red are even, green and alpha odd.
///
/// An offset belongs to the last span that starts at or before it, else to the first. Kept between
/// `first` and `last`, it has come `f = (offset - start) · scale >> 16` of 32768 along that span,
/// and each channel is `from + (change · f + 16384 >> 15)`. The colour is then premultiplied.
class ColorLine {
 public:
  enum Table { start, scale, from_even, from_odd, change_even, change_odd, kTables };

  /// `storage` is reused from one gradient to the next, and must outlive this line.
  ColorLine(std::span<const Stop> stops, std::vector<std::int32_t>& storage);

  int spans() const { return spans_; }
  /// At least 16 entries of each table may be read.
  const std::int32_t* table(Table which) const { return tables_ + which * stride_; }
  std::int32_t first() const { return first_; }
  std::int32_t last() const { return last_; }
  bool is_opaque() const { return opaque_; }
  /// As most shadows and highlights are.
  bool is_gray() const { return gray_; }

 private:
  int spans_;
  int stride_;
  std::int32_t* tables_;
  std::int32_t first_;
  std::int32_t last_;
  bool opaque_ = true;
  bool gray_ = true;
};

}  // namespace trapeze::compositor
