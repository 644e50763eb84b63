#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <new>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace trapeze::compositor {

/// Hands out rows of up to `kLongest` plain values, by an index of `kIndexBits`.
/// Those that are given back are listed by their lengths, and used again.
template <typename Slot, int kLongest, int kIndexBits>
class SlotPool {
 public:
  using Index = std::uint32_t;
  static constexpr int kSlotBytes = sizeof(Slot) + sizeof(Index);

  Slot* at(Index index) const { return chunks_[index / kChunk]->data() + index % kChunk; }
  std::uint64_t bytes() const { return std::uint64_t{limit_} * kSlotBytes; }

  [[gnu::always_inline]] Index take(int length) {
    if (std::vector<Index>& spare = spare_[length - 1]; !spare.empty()) {
      const Index last = spare.back();
      spare.pop_back();
      return last;
    }
    if (end_ + length > limit_) [[unlikely]]
      grow();
    return std::exchange(end_, end_ + length);
  }
  /// As many rows of one slot as fill `out`.
  [[gnu::always_inline]] void take_each(std::span<Index> out) {
    std::vector<Index>& spare = spare_[0];
    const std::size_t left = spare.size() - std::min(spare.size(), out.size());
    auto next = std::copy(spare.begin() + left, spare.end(), out.begin());
    spare.resize(left);
    while (next != out.end()) {
      if (end_ == limit_) grow();
      const auto some = std::min<Index>(limit_ - end_, static_cast<Index>(out.end() - next));
      std::iota(next, next + some, std::exchange(end_, end_ + some));
      next += some;
    }
  }
  [[gnu::always_inline]] void give(Index index, int length) { spare_[length - 1].push_back(index); }

 private:
  static constexpr Index kChunk = 256;
  using Chunk = std::array<Slot, kChunk>;

  [[gnu::noinline]] void grow() {
    if (limit_ == Index{1} << kIndexBits) throw std::bad_alloc();
    chunks_.push_back(std::make_unique_for_overwrite<Chunk>());
    end_ = limit_;
    limit_ += kChunk;
  }

  std::vector<std::unique_ptr<Chunk>> chunks_;
  Index end_ = 0;    ///< Of the slots that were ever used.
  Index limit_ = 0;  ///< Of the chunks.
  /// Links in the rows themselves would make each `take` wait for the cache.
  std::array<std::vector<Index>, kLongest> spare_;
};

}  // namespace trapeze::compositor
