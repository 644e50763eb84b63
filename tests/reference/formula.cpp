#include "reference/formula.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace trapeze::reference {
namespace {

/// Fa and Fb, for the alphas Aa and Ab.
std::pair<double, double> factors(Operator op, double aa, double ab) {
  using enum Operator;
  switch (op) {
    case clear:
      return {0, 0};
    case src:
      return {1, 0};
    case dst:
      return {0, 1};
    case over:
      return {1, 1 - aa};
    case over_reverse:
      return {1 - ab, 1};
    case in:
      return {ab, 0};
    case in_reverse:
      return {0, aa};
    case out:
      return {1 - ab, 0};
    case out_reverse:
      return {0, 1 - aa};
    case atop:
      return {ab, 1 - aa};
    case atop_reverse:
      return {1 - ab, aa};
    case xor_:
      return {1 - ab, 1 - aa};
    case add:
      return {1, 1};
  }
  throw std::logic_error("no such operator");
}

}  // namespace

Real to_real(Premultiplied pixel) {
  return {pixel.red() / 255.0, pixel.green() / 255.0, pixel.blue() / 255.0, pixel.alpha() / 255.0};
}

Real mix(const Real& from, const Real& to, double share) {
  Real result;
  for (int i = 0; i < 4; ++i) result[i] = from[i] + (to[i] - from[i]) * share;
  return result;
}

double distance(const Real& a, const Real& b) {
  double largest = 0;
  for (int i = 0; i < 4; ++i) largest = std::max(largest, std::abs(a[i] - b[i]) * 255);
  return largest;
}

Real composite(Operator op, const Real& source, const Real& mask, const Real& dest) {
  Real result;
  for (int i = 0; i < 4; ++i) {
    const auto [fa, fb] = factors(op, source[3] * mask[i], dest[3]);
    result[i] = std::min(1.0, source[i] * mask[i] * fa + dest[i] * fb);
  }
  return result;
}

}  // namespace trapeze::reference
