// The colours of a seamless surface's samples.
//
// Most pixels have one colour, which is the surface's own pixel. One that an edge has *split* has a
// few *classes* of samples, each with a colour. Those are kept here, and the surface's pixel is
// their mean. So whatever reads a surface needs to know nothing of this.
#pragma once

#include <trapeze/geometry.h>
#include <values/sample_set.h>
#include <values/scratch.h>

#include <array>
#include <cstring>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace trapeze::compositor {

struct SampleClass {
  SampleSet samples;
  Premultiplied color;
};

class Samples {
 public:
  /// With more than these, a colour for each sample takes less memory.
  static constexpr int kMostClasses = 28;
  /// Room for the classes of any pixel, and one more.
  using Classes = std::array<SampleClass, SampleSet::kSamples + 1>;

  explicit Samples(Size size);

  /// What one takes with no pixel split, and the most that a pixel with so many classes adds.
  static std::uint64_t fixed_bytes(Size size) { return sizeof(Line) * line_count(size); }
  static constexpr int bytes_for(int classes) { return 4 * (words_for(classes) + kCell); }
  /// It never shrinks until no pixel is split.
  std::uint64_t bytes() const { return fixed_bytes(size_) + chunks_.size() * sizeof(Chunk); }

  /// A bit for each of the 64 pixels from there on that is split. They may lie anywhere.
  std::uint64_t split_from(int x, int y) const {
    if (y < 0 || y >= size_.height || x >= size_.width || x <= -64) return 0;
    if (x < 0) return line(0, y).split << -x;
    const Line* first = &line(x, y);
    return first->split >> x % 64 | first[kStack].split << 1 << (63 - x % 64);
  }
  bool is_split(int x, int y) const { return (split_from(x, y) & 1) != 0; }
  /// 1 for a pixel that is not split.
  int class_count(int x, int y) const {
    return is_split(x, y) ? static_cast<int>(*at(handle(x, y))) : 1;
  }

  /// The classes of a pixel inside the surface. If it is not split, its colour is `whole`.
  [[gnu::always_inline]] std::span<SampleClass> read(int x, int y, const Premultiplied& whole,
                                                     Classes& room) const {
    if (!has_record(x, y)) return {&(room[0] = {SampleSet::all(), whole}), 1};
    const Word* record = at(handle(x, y));
    const std::span classes(room.data(), record[0]);
    if (classes.size() > kMostClasses) return read_each_sample(record, room);
    SampleSet rest = SampleSet::all();
    for (std::size_t i = 1; i < classes.size(); ++i) {
      classes[i].color = {record[1 + i]};
      std::memcpy(classes[i].samples.words.data(), record + mask_at(classes.size(), i),
                  sizeof(SampleSet));
      rest = rest - classes[i].samples;
    }
    classes[0] = {rest, {record[1]}};
    return classes;
  }

  /// Gives a pixel classes that hold each sample once, and returns their mean. Some may be empty or
  /// of one colour. It spoils them.
  [[gnu::always_inline]] Premultiplied write(int x, int y, std::span<SampleClass> classes) {
    std::size_t count = 0;
    std::uint64_t sums = 0;
    for (const SampleClass& next : classes) {
      if (next.samples.empty()) continue;
      sums += spread(next.color) * next.samples.count();
      std::size_t same = count > kMostClasses ? count : 0;
      while (same < count && classes[same].color != next.color) ++same;
      classes[same] = {same < count ? classes[same].samples | next.samples : next.samples,
                       next.color};
      count += same == count ? 1 : 0;
    }
    count == 1 ? clear(x, y) : store(x, y, classes.first(count));
    return mean(sums);
  }

  /// Gives the samples `inside` a pixel the colours that `change` makes of theirs, and returns the
  /// mean. `pixel` is the mean so far.
  template <typename Change>
  [[gnu::always_inline]] Premultiplied update(int x, int y, const Premultiplied& pixel,
                                              const SampleSet& inside, const Change& change,
                                              Classes& room) {
    const int count = inside.count();
    if (!has_record(x, y) && count % SampleSet::kSamples != 0) {
      const Premultiplied color = change(pixel);
      if (color == pixel) return pixel;
      Word* const record = add(x, y, 2);
      record[1] = pixel.argb;
      put(record, 2, 1, {inside, color});
      return mean(spread(color) * count + spread(pixel) * (SampleSet::kSamples - count));
    }
    std::size_t end = read(x, y, pixel, room).size();
    for (SampleClass& each : std::span(room.data(), end)) {
      const SampleClass changed{each.samples & inside, change(each.color)};
      const SampleSet kept = each.samples - inside;
      room[end] = changed;
      each = kept.empty() ? changed : SampleClass{kept, each.color};
      end += int{!kept.empty()} & int{!changed.samples.empty()};
    }
    return write(x, y, {room.data(), end});
  }

  /// For a pixel that is about to change.
  [[gnu::always_inline]] void prefetch(int x, int y) const { __builtin_prefetch(&line(x, y), 1); }

  /// Each gives pixels one colour again, whichever the surface has there.
  void clear(int x, int y) {
    if (has_record(x, y)) remove(line(x, y), std::uint64_t{1} << x % 64);
  }
  void clear(int y, int left, int right) {
    for (int x = left & -64; x < right; x += 64) {
      const std::uint64_t range =
          ~0ULL << std::max(left - x, 0) & ~0ULL >> std::max(x + 64 - right, 0);
      if (Line& own = line(x, y); (own.split & range) != 0) remove(own, own.split & range);
    }
  }
  void clear(const Box& box);
  /// Gives back the memory if no pixel is split.
  void trim();

  /// Calls `visit(x)` for the pixels of a row at which `bits(x)`, as from `split_from`, has a bit.
  template <typename Bits, typename Visit>
  [[gnu::always_inline]] static void for_each(int left, int right, const Bits& bits,
                                              const Visit& visit) {
    for (int x = left; x < right; x += 64) {
      for (std::uint64_t rest = bits(x) & ~0ULL >> std::max(64 - (right - x), 0); rest != 0;
           rest &= rest - 1)
        visit(x + std::countr_zero(rest));
    }
  }

 private:
  // A pixel's record is its count of classes, their colours, and the samples of all but the first.
  // Past `kMostClasses` it is 255, and the colour of each sample. A cell has the handle of each of
  // its pixels' records. Both lie in chunks, and those that are free are listed by their sizes.
  using Word = std::uint32_t;
  using Handle = std::uint32_t;
  static constexpr std::size_t kChunk = 1 << 12;
  using Chunk = std::array<Word, kChunk>;
  static constexpr int kCell = 16;
  static constexpr int kLongest = 1 + SampleSet::kSamples;

  /// Of 64 pixels of a row. Those of a few rows lie in a stack, since an edge is as likely to run
  /// down.
  struct Line {
    std::uint64_t split;
    std::array<Handle, 64 / kCell> cells;
  };
  static constexpr int kStack = 8;

  static std::size_t line_count(Size size) {
    return std::size_t{kStack} * (size.height / kStack + 1) * (size.width / 64 + 2);
  }
  static constexpr int words_for(int classes) {
    return classes > kMostClasses ? kLongest : 9 * classes - 7;
  }
  static std::size_t mask_at(std::size_t count, std::size_t index) {
    return 1 + count + 8 * (index - 1);
  }
  /// 16 bits for each channel.
  static std::uint64_t spread(Premultiplied color) {
    return (color.argb & 0x00FF00FF) | std::uint64_t{color.argb & 0xFF00FF00} << 24;
  }

  static Premultiplied mean(std::uint64_t sums) {
    constexpr std::uint64_t kEach = 0x0001'0001'0001'0001;
    sums += 128 * kEach;
    const std::uint64_t means = (sums + (sums >> 8 & 255 * kEach)) >> 8 & 255 * kEach;
    return {static_cast<std::uint32_t>(means | means >> 24)};
  }
  static void put(Word* record, std::size_t count, std::size_t index, const SampleClass& own) {
    record[1 + index] = own.color.argb;
    std::memcpy(record + mask_at(count, index), own.samples.words.data(), sizeof(SampleSet));
  }

  Word* at(Handle handle) const { return chunks_[handle / kChunk]->data() + handle % kChunk; }
  Line& line(int x, int y) const {
    const auto [column, row] =
        std::array<unsigned, 2>{static_cast<unsigned>(x), static_cast<unsigned>(y)};
    return lines_[(row / kStack * stride_ + column / 64) * kStack + row % kStack];
  }
  Handle& handle(int x, int y) const {
    return at(line(x, y).cells[(x & 63) / kCell])[x & (kCell - 1)];
  }
  bool has_record(int x, int y) const { return (line(x, y).split >> (x & 63) & 1) != 0; }

  /// A record for a pixel that has none.
  [[gnu::always_inline]] Word* add(int x, int y, int classes) {
    Line& own = line(x, y);
    Handle& cell = own.cells[(x & 63) / kCell];
    if (cell == 0) cell = allocate(kCell);
    Word* const record = at(at(cell)[x & (kCell - 1)] = allocate(words_for(classes)));
    own.split |= std::uint64_t{1} << (x & 63);
    ++split_count_;
    *record = classes;
    return record;
  }
  Handle allocate(int words) {
    Handle& first = free_[words];
    return first != 0 ? std::exchange(first, *at(first)) : allocate_more(words);
  }

  static std::span<SampleClass> read_each_sample(const Word* record, Classes& room);
  void store(int x, int y, std::span<const SampleClass> classes);
  void remove(Line& line, std::uint64_t pixels);
  Handle allocate_more(int words);
  void release(Handle handle, int words) { *at(handle) = std::exchange(free_[words], handle); }

  Size size_;
  std::size_t stride_;  ///< In stacks.
  Scratch<Line> lines_;
  std::vector<std::unique_ptr<Chunk>> chunks_;
  std::uint64_t end_ = 1;  ///< Of the words that were ever used. No handle is 0.
  std::array<Handle, kLongest + 1> free_{};
  std::uint64_t split_count_ = 0;
};

}  // namespace trapeze::compositor
