// The pixels that a vector stands for: part of a row of a box, or a quad in each 128-bit block.

#if defined(TRAPEZE_PLACES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_PLACES_INL_H
#undef TRAPEZE_PLACES_INL_H
#else
#define TRAPEZE_PLACES_INL_H
#endif

#include "cpu/pixels-inl.h"
#include "cpu/sampler.h"

#include <rasterizer/quads-inl.h>

#include <algorithm>
#include <cstring>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

using rasterizer::kQuad;
using rasterizer::Place;

/// A vector's lanes, for scalar code.
class StoredLanes {
 public:
  HWY_INLINE explicit StoredLanes(Ints vector) {
    hn::Store(vector, kInts, lanes_);
    // Else the compiler takes each lane from the register, in two instructions instead of a load.
    asm("" : "+m"(lanes_));
  }
  std::int32_t operator[](int lane) const { return lanes_[lane]; }

 private:
  alignas(64) std::int32_t lanes_[kLanes];
};

#if HWY_TARGET != HWY_SCALAR
inline constexpr int kQuadsInVector = kLanes / kQuad;

/// Fills each block with bytes of its own quad's word. `picks` has the four bytes of each lane: 0
/// to 3 name a byte of the word, and 0x80 is zero.
template <std::uint32_t... kPicks>
HWY_INLINE Words spread_words(const std::uint32_t* quad_words) {
  alignas(64) static constexpr auto kIndices = [] {
    std::array<std::uint32_t, rasterizer::kCell> indices{};
    for (unsigned i = 0; i < indices.size(); ++i)
      indices[i] = std::array{kPicks...}[i % kQuad] + i / kQuad * 0x04040404;
    return indices;
  }();
  return hn::TableLookupBytesOr0(hn::LoadDup128(kWords, quad_words),
                                 hn::Load(kWords, kIndices.data()));
}

/// The vector whose blocks are `quad(0)`, `quad(1)` and so on.
template <int kFirst = 0, int kCount = kQuadsInVector, typename Quad>
HWY_INLINE auto join_quads(Quad quad) {
  if constexpr (kCount == 1) {
    return quad(kFirst);
  } else {
    return hn::Combine(hn::FixedTag<std::uint32_t, kCount * kQuad>(),
                       join_quads<kFirst + kCount / 2, kCount / 2>(quad),
                       join_quads<kFirst, kCount / 2>(quad));
  }
}

/// The words that start so many bytes from `base`. Plain loads beat the gather instructions of most
/// processors.
HWY_INLINE Words gather_words(const void* base, const StoredLanes& offsets) {
  return join_quads([&](int quad) HWY_ATTR {
    const auto lane = [&](int i) HWY_ATTR {
      std::uint32_t word = 0;
      std::memcpy(&word, static_cast<const std::byte*>(base) + offsets[quad * kQuad + i],
                  sizeof word);
      return hn::Set(kQuadWords, word);
    };
    return hn::ConcatUpperLower(kQuadWords, hn::OddEven(lane(3), lane(2)),
                                hn::OddEven(lane(1), lane(0)));
  });
}

/// Calls `use(index, block)` for each block of a vector.
template <int kFirst = 0, typename Vector, typename Use>
HWY_INLINE void split_quads(Vector pixels, Use use) {
  if constexpr (sizeof(Vector) == 16) {
    use(kFirst, pixels);
  } else {
    const hn::Half<hn::DFromV<Vector>> half;
    split_quads<kFirst>(hn::LowerHalf(half, pixels), use);
    split_quads<kFirst + sizeof(Vector) / 32>(hn::UpperHalf(half, pixels), use);
  }
}
#endif

/// Each gives the places of the pixels from the i-th on, one to a lane.
struct BoxPlaces {
  HWY_INLINE Ints at(int i) const {
    const Place first = corner + (i < width ? i : rasterizer::place_of(i % width, i / width));
    return ints(static_cast<int>(first)) + lane_numbers();
  }

  Place corner;
  int width;  ///< Whole vectors.
};

struct QuadPlaces {
  HWY_INLINE Ints at(int i) const {
    const Place* first = quads + static_cast<unsigned>(i) / kQuad;
#if HWY_TARGET == HWY_SCALAR
    return ints(static_cast<int>(*first) + i % kQuad);
#else
    constexpr std::uint32_t kAll = 0x03020100;
    return as_ints(spread_words<kAll, kAll, kAll, kAll>(first)) +
           (lane_numbers() & ints(kQuad - 1));
#endif
  }

  const Place* quads;
};

/// The vector whose lanes are `value(x, y)` of each place, worked out one at a time.
template <typename Value>
HWY_INLINE Ints lane_by_lane(Ints places, Value value) {
  alignas(64) std::int32_t lanes[kLanes];
  hn::Store(places, kInts, lanes);
  for (std::int32_t& lane : lanes) lane = value(rasterizer::x_of(lane), rasterizer::y_of(lane));
  return hn::Load(kInts, lanes);
}

/// Samples a box of whole vectors in parts that stay in the first cache, and calls
/// `use(tile, pixels)` for each. It is cut between cells.
template <typename Use>
HWY_INLINE void sample_in_tiles(const compositor::cpu::Sampler& sampler, const Box& box, Use use) {
  constexpr int kTile = 1024;
  alignas(64) std::uint32_t buffer[kTile + compositor::cpu::Sampler::kSlack];
  Size size = box.size();
  if (size.width * size.height > kTile) {
    const int widest = rasterizer::cell_floor(kTile / std::min(sampler.best_rows(), size.height));
    const int columns = (size.width + widest - 1) / widest;
    size.width = std::min(size.width, rasterizer::cell_ceil((size.width + columns - 1) / columns));
    size.height = kTile / size.width;
  }
  for (int y = box.top; y < box.bottom; y += size.height) {
    for (int x = box.left; x < box.right; x += size.width) {
      const Box tile{x, y, std::min(x + size.width, box.right),
                     std::min(y + size.height, box.bottom)};
      const std::uint32_t* pixels = buffer;
      if (tile.height() == 1) {
        pixels = sampler.sample_run(rasterizer::place_of(x, y), tile.width(), buffer);
      } else {
        sampler.sample_box(tile, buffer);
      }
      use(tile, pixels);
    }
  }
}

/// A sampler whose `Kind` treats quads and boxes alike, with `sample(places, count, pixels)`.
template <typename Kind>
class PlaceSampler : public compositor::cpu::Sampler {
 public:
  HWY_FLATTEN void sample_quads(const Place* places, int count,
                                std::uint32_t* pixels) const override {
    static_cast<const Kind*>(this)->sample(QuadPlaces{places}, count * kQuad, pixels);
  }
  const std::uint32_t* sample_run(Place start, int length, std::uint32_t* pixels) const override {
    sample_rows({start, length}, length, pixels);
    return pixels;
  }
  void sample_box(const Box& box, std::uint32_t* pixels) const override {
    sample_rows({rasterizer::place_of(box.left, box.top), box.width()}, box.width() * box.height(),
                pixels);
  }

 protected:
  explicit PlaceSampler(bool is_opaque) : Sampler(is_opaque, 2) {}
  ~PlaceSampler() = default;

 private:
  HWY_NOINLINE HWY_FLATTEN void sample_rows(BoxPlaces places, int count,
                                            std::uint32_t* pixels) const {
    static_cast<const Kind*>(this)->sample(places, count, pixels);
  }
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
