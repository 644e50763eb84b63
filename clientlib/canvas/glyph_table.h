#pragma once

#include <trapeze/composite.h>

#include <cstdint>
#include <utility>
#include <vector>

namespace trapeze::text {

/// Finds a kept glyph by a key other than zero. It is a flat table with linear probing, at most a
/// quarter full, so nearly every lookup is one multiplication and one cache line.
class GlyphTable {
 public:
  struct Entry {
    std::uint64_t key = 0;
    GlyphId id{};
    std::int16_t left = 0;  ///< Of the mask, from the pixel that holds the glyph's origin.
    std::int16_t top = 0;
  };

  std::size_t size() const { return size_; }

  const Entry* find(std::uint64_t key) const {
    const Entry& entry = entries_[slot_of(key)];
    return entry.key == key ? &entry : nullptr;
  }

  /// Requires a new key. Earlier results of `find` become invalid.
  const Entry& insert(const Entry& entry) {
    if (4 * ++size_ > entries_.size()) grow();
    return entries_[slot_of(entry.key)] = entry;
  }

 private:
  std::size_t slot_of(std::uint64_t key) const {
    constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
    std::size_t slot = key * kGoldenRatio >> (64 - bits_);
    while (entries_[slot].key != key && entries_[slot].key != 0) {
      slot = (slot + 1) & (entries_.size() - 1);
    }
    return slot;
  }

  void grow() {
    ++bits_;
    for (const Entry& entry : std::exchange(entries_, std::vector<Entry>(2 * entries_.size()))) {
      if (entry.key != 0) entries_[slot_of(entry.key)] = entry;
    }
  }

  int bits_ = 8;
  std::vector<Entry> entries_ = std::vector<Entry>(std::size_t{1} << bits_);
  std::size_t size_ = 0;
};

}  // namespace trapeze::text
