// Adds quads to a list of spans.

#if defined(TRAPEZE_QUADS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_QUADS_INL_H
#undef TRAPEZE_QUADS_INL_H
#else
#define TRAPEZE_QUADS_INL_H
#endif

#include <rasterizer/lanes-inl.h>
#include <rasterizer/spans.h>

#include <bit>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

#if HWY_TARGET != HWY_SCALAR
/// The four pixels of a quad, or a word for each quad of a cell.
inline constexpr hn::Full128<std::uint32_t> kQuadWords;
using QuadWords = decltype(hn::Zero(kQuadWords));

/// Keeps the quads that have any coverage, with no branch.
class QuadWriter {
 public:
  /// It writes after the first `count`.
  explicit QuadWriter(const rasterizer::Spans& spans, int count = 0)
      : places_(spans.places.data()), coverages_(spans.coverages.data()), count_(count) {}

  /// For a cell's coverage, a byte for each pixel.
  HWY_INLINE void add_cell(rasterizer::Place place, QuadWords coverage) {
    std::uint8_t empty = 0;
    hn::StoreMaskBits(kQuadWords, coverage == hn::Zero(kQuadWords), &empty);
    // The first byte of a quad is also its distance from the start of the cell.
    const QuadWords picks = hn::Load(kQuadWords, kPicks[empty].data());
    hn::StoreU(hn::TableLookupBytes(coverage, picks), kQuadWords, coverages_ + count_);
    hn::StoreU(hn::Set(kQuadWords, place) + (picks & constant<0xFF000000FF>(kQuadWords)),
               kQuadWords, places_ + count_);
    count_ += 4 - std::popcount(empty);
  }

  /// The same for two cells side by side.
  HWY_INLINE void add_two_cells(rasterizer::Place place, const std::uint8_t* bytes) {
    const auto* const quads = reinterpret_cast<const std::uint32_t*>(bytes);
#if HWY_TARGET <= HWY_AVX2
    const hn::FixedTag<std::uint32_t, 8> eight;
    const auto coverage = hn::LoadU(eight, quads);
    std::uint8_t empty = 0;
    hn::StoreMaskBits(eight, coverage == hn::Zero(eight), &empty);
    const auto picks =
        hn::PromoteTo(eight, hn::LoadU(hn::Full64<std::uint8_t>(), kLanePicks[empty].data()));
    hn::StoreU(hn::TableLookupLanes(coverage, hn::IndicesFromVec(eight, picks)), eight,
               coverages_ + count_);
    hn::StoreU(hn::Set(eight, place) + hn::ShiftLeft<2>(picks), eight, places_ + count_);
    count_ += 8 - std::popcount(empty);
#else
    add_cell(place, hn::LoadU(kQuadWords, quads));
    add_cell(place + rasterizer::kCell, hn::LoadU(kQuadWords, quads + 4));
#endif
  }

  int count() const {
    return static_cast<int>(count_);
  }

 private:
  /// The bytes of the quads to keep, by a bit for each quad that is empty.
  alignas(16) static constexpr auto kPicks = [] {
    std::array<std::array<std::uint32_t, 4>, 16> picks{};
    for (unsigned empty = 0; empty < picks.size(); ++empty) {
      for (unsigned quad = 0, kept = 0; quad < 4; ++quad) {
        if ((empty >> quad & 1) == 0) picks[empty][kept++] = 0x03020100 + 0x04040404 * quad;
      }
    }
    return picks;
  }();

  /// The same for eight quads, by their numbers.
  static constexpr auto kLanePicks = [] {
    std::array<std::array<std::uint8_t, 8>, 256> picks{};
    for (unsigned empty = 0; empty < picks.size(); ++empty) {
      for (std::uint8_t quad = 0, kept = 0; quad < 8; ++quad) {
        if ((empty >> quad & 1) == 0) picks[empty][kept++] = quad;
      }
    }
    return picks;
  }();

  rasterizer::Place* places_;
  std::uint32_t* coverages_;
  std::size_t count_;
};
#else
class QuadWriter {
 public:
  explicit QuadWriter(const rasterizer::Spans& spans, int count = 0)
      : spans_(spans), count_(count) {}

  void add_quad(rasterizer::Place place, std::uint32_t coverage) {
    spans_.places[count_] = place;
    spans_.coverages[count_] = coverage;
    count_ += coverage != 0 ? 1 : 0;
  }

  int count() const { return count_; }

 private:
  const rasterizer::Spans& spans_;
  int count_;
};
#endif

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
