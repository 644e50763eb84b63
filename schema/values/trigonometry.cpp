#include <trapeze/trigonometry.h>

#include <array>
#include <numbers>

namespace trapeze {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;

// Taylor's series up to x^17 are as good as a double for |x| <= pi / 4.
constexpr int kTerms = 9;

/// The coefficients (-1)^k / (2k + first)!, the highest first.
constexpr std::array<double, kTerms> alternating_factorials(int first) {
  std::array<double, kTerms> coefficients{};
  double term = 1;
  for (int k = 0; k < kTerms; ++k) {
    coefficients[kTerms - 1 - k] = term;
    term /= -(2 * k + first + 1) * (2 * k + first + 2);
  }
  return coefficients;
}

/// The coefficients (-1)^k / (2k + 1), the highest first.
constexpr std::array<double, kTerms> alternating_odd_fractions() {
  std::array<double, kTerms> coefficients{};
  for (int k = 0; k < kTerms; ++k) {
    coefficients[kTerms - 1 - k] = (k % 2 == 0 ? 1.0 : -1.0) / (2 * k + 1);
  }
  return coefficients;
}

constexpr auto kCosine = alternating_factorials(0);
constexpr auto kSine = alternating_factorials(1);
constexpr auto kArcTangent = alternating_odd_fractions();

double even_series(const std::array<double, kTerms>& coefficients, double x) {
  double sum = 0;
  for (const double coefficient : coefficients) sum = sum * (x * x) + coefficient;
  return sum;
}

/// In degrees, for a slope from 0 to 1.
double arc_tangent(double slope) {
  if (slope == 1) return 45;
  // Halving the angle three times brings it within the series' reach.
  for (int i = 0; i < 3; ++i) slope /= 1 + std::sqrt(1 + slope * slope);
  return 8 * slope * even_series(kArcTangent, slope) / kRadiansPerDegree;
}

}  // namespace

Point direction(double degrees) {
  if (!std::isfinite(degrees)) return {NAN, NAN};
  const double within_turn = std::abs(degrees) < 360 ? degrees : std::fmod(degrees, 360);
  const double quarters = std::floor(within_turn / 90 + 0.5);
  const double x = (within_turn - 90 * quarters) * kRadiansPerDegree;
  const double cosine = even_series(kCosine, x);
  const double sine = x * even_series(kSine, x);
  switch (static_cast<int>(quarters) & 3) {
    case 0:
      return {cosine, sine};
    case 1:
      return {-sine, cosine};
    case 2:
      return {-cosine, -sine};
    default:
      return {sine, -cosine};
  }
}

double angle_of(Point vector) {
  const double run = std::abs(vector.x);
  const double rise = std::abs(vector.y);
  if (run == 0 && rise == 0) return 0;
  double angle = rise <= run ? arc_tangent(rise / run) : 90 - arc_tangent(run / rise);
  if (vector.x < 0) angle = 180 - angle;
  return vector.y < 0 ? -angle : angle;
}

}  // namespace trapeze
