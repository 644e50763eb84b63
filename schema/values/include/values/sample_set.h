#pragma once

#include <trapeze/color.h>

#include <array>
#include <bit>
#include <cstdint>

namespace trapeze {

/// Some of a pixel's 17 × 15 samples, a bit for each. The one in column `i` and row `j` is bit
/// `16 j + i`, except that the last column takes the bits from 240 on.
struct SampleSet {
  static constexpr int kSamples = 255;

  static constexpr SampleSet all() { return {{~0ULL, ~0ULL, ~0ULL, ~0ULL >> 1}}; }
  static constexpr SampleSet only(int bit) {
    SampleSet set;
    set.words[bit / 64] = 1ULL << bit % 64;
    return set;
  }

  constexpr bool empty() const { return (words[0] | words[1] | words[2] | words[3]) == 0; }
  // A kernel gets its own instruction for this only by inlining it.
  [[gnu::always_inline]] constexpr int count() const {
    return __builtin_popcountll(words[0]) + __builtin_popcountll(words[1]) +
           __builtin_popcountll(words[2]) + __builtin_popcountll(words[3]);
  }
  template <typename Visit>
  constexpr void for_each(const Visit& visit) const {
    for (int i = 0; i < 4; ++i) {
      for (std::uint64_t bits = words[i]; bits != 0; bits &= bits - 1)
        visit(64 * i + std::countr_zero(bits));
    }
  }

  friend constexpr SampleSet operator&(SampleSet a, const SampleSet& b) {
    for (int i = 0; i < 4; ++i) a.words[i] &= b.words[i];
    return a;
  }
  friend constexpr SampleSet operator|(SampleSet a, const SampleSet& b) {
    for (int i = 0; i < 4; ++i) a.words[i] |= b.words[i];
    return a;
  }
  friend constexpr SampleSet operator-(SampleSet a, const SampleSet& b) {
    for (int i = 0; i < 4; ++i) a.words[i] &= ~b.words[i];
    return a;
  }

  std::array<std::uint64_t, 4> words{};
};

/// Gives some samples of one pixel a colour. The layout is the wire's.
struct SampleWrite {
  static constexpr std::size_t kMostInRequest = 8192;

  std::uint16_t x;
  std::uint16_t y;
  Premultiplied color;
  SampleSet samples;
};
static_assert(sizeof(SampleWrite) == 40);

}  // namespace trapeze
