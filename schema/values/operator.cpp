#include <trapeze/operator.h>

#include <array>

namespace trapeze {
namespace {

using enum Factor;

constexpr OperatorInfo blend_mode(Operator op, std::string_view name) {
  return {op, name, outside, outside, true};
}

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
    OperatorInfo{Operator::saturate, "saturate", disjoint_outside, one},

    OperatorInfo{Operator::disjoint_clear, "disjoint-clear", zero, zero},
    OperatorInfo{Operator::disjoint_src, "disjoint-src", one, zero},
    OperatorInfo{Operator::disjoint_dst, "disjoint-dst", zero, one},
    OperatorInfo{Operator::disjoint_over, "disjoint-over", one, disjoint_outside},
    OperatorInfo{Operator::disjoint_over_reverse, "disjoint-over-reverse", disjoint_outside, one},
    OperatorInfo{Operator::disjoint_in, "disjoint-in", disjoint_inside, zero},
    OperatorInfo{Operator::disjoint_in_reverse, "disjoint-in-reverse", zero, disjoint_inside},
    OperatorInfo{Operator::disjoint_out, "disjoint-out", disjoint_outside, zero},
    OperatorInfo{Operator::disjoint_out_reverse, "disjoint-out-reverse", zero, disjoint_outside},
    OperatorInfo{Operator::disjoint_atop, "disjoint-atop", disjoint_inside, disjoint_outside},
    OperatorInfo{Operator::disjoint_atop_reverse, "disjoint-atop-reverse", disjoint_outside,
                 disjoint_inside},
    OperatorInfo{Operator::disjoint_xor, "disjoint-xor", disjoint_outside, disjoint_outside},

    OperatorInfo{Operator::conjoint_clear, "conjoint-clear", zero, zero},
    OperatorInfo{Operator::conjoint_src, "conjoint-src", one, zero},
    OperatorInfo{Operator::conjoint_dst, "conjoint-dst", zero, one},
    OperatorInfo{Operator::conjoint_over, "conjoint-over", one, conjoint_outside},
    OperatorInfo{Operator::conjoint_over_reverse, "conjoint-over-reverse", conjoint_outside, one},
    OperatorInfo{Operator::conjoint_in, "conjoint-in", conjoint_inside, zero},
    OperatorInfo{Operator::conjoint_in_reverse, "conjoint-in-reverse", zero, conjoint_inside},
    OperatorInfo{Operator::conjoint_out, "conjoint-out", conjoint_outside, zero},
    OperatorInfo{Operator::conjoint_out_reverse, "conjoint-out-reverse", zero, conjoint_outside},
    OperatorInfo{Operator::conjoint_atop, "conjoint-atop", conjoint_inside, conjoint_outside},
    OperatorInfo{Operator::conjoint_atop_reverse, "conjoint-atop-reverse", conjoint_outside,
                 conjoint_inside},
    OperatorInfo{Operator::conjoint_xor, "conjoint-xor", conjoint_outside, conjoint_outside},

    blend_mode(Operator::multiply, "multiply"),
    blend_mode(Operator::screen, "screen"),
    blend_mode(Operator::overlay, "overlay"),
    blend_mode(Operator::darken, "darken"),
    blend_mode(Operator::lighten, "lighten"),
    blend_mode(Operator::color_dodge, "color-dodge"),
    blend_mode(Operator::color_burn, "color-burn"),
    blend_mode(Operator::hard_light, "hard-light"),
    blend_mode(Operator::soft_light, "soft-light"),
    blend_mode(Operator::difference, "difference"),
    blend_mode(Operator::exclusion, "exclusion"),
    blend_mode(Operator::hsl_hue, "hsl-hue"),
    blend_mode(Operator::hsl_saturation, "hsl-saturation"),
    blend_mode(Operator::hsl_color, "hsl-color"),
    blend_mode(Operator::hsl_luminosity, "hsl-luminosity"),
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
