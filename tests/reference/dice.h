#pragma once

#include <trapeze/image.h>
#include <trapeze/trapezoid.h>

#include <cstdint>
#include <initializer_list>
#include <limits>
#include <random>
#include <span>
#include <utility>

namespace trapeze::reference {

/// Seeded random values for property tests, weighted towards the cases that break renderers.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  /// Loaded dice: each value comes from the next of `bytes`, which a fuzzer chooses, and is random
  /// once they run out.
  explicit Dice(std::span<const std::uint8_t> bytes) : engine_(0), load_(bytes) {}

  bool loaded() const { return !load_.empty(); }

  /// From `low` to `high`, both included.
  int between(int low, int high) {
    const std::uint64_t count = std::int64_t{high} - low + 1;
    return static_cast<int>(low + static_cast<std::int64_t>(roll(count) % count));
  }
  double real(double low, double high) {
    const std::uint64_t bits = loaded() ? roll(1 << 24) << 40 : engine_();
    return low + (high - low) * static_cast<double>(bits >> 11) * 0x1p-53;
  }
  bool one_in(int count) { return between(1, count) == 1; }

  template <typename Value>
  Value pick(std::initializer_list<Value> values) {
    return values.begin()[between(0, static_cast<int>(values.size()) - 1)];
  }

  Point point(double low, double high) { return {real(low, high), real(low, high)}; }

  /// About 0 to `size` pixels. Often on a pixel's side, or on a sample or one unit from it.
  Fixed coordinate(int size) {
    const int whole = between(-2, size + 1) * Fixed::kOne;
    switch (between(0, 4)) {
      case 0:
        return {whole};
      case 1:
        return {whole + 1928 + 3855 * between(0, 16) + between(-1, 1)};
      case 2:
        return {whole + 2185 + 4369 * between(0, 14) + between(-1, 1)};
      default:
        return {whole + between(0, Fixed::kOne - 1)};
    }
  }
  FixedPoint corner(Size size) { return {coordinate(size.width), coordinate(size.height)}; }

  /// Anywhere in 16.16, and often at an end of it.
  Fixed extreme() {
    using Range = std::numeric_limits<std::int32_t>;
    return {one_in(3) ? pick({Range::min(), Range::max()}) : between(Range::min(), Range::max())};
  }

  /// Its lines may cross, and their points may lie anywhere along them.
  Trapezoid trapezoid(Size size) {
    const auto line = [&] {
      Line side{corner(size), corner(size)};
      if (one_in(6)) side.b.x = side.a.x;
      if (one_in(6)) side.b.y.raw = side.a.y.raw + between(-40000, 40000);
      return side;
    };
    const Fixed first = coordinate(size.height);
    const Fixed second = coordinate(size.height);
    return {std::min(first, second), std::max(first, second), line(), line()};
  }

  std::uint8_t channel() {
    return static_cast<std::uint8_t>(one_in(3) ? pick({0, 1, 254, 255}) : between(0, 255));
  }
  Color color() { return {channel(), channel(), channel(), channel()}; }

  Image image(Size size, Format format = Format::argb32) {
    const std::span<const std::uint8_t> load =
        std::exchange(load_, {});  // Noise is not worth bytes.
    Image noise(size, format);
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) {
        noise.set_pixel(x, y, premultiply(color()));
        if (format == Format::a16 && one_in(2))
          noise.mutable_view().row(y)[2 * x] = std::byte{channel()};
      }
    }
    load_ = load;
    return noise;
  }

 private:
  // Takes as few bytes as tell `count` values apart.
  std::uint64_t roll(std::uint64_t count) {
    if (!loaded()) return engine_();
    std::uint64_t value = 0;
    for (std::uint64_t values = 1; values < count && loaded(); values <<= 8) {
      value = value << 8 | load_.front();
      load_ = load_.subspan(1);
    }
    return value;
  }

  std::mt19937_64 engine_;
  std::span<const std::uint8_t> load_;
};

}  // namespace trapeze::reference
