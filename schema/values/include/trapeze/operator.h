#pragma once

#include <trapeze/api.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace trapeze {

/// How a source combines with the destination. The values are the protocol's.
enum class Operator : std::uint8_t {
  clear,
  src,
  dst,
  over,
  over_reverse,
  in,
  in_reverse,
  out,
  out_reverse,
  atop,
  atop_reverse,
  xor_,
  add,
  saturate,
  disjoint_clear,
  disjoint_src,
  disjoint_dst,
  disjoint_over,
  disjoint_over_reverse,
  disjoint_in,
  disjoint_in_reverse,
  disjoint_out,
  disjoint_out_reverse,
  disjoint_atop,
  disjoint_atop_reverse,
  disjoint_xor,
  conjoint_clear,
  conjoint_src,
  conjoint_dst,
  conjoint_over,
  conjoint_over_reverse,
  conjoint_in,
  conjoint_in_reverse,
  conjoint_out,
  conjoint_out_reverse,
  conjoint_atop,
  conjoint_atop_reverse,
  conjoint_xor,
  multiply,
  screen,
  overlay,
  darken,
  lighten,
  color_dodge,
  color_burn,
  hard_light,
  soft_light,
  difference,
  exclusion,
  hsl_hue,
  hsl_saturation,
  hsl_color,
  hsl_luminosity,
};

/// The share of one operand that an operator keeps, as a function of its own alpha and the other
/// operand's. Dividing by zero gives infinity.
enum class Factor : std::uint8_t {
  zero,
  one,
  inside,            ///< `other`
  outside,           ///< `1 - other`
  disjoint_inside,   ///< `max(1 - (1 - other) / own, 0)`: the two overlap as little as they can.
  disjoint_outside,  ///< `min((1 - other) / own, 1)`
  conjoint_inside,   ///< `min(other / own, 1)`: the two overlap as much as they can.
  conjoint_outside,  ///< `max(1 - other / own, 0)`
};

/// An operator's row in the table: `result = source · source_factor + dest · dest_factor`.
struct OperatorInfo {
  Operator op;
  std::string_view name;  ///< As scripts spell it: `over-reverse`.
  Factor source_factor;
  Factor dest_factor;
  /// A blend mode adds a mixture of the two colours where they overlap, as in PDF.
  bool blends = false;

  /// Whether the destination stays as it is wherever the source is transparent.
  constexpr bool is_bounded() const {
    return dest_factor == Factor::one || dest_factor == Factor::outside ||
           dest_factor == Factor::disjoint_outside || dest_factor == Factor::conjoint_outside;
  }
};

/// Every operator, in the order of its value.
TRAPEZE_API std::span<const OperatorInfo> operators();

/// The row of `op`.
inline const OperatorInfo& describe(Operator op) {
  return operators()[static_cast<std::size_t>(op)];
}

/// The operator that scripts call `name`, if there is one.
TRAPEZE_API std::optional<Operator> find_operator(std::string_view name);

}  // namespace trapeze
