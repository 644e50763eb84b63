#include <trapeze/operator.h>

#include <array>

namespace trapeze {
namespace {

using enum Factor;

constexpr std::array kOperators{
    OperatorInfo{Operator::clear, "clear", zero, zero},
    OperatorInfo{Operator::src, "src", one, zero},
    OperatorInfo{Operator::dst, "dst", zero, one},
    OperatorInfo{Operator::over, "over", one, outside},
    OperatorInfo{Operator::over_reverse, "over-reverse", outside, one},
    OperatorInfo{Operator::in, "in", inside, zero},
    OperatorInfo{Operator::in_reverse, "in-reverse", zero, inside},
    OperatorInfo{Operator::out, "out", outside, zero},
    OperatorInfo{Operator::out_reverse, "out-reverse", zero, outside},
    OperatorInfo{Operator::atop, "atop", inside, outside},
    OperatorInfo{Operator::atop_reverse, "atop-reverse", outside, inside},
    OperatorInfo{Operator::xor_, "xor", outside, outside},
    OperatorInfo{Operator::add, "add", one, one},
};

constexpr bool rows_are_in_order() {
  for (std::size_t i = 0; i < kOperators.size(); ++i) {
    if (static_cast<std::size_t>(kOperators[i].op) != i) return false;
  }
  return true;
}
static_assert(rows_are_in_order());

}  // namespace

std::span<const OperatorInfo> operators() {
  return kOperators;
}

std::optional<Operator> find_operator(std::string_view name) {
  for (const OperatorInfo& row : kOperators) {
    if (row.name == name) return row.op;
  }
  return std::nullopt;
}

}  // namespace trapeze
