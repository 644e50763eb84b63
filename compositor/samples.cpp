#include <compositor/samples.h>

#include <algorithm>
#include <cstring>
#include <utility>

namespace trapeze::compositor {
namespace {

using EachSample = std::array<std::uint32_t, SampleSet::kSamples>;

}  // namespace

Samples::Samples(Size size) : size_(size), stride_(stride_for(size)) {
  marks_.reserve(block_count(size));
  table_.reserve(block_count(size));
}

std::uint64_t Samples::split_from(int x, int y) const {
  if (y < 0 || y >= size_.height || x >= size_.width || x <= -64) return 0;
  if (x < 0) return split_from(0, y) << -x;
  const Index first = index_of(x & -16, y);
  const auto sixteen = [&](int i) -> std::uint64_t { return split_of_sixteen(first + 64 * i); };
  const std::uint64_t bits = sixteen(0) | sixteen(1) << 16 | sixteen(2) << 32 | sixteen(3) << 48;
  return bits >> x % 16 | sixteen(4) << 1 << (63 - x % 16);
}

std::uint64_t Samples::most_split_in(const Box& box) const {
  std::uint64_t count = 0;
  for (int y = box.top & -4; y < box.bottom; y += 4) {
    for (int x = box.left & -16; x < box.right; x += 16) {
      if (const std::uint64_t marks = four_marks(index_of(x, y)); marks != 0)
        count += std::popcount(marks);
    }
  }
  return count;
}

std::span<SampleClass> Samples::read_each_sample(const Entry* record, Classes& room) {
  EachSample colors;
  std::memcpy(colors.data(), record, sizeof colors);
  for (int bit = 0; bit < SampleSet::kSamples; ++bit)
    room[bit] = {SampleSet::only(bit), {colors[bit]}};
  return {room.data(), SampleSet::kSamples};
}

void Samples::store(Index pixel, std::span<const SampleClass> classes) {
  const int entries = entries_for(static_cast<int>(classes.size()));
  if (!is_split(pixel)) {
    add(pixel, entries_.take(entries) << kLengthBits | entries);
    ++split_count_;
    further_entries_ += entries - 1;
  } else if (const Handle before = handle(pixel); length_of(before) != entries) {
    handle(pixel) = entries_.take(entries) << kLengthBits | entries;
    entries_.give(before >> kLengthBits, length_of(before));
    further_entries_ += entries - length_of(before);
  }
  Entry* const record = record_of(handle(pixel));
  if (entries == kLongest) {
    EachSample colors;
    for (const SampleClass& each : classes)
      each.samples.for_each([&](int bit) { colors[bit] = each.color.argb; });
    std::memcpy(record, colors.data(), sizeof colors);
    return;
  }
  for (int i = 0; i < entries; ++i)
    record[i] = {classes[i + 1].samples.words, classes[i + 1].color.argb, classes[0].color.argb};
}

void Samples::clear(const Box& box) {
  // With all of it goes every record, and none of them need be looked at.
  if (box == Box::of(size_) && std::exchange(split_count_, 0) > 0)
    std::fill_n(marks_.data(), block_count(size_), Marks{});
  for (int y = box.top; y < box.bottom && split_count_ > 0; ++y) {
    for_each(
        box.left, box.right, [&](int x) { return split_from(x, y); },
        [&](int x) { join(index_of(x, y)); });
  }
  trim();
}

void Samples::trim() {
  if (split_count_ > 0 || entries_.bytes() == 0) return;
  blocks_ = {};
  entries_ = {};
  further_entries_ = 0;
}

}  // namespace trapeze::compositor
