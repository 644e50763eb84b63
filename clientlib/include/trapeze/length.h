#pragma once

namespace trapeze {

/// The units of every surface to an inch. A surface's scale gives each of them its pixels.
inline constexpr double kUnitsPerInch = 96;

/// A distance on paper, in a device's pixels, or a sum of both. Only a surface can tell how long a
/// pixel is: see `Canvas::units`.
struct Length {
  double inches = 0;
  double pixels = 0;

  friend constexpr bool operator==(Length, Length) = default;
  friend constexpr Length operator+(Length a, Length b) {
    return {a.inches + b.inches, a.pixels + b.pixels};
  }
  friend constexpr Length operator-(Length a) { return {-a.inches, -a.pixels}; }
  friend constexpr Length operator-(Length a, Length b) { return a + -b; }
  friend constexpr Length operator*(Length a, double k) { return {a.inches * k, a.pixels * k}; }
  friend constexpr Length operator*(double k, Length a) { return a * k; }
  friend constexpr Length operator/(Length a, double k) { return {a.inches / k, a.pixels / k}; }
};

/// A length in the units of a surface with that scale.
constexpr double in_units(Length length, double scale = 1) {
  return length.inches * kUnitsPerInch + length.pixels / scale;
}

inline namespace literals {

constexpr Length operator""_in(long double count) {
  return {.inches = static_cast<double>(count)};
}
constexpr Length operator""_mm(long double count) {
  return operator""_in(count) / 25.4;
}
constexpr Length operator""_pt(long double count) {
  return operator""_in(count) / 72;
}
constexpr Length operator""_px(long double count) {
  return {.pixels = static_cast<double>(count)};
}

constexpr Length operator""_in(unsigned long long count) {
  return operator""_in(static_cast<long double>(count));
}
constexpr Length operator""_mm(unsigned long long count) {
  return operator""_mm(static_cast<long double>(count));
}
constexpr Length operator""_pt(unsigned long long count) {
  return operator""_pt(static_cast<long double>(count));
}
constexpr Length operator""_px(unsigned long long count) {
  return operator""_px(static_cast<long double>(count));
}

}  // namespace literals
}  // namespace trapeze
