#include "reference/formula.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace trapeze::reference {
namespace {

using Rgb = std::array<double, 3>;

/// `min(1, a / b)`, where dividing by zero gives infinity.
double capped(double a, double b) {
  return b == 0 ? 1 : std::min(1.0, a / b);
}

/// Fa and Fb, for the alphas Aa and Ab.
std::pair<double, double> factors(Operator op, double aa, double ab) {
  using enum Operator;
  switch (op) {
    case clear:
    case disjoint_clear:
    case conjoint_clear:
      return {0, 0};
    case src:
    case disjoint_src:
    case conjoint_src:
      return {1, 0};
    case dst:
    case disjoint_dst:
    case conjoint_dst:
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
    case saturate:
    case disjoint_over_reverse:
      return {capped(1 - ab, aa), 1};
    case disjoint_over:
      return {1, capped(1 - aa, ab)};
    case disjoint_in:
      return {1 - capped(1 - ab, aa), 0};
    case disjoint_in_reverse:
      return {0, 1 - capped(1 - aa, ab)};
    case disjoint_out:
      return {capped(1 - ab, aa), 0};
    case disjoint_out_reverse:
      return {0, capped(1 - aa, ab)};
    case disjoint_atop:
      return {1 - capped(1 - ab, aa), capped(1 - aa, ab)};
    case disjoint_atop_reverse:
      return {capped(1 - ab, aa), 1 - capped(1 - aa, ab)};
    case disjoint_xor:
      return {capped(1 - ab, aa), capped(1 - aa, ab)};
    case conjoint_over:
      return {1, 1 - capped(aa, ab)};
    case conjoint_over_reverse:
      return {1 - capped(ab, aa), 1};
    case conjoint_in:
      return {capped(ab, aa), 0};
    case conjoint_in_reverse:
      return {0, capped(aa, ab)};
    case conjoint_out:
      return {1 - capped(ab, aa), 0};
    case conjoint_out_reverse:
      return {0, 1 - capped(aa, ab)};
    case conjoint_atop:
      return {capped(ab, aa), 1 - capped(aa, ab)};
    case conjoint_atop_reverse:
      return {1 - capped(ab, aa), capped(aa, ab)};
    case conjoint_xor:
      return {1 - capped(ab, aa), 1 - capped(aa, ab)};
    default:
      return {1 - ab, 1 - aa};
  }
}

double blend_channel(Operator op, double s, double b) {
  using enum Operator;
  switch (op) {
    case multiply:
      return s * b;
    case screen:
      return s + b - s * b;
    case overlay:
      return b <= 0.5 ? 2 * s * b : 1 - 2 * (1 - s) * (1 - b);
    case darken:
      return std::min(s, b);
    case lighten:
      return std::max(s, b);
    case color_dodge:
      return b == 0 ? 0 : capped(b, 1 - s);
    case color_burn:
      return b == 1 ? 1 : 1 - capped(1 - b, s);
    case hard_light:
      return s <= 0.5 ? 2 * s * b : 1 - 2 * (1 - s) * (1 - b);
    case soft_light:
      if (s <= 0.5) return b - (1 - 2 * s) * b * (1 - b);
      return b + (2 * s - 1) * ((b <= 0.25 ? ((16 * b - 12) * b + 4) * b : std::sqrt(b)) - b);
    case difference:
      return std::abs(s - b);
    case exclusion:
      return s + b - 2 * s * b;
    default:
      throw std::logic_error("not a separable blend mode");
  }
}

double luminosity(const Rgb& c) {
  return 0.3 * c[0] + 0.59 * c[1] + 0.11 * c[2];
}

double saturation(const Rgb& c) {
  return std::ranges::max(c) - std::ranges::min(c);
}

Rgb with_luminosity(Rgb c, double l) {
  const double shift = l - luminosity(c);
  for (double& channel : c) channel += shift;
  const auto [low, high] = std::ranges::minmax(c);
  for (double& channel : c) {
    if (low < -1e-12) channel = l + (channel - l) * l / (l - low);
    if (high > 1 + 1e-12) channel = l + (channel - l) * (1 - l) / (high - l);
  }
  return c;
}

Rgb with_saturation(Rgb c, double s) {
  const auto [low, high] = std::ranges::minmax(c);
  for (double& channel : c) channel = high > low ? (channel - low) * s / (high - low) : 0;
  return c;
}

Rgb straight(const Real& color) {
  if (color[3] == 0) return {};
  return {color[0] / color[3], color[1] / color[3], color[2] / color[3]};
}

Rgb blend(Operator op, const Rgb& s, const Rgb& b) {
  if (op == Operator::hsl_hue)
    return with_luminosity(with_saturation(s, saturation(b)), luminosity(b));
  if (op == Operator::hsl_saturation)
    return with_luminosity(with_saturation(b, saturation(s)), luminosity(b));
  if (op == Operator::hsl_color) return with_luminosity(s, luminosity(b));
  if (op == Operator::hsl_luminosity) return with_luminosity(b, luminosity(s));
  return {blend_channel(op, s[0], b[0]), blend_channel(op, s[1], b[1]),
          blend_channel(op, s[2], b[2])};
}

template <typename Curve>
Real through(const Real& color, Curve curve) {
  const Rgb c = straight(color);
  return {curve(c[0]) * color[3], curve(c[1]) * color[3], curve(c[2]) * color[3], color[3]};
}

}  // namespace

Real to_real(Premultiplied pixel) {
  return {pixel.red() / 255.0, pixel.green() / 255.0, pixel.blue() / 255.0, pixel.alpha() / 255.0};
}

Real to_real(const Image& image, int x, int y) {
  if (image.format() != Format::a16) return to_real(image.pixel(x, y));
  const std::byte* at = image.view().row(y) + 2 * x;
  return {0, 0, 0, (std::to_integer<int>(at[0]) + 256 * std::to_integer<int>(at[1])) / 65535.0};
}

Real to_light(const Real& color) {
  return through(color, [](double c) {
    return c <= 0.04045 ? c / 12.92 : std::pow((c + 0.055) / 1.055, 2.4);
  });
}

Real to_srgb(const Real& color) {
  return through(color, [](double c) {
    return c <= 0.0031308 ? c * 12.92 : 1.055 * std::pow(std::min(c, 1.0), 1 / 2.4) - 0.055;
  });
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
  const bool blends = op >= Operator::multiply;
  const Rgb mixture = blends ? blend(op, straight(source), straight(dest)) : Rgb{};
  Real result;
  for (int i = 0; i < 4; ++i) {
    const double alpha = source[3] * mask[i];
    const auto [fa, fb] = factors(op, alpha, dest[3]);
    const double overlap = blends ? alpha * dest[3] * (i < 3 ? mixture[i] : 1) : 0;
    result[i] = std::min(1.0, source[i] * mask[i] * fa + dest[i] * fb + overlap);
  }
  return result;
}

}  // namespace trapeze::reference
