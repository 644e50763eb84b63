// Sorts each lane of some records by itself. A sorting network makes the same comparisons whatever
// the values are, so all 15 sample rows go through it together.

#if defined(TRAPEZE_SORT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_SORT_INL_H
#undef TRAPEZE_SORT_INL_H
#else
#define TRAPEZE_SORT_INL_H
#endif

#include "outline/record-inl.h"

#include <algorithm>
#include <utility>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

/// The comparisons of Batcher's odd-even merge sort.
struct Network {
  /// For `size` values that come in sorted runs of `sorted`. Both are powers of two.
  constexpr Network(int size, int sorted) {
    for (int run = sorted; run < size; run *= 2) {
      for (int gap = run; gap > 0; gap /= 2) {
        for (int start = gap % run; start + gap < size; start += 2 * gap) {
          for (int i = start; i < start + gap; ++i) {
            if (i / (2 * run) == (i + gap) / (2 * run)) pairs[count++] = {i, i + gap};
          }
        }
      }
    }
  }

  std::array<std::pair<int, int>, 32> pairs{};
  int count = 0;
};

/// Sorts in registers.
template <int kSorted = 1, std::size_t kSize>
HWY_INLINE void sort(std::array<Record, kSize>& records) {
  constexpr Network kNetwork(kSize, kSorted);
  [&]<int... kSteps>(std::integer_sequence<int, kSteps...>) HWY_ATTR
      __attribute__((always_inline)) {
    (order(std::get<kNetwork.pairs[kSteps].first>(records),
           std::get<kNetwork.pairs[kSteps].second>(records)),
     ...);
  }
  (std::make_integer_sequence<int, kNetwork.count>());
}

/// Stores `load(first)` and the `kSize - 1` after it, sorted.
template <int kSize, typename Load>
HWY_INLINE void sort_block(Load load, int first, Record* sorted) {
  std::array<Record, kSize> block;
  HWY_UNROLL(8)
  for (int i = 0; i < kSize; ++i) block[i] = load(first + i);
  sort(block);
  HWY_UNROLL(8)
  for (int i = 0; i < kSize; ++i) sorted[first + i] = block[i];
}

inline constexpr int kSortedBlock = 8;

/// Leaves the lesser half of two sorted blocks in the first, and the greater in the second.
HWY_INLINE void merge_blocks(Record* blocks) {
  std::array<Record, 2 * kSortedBlock> both;
  HWY_UNROLL(16)
  for (int i = 0; i < 2 * kSortedBlock; ++i) both[i] = blocks[i];
  sort<kSortedBlock>(both);
  HWY_UNROLL(16)
  for (int i = 0; i < 2 * kSortedBlock; ++i) blocks[i] = both[i];
}

/// Stores `load(0)` up to `load(count - 1)`, sorted. It may load and store up to a block more.
template <typename Load>
HWY_INLINE void sort_records(Load load, int count, Record* sorted) {
#if HWY_TARGET == HWY_SCALAR
  for (int end = 0; end < count; ++end) {
    sorted[end] = load(end);
    for (int i = end; i > 0; --i) order(sorted[i - 1], sorted[i]);
  }
#else
  if (count <= 2) return sort_block<2>(load, 0, sorted);
  if (count <= 4) return sort_block<4>(load, 0, sorted);
  for (int first = 0; first < count; first += kSortedBlock) {
    sort_block<kSortedBlock>(load, first, sorted);
    for (int end = first; end > 0; end -= kSortedBlock) merge_blocks(sorted + end - kSortedBlock);
  }
#endif
}

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
