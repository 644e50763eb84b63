// The colours of a seamless surface's samples.
//
// Most pixels have one colour, which is the surface's own pixel. One that an edge has *split* has a
// few *classes* of samples, each with a colour. Those are kept here, and the surface's pixel is
// their mean. So whatever reads a surface needs to know nothing of this.
#pragma once

#include <compositor/slot_pool.h>
#include <trapeze/geometry.h>
#include <values/sample_set.h>
#include <values/scratch.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <span>
#include <utility>

namespace trapeze::compositor {

struct SampleClass {
  SampleSet samples;
  Premultiplied color;
};

class Samples {
 public:
  /// With more than these, a colour for each sample takes less memory.
  static constexpr int kMostClasses = 26;
  /// Room for the classes of any pixel, each cut in two.
  using Classes = std::array<SampleClass, 2 * SampleSet::kSamples>;
  /// A pixel's number. They are counted in blocks of 4 × 4, since an edge is as likely to run down
  /// as across.
  using Index = std::uint32_t;

  /// Two classes, which is all that nearly any split pixel of real artwork has.
  struct Pair {
    std::array<std::uint64_t, 4> samples;  ///< Those that have `color`.
    std::uint32_t color;
    std::uint32_t rest;
  };

  explicit Samples(Size size);

  /// What one takes with no pixel split, and the most that a pixel with so many classes adds.
  static std::uint64_t fixed_bytes(Size size) {
    return (sizeof(Marks) + sizeof(std::uint32_t)) * block_count(size);
  }
  static constexpr int bytes_for(int classes) {
    return Entries::kSlotBytes * entries_for(classes) + Blocks::kSlotBytes;
  }
  /// It never shrinks until no pixel is split.
  std::uint64_t bytes() const { return fixed_bytes(size_) + blocks_.bytes() + entries_.bytes(); }

  /// For a pixel inside the surface.
  Index index_of(unsigned x, unsigned y) const {
    return (y / 4 * stride_ + x / 4) * 16 + y % 4 * 4 + x % 4;
  }
  bool is_split(Index pixel) const { return (marks_[pixel / 16] >> pixel % 16 & 1) != 0; }
  /// The same for a pixel that may lie anywhere.
  bool is_split(int x, int y) const {
    return x >= 0 && y >= 0 && x < size_.width && y < size_.height && is_split(index_of(x, y));
  }
  /// A bit for each of 16 pixels that is split, from one whose x is a multiple of that.
  unsigned split_of_sixteen(Index first) const {
    // The product brings the four blocks' bits together.
    return static_cast<unsigned>(
        (four_marks(first) >> first % 16 & kFirstRows) * 0x0001'0010'0100'1000 >> 48);
  }
  /// For kernels: a word for that cell and each one after it, and the bits of those words that are
  /// set where a pixel of its row is split. Three words may be read past the row's last cell.
  std::pair<const std::uint64_t*, std::uint64_t> cell_marks(Index first) const {
    return {reinterpret_cast<const std::uint64_t*>(&marks_[first / 16]), kFirstRows << first % 16};
  }
  /// A bit for each of the 64 pixels from any place that is split.
  std::uint64_t split_from(int x, int y) const;
  /// 1 for a pixel that is not split.
  int class_count(int x, int y) const {
    const int entries = is_split(x, y) ? length_of(handle(index_of(x, y))) : 0;
    return entries == kLongest ? SampleSet::kSamples : entries + 1;
  }

  /// An upper bound on the split pixels in a box inside the surface.
  std::uint64_t most_split_in(const Box& box) const;
  /// One on the classes that all pixels have beyond their first two.
  std::uint64_t most_further_classes() const {
    return further_entries_ * (SampleSet::kSamples / (kLongest - 1) + 1);
  }

  /// The classes of a pixel. If it is not split, its colour is `whole`.
  [[gnu::always_inline]] std::span<SampleClass> read(Index pixel, const Premultiplied& whole,
                                                     Classes& room) const {
    if (!is_split(pixel)) return {&(room[0] = {SampleSet::all(), whole}), 1};
    const Handle own = handle(pixel);
    const Entry* const record = record_of(own);
    if (length_of(own) == kLongest) return read_each_sample(record, room);
    SampleSet rest = SampleSet::all();
    for (int i = 0; i < length_of(own); ++i) {
      room[i + 1] = {{record[i].samples}, {record[i].color}};
      rest = rest - room[i + 1].samples;
    }
    room[0] = {rest, {record->rest}};
    return std::span(room).first(length_of(own) + 1);
  }

  /// Gives a pixel classes that hold each sample once, and returns their mean. Some may be empty or
  /// of one colour. It spoils them.
  [[gnu::always_inline]] Premultiplied write(Index pixel, std::span<SampleClass> classes) {
    std::size_t count = 0;
    std::uint64_t sums = 0;
    for (const SampleClass& next : classes) {
      const int size = next.samples.count();
      sums += spread(next.color) * size;
      std::size_t same = count > kMostClasses ? count : 0;
      while (same < count && classes[same].color != next.color) ++same;
      if (same < count) {
        classes[same].samples = classes[same].samples | next.samples;
      } else {
        classes[count] = next;
        count += size != 0 ? 1 : 0;
      }
    }
    if (count > 1)
      store(pixel, classes.first(count));
    else if (is_split(pixel))
      join(pixel);
    return mean(sums);
  }

  /// Gives the samples `inside` a pixel the colours that `change` makes of theirs, and returns the
  /// mean. If it is not split, its colour is `whole`.
  template <typename Change>
  [[gnu::always_inline]] Premultiplied update(Index pixel, const Premultiplied& whole,
                                              const SampleSet& inside, const Change& change,
                                              Classes& room) {
    const std::size_t count = read(pixel, whole, room).size();
    for (std::size_t i = 0; i < count; ++i) {
      room[count + i].samples = room[i].samples & inside;
      room[count + i].color = change(room[i].color);
      room[i].samples = room[i].samples - inside;
    }
    return write(pixel, std::span(room).first(2 * count));
  }

  /// Splits some pixels that are not split. `pixel(k)` gives each, and `classes(k)` its two
  /// classes, which both have samples. `room` has an element for each.
  template <typename Pixel, typename Make>
  [[gnu::always_inline]] void split(std::span<std::uint32_t> room, const Pixel& pixel,
                                    const Make& classes) {
    entries_.take_each(room);
    split_count_ += room.size();
    for (std::size_t k = 0; k < room.size(); ++k) {
      constexpr std::size_t kAhead = 8;
      __builtin_prefetch(&entries_.at(room[std::min(k + kAhead, room.size() - 1)])->rest, 1);
      *entries_.at(room[k]) = classes(k);
      add(pixel(k), room[k] << kLengthBits | 1);
    }
  }
  /// The classes of a split pixel, which the caller may change for another such two. Null if it has
  /// more.
  [[gnu::always_inline]] Pair* pair_at(Index pixel) {
    const Handle own = handle(pixel);
    return length_of(own) == 1 ? record_of(own) : nullptr;
  }

  /// A split pixel's record is three reads away. Each of these makes the reads before it, and asks
  /// the cache for the next.
  [[gnu::always_inline]] void prefetch(Index pixel) const {
    __builtin_prefetch(&marks_[pixel / 16], 1);
    __builtin_prefetch(&table_[pixel / 16], 1);
  }
  [[gnu::always_inline]] void prefetch_block(Index pixel) const {
    __builtin_prefetch(&handle(pixel), 1);
  }
  [[gnu::always_inline]] void prefetch_record(Index pixel) const {
    const Entry* const record = record_of(handle(pixel));
    __builtin_prefetch(record, 1);
    __builtin_prefetch(&record->rest, 1);
  }

  /// Gives a split pixel one colour again, whichever the surface has there.
  [[gnu::always_inline]] void join(Index pixel) {
    const Handle own = handle(pixel);
    entries_.give(own >> kLengthBits, length_of(own));
    if ((marks_[pixel / 16] ^= mark_of(pixel)) == 0) blocks_.give(table_[pixel / 16], 1);
    --split_count_;
    further_entries_ -= length_of(own) - 1;
  }
  /// The same for all that are split in a box.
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
  // Each block has a mark for each of its pixels that is split. While it has any, a table leads to
  // their *handles*: the index of a record of entries, and how many those are.
  using Handle = std::uint32_t;
  using Marks = std::uint16_t;
  /// In the marks of four blocks.
  static constexpr std::uint64_t kFirstRows = 0x000F'000F'000F'000F;
  struct alignas(64) Block {
    std::array<Handle, 16> handles;
  };
  /// Each further class adds an entry, whose `rest` is not read. The longest record is instead the
  /// colour of each sample.
  using Entry = Pair;
  static constexpr int kLongest = kMostClasses;
  static constexpr int kLengthBits = 5;
  static_assert(kLongest * sizeof(Entry) >= SampleSet::kSamples * sizeof(Premultiplied));

  using Blocks = SlotPool<Block, 1, 28>;
  using Entries = SlotPool<Entry, kLongest, 32 - kLengthBits>;

  /// `split_from` reads up to 80 pixels past a row's last.
  static std::uint16_t stride_for(Size size) {
    return static_cast<std::uint16_t>((size.width / 16 + 6) * 4);
  }
  static std::size_t block_count(Size size) {
    return std::size_t{stride_for(size)} * (size.height / 4 + 1);
  }
  static constexpr int entries_for(int classes) { return std::min(classes - 1, kLongest); }
  static int length_of(Handle own) { return static_cast<int>(own % (1U << kLengthBits)); }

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

  static Marks mark_of(Index pixel) { return static_cast<Marks>(1U << pixel % 16); }
  /// Those of a pixel's block and of the next three.
  std::uint64_t four_marks(Index pixel) const {
    std::uint64_t marks = 0;
    std::memcpy(&marks, &marks_[pixel / 16], sizeof marks);
    return marks;
  }
  Handle& handle(Index pixel) const { return blocks_.at(table_[pixel / 16])->handles[pixel % 16]; }
  Entry* record_of(Handle own) const { return entries_.at(own >> kLengthBits); }

  /// For a pixel that has no record.
  [[gnu::always_inline]] void add(Index pixel, Handle own) {
    Marks& marks = marks_[pixel / 16];
    if (marks == 0) table_[pixel / 16] = blocks_.take(1);
    marks |= mark_of(pixel);
    handle(pixel) = own;
  }

  static std::span<SampleClass> read_each_sample(const Entry* record, Classes& room);
  void store(Index pixel, std::span<const SampleClass> classes);

  Size size_;
  std::uint16_t stride_;  ///< In blocks.
  Scratch<Marks> marks_;
  Scratch<std::uint32_t> table_;
  Blocks blocks_;
  Entries entries_;
  std::uint64_t split_count_ = 0;
  std::uint64_t further_entries_ = 0;  ///< Beyond the first of each record.
};

}  // namespace trapeze::compositor
