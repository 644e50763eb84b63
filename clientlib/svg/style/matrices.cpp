#include "matrices.h"

#include <trapeze/trigonometry.h>

namespace trapeze::svg::filters {
namespace {

/// The part of a matrix that takes colour to colour.
using Mixer = std::array<double, 9>;

constexpr Mixer kSame{1, 0, 0, 0, 1, 0, 0, 0, 1};
constexpr Mixer kGrey{0.213, 0.715, 0.072, 0.213, 0.715, 0.072, 0.213, 0.715, 0.072};
constexpr Mixer kSepia{0.393, 0.769, 0.189, 0.349, 0.686, 0.168, 0.272, 0.534, 0.131};
constexpr Mixer kQuarterTurn{-0.213, -0.715, 0.928, 0.143, 0.140, -0.283, -0.787, 0.715, 0.072};

struct Term {
  double weight;
  const Mixer& mixer;
};

ColorMatrix sum(std::initializer_list<Term> terms) {
  ColorMatrix matrix{};
  matrix[18] = 1;
  for (const auto& [weight, mixer] : terms) {
    for (std::size_t i = 0; i < mixer.size(); ++i) matrix[i / 3 * 5 + i % 3] += weight * mixer[i];
  }
  return matrix;
}

}  // namespace

ColorMatrix levels(double slope, double intercept) {
  ColorMatrix matrix = sum({{slope, kSame}});
  matrix[4] = matrix[9] = matrix[14] = intercept;
  return matrix;
}

ColorMatrix fade(double opacity) {
  ColorMatrix matrix = levels(1);
  matrix[18] = opacity;
  return matrix;
}

ColorMatrix saturate(double amount) {
  return sum({{1 - amount, kGrey}, {amount, kSame}});
}

ColorMatrix sepia(double amount) {
  return sum({{1 - amount, kSame}, {amount, kSepia}});
}

ColorMatrix hue_rotate(double degrees) {
  const auto [cosine, sine] = direction(degrees);
  return sum({{1 - cosine, kGrey}, {cosine, kSame}, {sine, kQuarterTurn}});
}

ColorMatrix luminance_to_alpha() {
  ColorMatrix matrix{};
  matrix[15] = 0.2125;
  matrix[16] = 0.7154;
  matrix[17] = 0.0721;
  return matrix;
}

}  // namespace trapeze::svg::filters
