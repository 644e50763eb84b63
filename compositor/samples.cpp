#include <compositor/samples.h>

#include <algorithm>
#include <new>
#include <utility>

namespace trapeze::compositor {

Samples::Samples(Size size) : size_(size), stride_(size.width / 64 + 2) {
  lines_.reserve(line_count(size));
}

std::span<SampleClass> Samples::read_each_sample(const Word* record, Classes& room) {
  for (int bit = 0; bit < SampleSet::kSamples; ++bit)
    room[bit] = {SampleSet::only(bit), {record[1 + bit]}};
  return {room.data(), SampleSet::kSamples};
}

void Samples::store(int x, int y, std::span<const SampleClass> classes) {
  const int count =
      classes.size() > kMostClasses ? SampleSet::kSamples : static_cast<int>(classes.size());
  Word* record = has_record(x, y) ? at(handle(x, y)) : add(x, y, count);
  if (const auto before = static_cast<int>(*record); before != count) {
    release(std::exchange(handle(x, y), allocate(words_for(count))), words_for(before));
    *(record = at(handle(x, y))) = count;
  }
  if (count > kMostClasses) {
    for (const SampleClass& each : classes)
      each.samples.for_each([&](int bit) { record[1 + bit] = each.color.argb; });
    return;
  }
  record[1] = classes[0].color.argb;
  for (int i = 1; i < count; ++i) put(record, count, i, classes[i]);
}

void Samples::remove(Line& line, std::uint64_t pixels) {
  for (; pixels != 0; pixels &= pixels - 1) {
    const int x = std::countr_zero(pixels);
    Handle& cell = line.cells[x / kCell];
    const Handle record = at(cell)[x % kCell];
    release(record, words_for(static_cast<int>(*at(record))));
    line.split &= ~(std::uint64_t{1} << x);
    if (static_cast<std::uint16_t>(line.split >> (x & -kCell)) == 0)
      release(std::exchange(cell, 0), kCell);
    --split_count_;
  }
}

void Samples::clear(const Box& box) {
  // With all of it goes every record, and none of them need be looked at.
  if (box == Box::of(size_) && std::exchange(split_count_, 0) > 0)
    std::fill_n(lines_.data(), line_count(size_), Line{});
  for (int y = box.top; y < box.bottom && split_count_ > 0; ++y) clear(y, box.left, box.right);
  trim();
}

void Samples::trim() {
  if (split_count_ > 0 || chunks_.empty()) return;
  chunks_.clear();
  end_ = 1;
  free_.fill(0);
}

Samples::Handle Samples::allocate_more(int words) {
  if (end_ + words > chunks_.size() * kChunk) {
    if (chunks_.size() == (std::uint64_t{1} << 32) / kChunk) throw std::bad_alloc();
    end_ = std::max(end_, chunks_.size() * kChunk);
    chunks_.push_back(std::make_unique_for_overwrite<Chunk>());
  }
  return static_cast<Handle>(std::exchange(end_, end_ + words));
}

}  // namespace trapeze::compositor
