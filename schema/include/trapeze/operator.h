#pragma once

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
};

/// The share of one operand that an operator keeps, as a function of the other operand's alpha.
enum class Factor : std::uint8_t {
  zero,
  one,
  inside,   ///< `other`
  outside,  ///< `1 - other`
};

/// An operator's row in the table: `result = source · source_factor + dest · dest_factor`.
struct OperatorInfo {
  Operator op;
  std::string_view name;  ///< As scripts spell it: `over-reverse`.
  Factor source_factor;
  Factor dest_factor;

  /// Whether the destination stays as it is wherever the source is transparent.
  constexpr bool is_bounded() const {
    return dest_factor == Factor::one || dest_factor == Factor::outside;
  }
};

/// Every operator, in the order of its value.
std::span<const OperatorInfo> operators();

/// The row of `op`.
inline const OperatorInfo& describe(Operator op) {
  return operators()[static_cast<std::size_t>(op)];
}

/// The operator that scripts call `name`, if there is one.
std::optional<Operator> find_operator(std::string_view name);

}  // namespace trapeze
