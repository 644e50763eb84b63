#include "power.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace trapeze::svg {
namespace {

// `frexp` and `ldexp` only move the exponent, so they are exact, and leave the series short ranges.

double binary_logarithm(double value) {
  int exponent = 0;
  const double mantissa = std::frexp(value, &exponent) * 2;
  const double ratio = (mantissa - 1) / (mantissa + 1);
  double series = 0;
  for (int odd = 27; odd > 0; odd -= 2) series = series * ratio * ratio + 1.0 / odd;
  return exponent - 1 + 2 * ratio * series * std::numbers::log2e;
}

double two_to_the(double exponent) {
  const double whole = std::floor(exponent);
  const double rest = (exponent - whole) * std::numbers::ln2;
  double series = 1;
  for (int term = 14; term > 0; --term) series = 1 + series * rest * (1.0 / term);
  return std::ldexp(series, static_cast<int>(whole));
}

}  // namespace

double power(double base, double exponent) {
  constexpr double kMostBits = 1000;
  if (base == 0) return exponent > 0 ? 0 : two_to_the(exponent == 0 ? 0 : kMostBits);
  return two_to_the(std::clamp(exponent * binary_logarithm(base), -kMostBits, kMostBits));
}

}  // namespace trapeze::svg
