// Plain `over` on a seamless surface, which is nearly all of any artwork.
//
// Nearly every pixel that it touches has one class of samples or two, before and after. Its time
// would go to mispredicted branches and to the cache, so pixels are taken in batches, and each step
// is a short loop over a batch. `Samples::update` takes the few that have more classes.

#if defined(TRAPEZE_SEAMLESS_OVER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_SEAMLESS_OVER_INL_H
#undef TRAPEZE_SEAMLESS_OVER_INL_H
#else
#define TRAPEZE_SEAMLESS_OVER_INL_H
#endif

#include "cpu/pixels-inl.h"
#include "cpu/seamless.h"

#include <compositor/samples.h>
#include <rasterizer/sample_rasterizer.h>

HWY_BEFORE_NAMESPACE();
namespace trapeze::compositor::cpu::HWY_NAMESPACE {

using namespace trapeze::HWY_NAMESPACE;
using rasterizer::kCell;
using rasterizer::kQuad;
using rasterizer::Place;
using rasterizer::x_of;
using rasterizer::y_of;

/// A sampler's pixel at each of some places.
HWY_INLINE void sample_places(const Sampler& sampler, const Place* places, int count,
                              std::uint32_t* pixels) {
  constexpr int kChunk = 64;
  std::array<Place, kChunk + rasterizer::Spans::kSlack> quads;
  alignas(64) std::uint32_t sampled[kChunk * kQuad + Sampler::kSlack];
  for (int first = 0; first < count; first += kChunk) {
    const int some = std::min(kChunk, count - first);
    for (int i = 0; i < some; ++i) quads[i] = places[first + i] & -kQuad;
    std::fill(quads.begin() + some, quads.end(), quads[some - 1]);
    sampler.sample_quads(quads.data(), rasterizer::cell_ceil(some), sampled);
    for (int i = 0; i < some; ++i)
      pixels[first + i] = sampled[i * kQuad + places[first + i] % kQuad];
  }
}

class OverPainter {
 public:
  static constexpr int kBatch = 512;

  /// What is known of each pixel in a batch.
  struct Room {
    using List = std::array<std::uint32_t, kBatch>;

    alignas(64) List places;
    List indices;  ///< Among the samples.
    List offsets;  ///< In the target.
    List sources;
    /// It has `counts` samples of `colors`, and the others are `rests`.
    List counts;
    List colors;
    List rests;
    Samples::Classes classes;
  };

  static bool takes(const Task& task, const Job& job) {
    const Composite& request = task.request;
    const Raster* image = task.source.image;
    return request.op == Operator::over && !request.mask_blends && !request.linear_light &&
           !request.component_alpha && task.clip == nullptr &&
           (task.mask == nullptr || task.mask->color() != nullptr) &&
           (image == nullptr || image->bytes_per_pixel() == 4) &&
           job.input_samples()[0].samples == nullptr;
  }

  /// With `means` it lists those, and leaves the target's pixels alone.
  OverPainter(const Task& task, Room& room, std::vector<Mean>* means)
      : target_(task.target, {}),
        bottom_(task.area.bottom),
        own_(*task.target.samples()),
        room_(room),
        means_(means),
        color_(task.source.color()),
        sampler_(color_ != nullptr
                     ? nullptr
                     : &cpu::make_sampler(task.source, task.area, task.workspace.samplers[0])),
        weight_(task.mask != nullptr ? task.mask->color()->alpha() : 255),
        hides_(weight_ == 255 &&
               (color_ != nullptr ? color_->alpha() == 255 : sampler_->is_opaque())) {}

  void draw(const rasterizer::SampleSpans& spans, const Box& /*part*/) const {
    draw_runs(spans.runs);
    for (std::span rest = spans.pixels; !rest.empty();) {
      const std::span batch = rest.first(std::min<std::size_t>(rest.size(), kBatch));
      draw_edges(batch);
      rest = rest.subspan(batch.size());
    }
  }
  static void finish(const Box& /*part*/) {}

 private:
  /// Pixels of a run that are sampled and then blended at a time.
  static constexpr int kChunk = 256;

  struct SplitCell {
    Place first;
    unsigned split;  ///< A bit for each pixel.
  };

  HWY_INLINE Words over(Words source, Words dest) const {
    if (hides_) return source;
    if (weight_ == 255) return Over()(source, dest);
    const Words weights = pairs_of(weight_);
    return weighted_sum<true>(source, weights, dest,
                              times(alpha_pairs(source), weights) ^ pairs_of(255));
  }

  HWY_NOINLINE void draw_edges(std::span<const rasterizer::EdgePixel> pixels) const {
    const int count = static_cast<int>(pixels.size());
    Room& room = room_;
    Samples& own = own_;
    for (int i = 0; i < count; ++i) room.places[i] = pixels[i].place;
    find_indices(count);
    find_offsets_and_sources(count);

    const std::uint32_t* const corner = target_.at(0);
    for (int i = 0; i < count; ++i) {
      __builtin_prefetch(corner + room.offsets[std::min(i + 32, count - 1)], 1);
      room.rests[i] = corner[room.offsets[i]];
      room.counts[i] = pixels[i].samples.count();
      own.prefetch(room.indices[i]);
    }
    blend(room.rests, count, room.colors);

    // Whether a pixel is split already is as good as random, so each kind gets a list.
    std::array<std::uint16_t, kBatch + 1> sorted;
    std::uint16_t* front = sorted.data();
    std::uint16_t* back = &sorted.back();
    for (int i = 0; i < count; ++i) {
      const int is_split = own.is_split(room.indices[i]) ? 1 : 0;
      *front = *back = static_cast<std::uint16_t>(i);
      front += (1 - is_split) & int{room.colors[i] != room.rests[i]} &
               int{room.counts[i] != SampleSet::kSamples};
      back -= is_split;
    }
    const std::span split(back + 1, sorted.data() + sorted.size());

    for (const int i : split) own.prefetch_block(room.indices[i]);
    Room::List records;
    own.split(
        std::span(records).first(front - sorted.data()),
        [&](std::size_t k) HWY_ATTR { return room.indices[sorted[k]]; },
        [&](std::size_t k) HWY_ATTR {
          const int i = sorted[k];
          return Samples::Pair{pixels[i].samples.words, room.colors[i], room.rests[i]};
        });
    for (const int i : split) own.prefetch_record(room.indices[i]);
    for (const int i : split) {
      if (!hides_ || !cover(i, pixels[i].samples)) update(i, pixels[i].samples);
    }
    store_means(count);
  }

  /// Gives the samples `inside` a split pixel the source's colour, if it has two classes before and
  /// no more after.
  HWY_INLINE bool cover(int i, const SampleSet& inside) const {
    Samples::Pair* const pair = own_.pair_at(room_.indices[i]);
    if (pair == nullptr) return false;
    const std::uint32_t source = room_.sources[i];
    const SampleSet outside = SampleSet::all() - inside;
    SampleSet kept{pair->samples};
    const int keeps_color = int{!(outside & kept).empty()} & int{pair->color != source};
    const int keeps_rest = int{!(outside - kept).empty()} & int{pair->rest != source};
    if (keeps_color + keeps_rest == 2) return false;
    // Which of the two is kept is no branch either.
    for (std::uint64_t& word : kept.words) word ^= keeps_color - 1LL;
    kept = kept & outside;
    *pair = {kept.words, keeps_color != 0 ? pair->color : pair->rest, source};
    room_.colors[i] = pair->color;
    room_.rests[i] = source;
    room_.counts[i] = kept.count();
    if (keeps_color + keeps_rest == 0) own_.join(room_.indices[i]);
    return true;
  }

  HWY_NOINLINE void update(int i, const SampleSet& inside) const {
    const auto change = [&](Premultiplied dest) HWY_ATTR {
      return Premultiplied{hn::GetLane(over(words(room_.sources[i]), words(dest.argb)))};
    };
    room_.colors[i] = room_.rests[i] =
        own_.update(room_.indices[i], {}, inside, change, room_.classes).argb;
  }

  /// Draws runs as if none of their pixels were split, and then those that are.
  HWY_INLINE void draw_runs(std::span<const rasterizer::InnerRun> runs) const {
    if (means_ == nullptr && hides_) {
      blend_runs(runs, [](Words source, Words /*dest*/) HWY_ATTR { return source; });
    } else if (means_ == nullptr && weight_ == 255) {
      blend_runs(runs, Over());
    } else if (means_ == nullptr) {
      blend_runs(runs, [this](Words source, Words dest) HWY_ATTR { return over(source, dest); });
    }
    draw_split_pixels(runs);
  }

  template <typename Result>
  HWY_NOINLINE void blend_runs(std::span<const rasterizer::InnerRun> runs, Result result) const {
    const OverPainter self = *this;  // Stores to the target cannot alias a copy.
    if (color_ != nullptr) {
      const Words color = words(color_->argb);
      for (const auto [start, length] : runs) {
        const int lead = x_of(start) % kLanes;
        self.replace(start - lead, lead, lead + length,
                     [&](int /*i*/, Words dest) HWY_ATTR { return result(color, dest); });
      }
      return;
    }
    alignas(64) std::uint32_t buffer[kChunk + Sampler::kSlack];
    for (const auto [start, length] : runs) {
      // A sampler gives whole cells, so each chunk starts on one.
      int lead = x_of(start) % kCell;
      for (Place place = start - lead; place < start + length; place += kChunk, lead = 0) {
        const int end = std::min<int>(kChunk, start + length - place);
        const std::uint32_t* const pixels =
            self.sampler_->sample_run(place, rasterizer::cell_ceil(end), buffer);
        self.replace(place, lead, end, [&](int i, Words dest) HWY_ATTR {
          return result(load_pixels(pixels + i), dest);
        });
      }
    }
  }

  /// Replaces the pixels from `lead` up to `end`, counted from `first`, with `result(i, dest)`.
  template <typename Result>
  HWY_INLINE void replace(Place first, int lead, int end, const Result& result) const {
    constexpr int kRowsAhead = 4;
    std::uint32_t* const row = target_.at(first);
    const std::uint32_t* const ahead =
        row + (y_of(first) + kRowsAhead < bottom_ ? kRowsAhead * target_.stride() : 0);
    const auto replace_some = [&](int i, int from) HWY_ATTR {
      __builtin_prefetch(ahead + i, 1);
      const Words dest = load_pixels(row + i);
      store_pixels(hn::IfThenElse(lanes_between(i, from, end), result(i, dest), dest), row + i);
    };
    int i = lead & -kLanes;
    replace_some(i, lead);
    const int last = (end - 1) & -kLanes;
    if (i == last) return;
    for (i += kLanes; i < last; i += kLanes) {
      __builtin_prefetch(ahead + i, 1);
      store_pixels(result(i, load_pixels(row + i)), row + i);
    }
    replace_some(last, last);
  }

  /// Finds the split pixels of some runs, for `draw_inside`.
  HWY_NOINLINE void draw_split_pixels(std::span<const rasterizer::InnerRun> runs) const {
    constexpr int kAtOnce = 64;
    std::array<SplitCell, 3 * kAtOnce> cells;
    SplitCell* next = cells.data();
    const Samples& own = own_;
    for (const auto [start, length] : runs) {
      const Place end = start + length;
      for (Place first = start & -kCell; first < end; first += kAtOnce * kCell) {
        const Samples::Index index = own.index_of(x_of(first), y_of(first));
        const int count = std::min<int>((end - first + kCell - 1) / kCell, kAtOnce);
        for (std::uint64_t rest = split_cells(index, count); rest != 0; rest &= rest - 1) {
          const int x = std::countr_zero(rest) * kCell;
          const int from = std::max(static_cast<int>(start - first) - x, 0);
          const int to = std::min(static_cast<int>(end - first) - x, kCell);
          *next = {first + x,
                   own.split_of_sixteen(index + own.index_of(x, 0)) & ~0U << from & ~(~0U << to)};
          own.prefetch(index + own.index_of(x, 0));
          next += next->split != 0 ? 1 : 0;
        }
        if (next - cells.data() >= 2 * kAtOnce)
          draw_inside({cells.data(), std::exchange(next, cells.data())});
      }
    }
    draw_inside({cells.data(), next});
  }

  /// A bit for each of up to 64 cells, from the one at `first`, that has a split pixel.
  HWY_INLINE std::uint64_t split_cells(Samples::Index first, int count) const {
    constexpr hn::CappedTag<std::uint64_t, 4> kCells;
    const auto [marks, own_row] = own_.cell_marks(first);
    constexpr int kRowsAhead = 8;
    const std::uint64_t* const ahead = own_.cell_marks(first + own_.index_of(0, kRowsAhead)).first;
    std::uint64_t whole = 0;
    for (int i = 0; i < count; i += static_cast<int>(hn::MaxLanes(kCells))) {
      __builtin_prefetch(ahead + i);
      std::uint8_t bits = 0;
      const auto split = hn::LoadU(kCells, marks + i) & hn::Set(kCells, own_row);
      hn::StoreMaskBits(kCells, split == hn::Zero(kCells), &bits);
      whole |= std::uint64_t{bits} << i;
    }
    return ~whole & ~0ULL >> (64 - count);
  }

  /// Draws on all the samples of those pixels.
  HWY_NOINLINE void draw_inside(std::span<const SplitCell> cells) const {
    constexpr int kAtOnce = 4;
    while (!cells.empty()) {
      int count = 0;
      for (; !cells.empty() && count <= kBatch - kCell; cells = cells.subspan(1)) {
        auto [first, split] = cells.front();
        std::uint32_t* out = &room_.places[std::exchange(count, count + __builtin_popcount(split))];
        do {
          for (int i = 0; i < kAtOnce; ++i, split &= split - 1)
            *out++ = first + std::countr_zero(split | 1U << 31);
        } while (split != 0);
      }
      find_indices(count);
      const std::span pixels = std::span(room_.indices).first(count);
      for (const Samples::Index pixel : pixels) own_.prefetch_block(pixel);
      if (!hides_) {
        recolor(count);
      } else {
        for (const Samples::Index pixel : pixels) own_.join(pixel);
      }
    }
  }

  /// Blends the source into all the samples of a batch of split pixels.
  HWY_NOINLINE void recolor(int count) const {
    Room& room = room_;
    Samples& own = own_;
    for (int i = 0; i < count; ++i) own.prefetch_record(room.indices[i]);
    find_offsets_and_sources(count);
    std::array<Samples::Pair*, kBatch> pairs;
    for (int i = 0; i < count; ++i) {
      pairs[i] = own.pair_at(room.indices[i]);
      const Samples::Pair pair = pairs[i] != nullptr ? *pairs[i] : Samples::Pair{};
      room.counts[i] = SampleSet{pair.samples}.count();
      room.colors[i] = pair.color;
      room.rests[i] = pair.rest;
    }
    blend(room.colors, count, room.colors);
    blend(room.rests, count, room.rests);
    for (int i = 0; i < count; ++i) {
      if (room.colors[i] == room.rests[i]) {
        update(i, SampleSet::all());
      } else {
        pairs[i]->color = room.colors[i];
        pairs[i]->rest = room.rests[i];
      }
    }
    store_means(count);
  }

  // Each of these fills in a list of the room's, for a batch of `count`.

  HWY_INLINE void find_indices(int count) const {
    for (int i = 0, end = rasterizer::cell_ceil(count); i < end; ++i)
      room_.indices[i] = own_.index_of(x_of(room_.places[i]), y_of(room_.places[i]));
  }

  HWY_INLINE void find_offsets_and_sources(int count) const {
    const Words stride = words(static_cast<std::uint32_t>(target_.stride()));
    for (int i = 0; i < count; i += kLanes) {
      const Words places = hn::Load(kWords, &room_.places[i]);
      hn::Store(hn::ShiftRight<16>(places) * stride + (places & words(0xFFFF)), kWords,
                &room_.offsets[i]);
      if (color_ != nullptr) hn::Store(words(color_->argb), kWords, &room_.sources[i]);
    }
    if (sampler_ != nullptr)
      sample_places(*sampler_, room_.places.data(), count, room_.sources.data());
  }

  HWY_INLINE void blend(const Room::List& dests, int count, Room::List& results) const {
    for (int i = 0; i < count; i += kLanes)
      hn::Store(over(hn::Load(kWords, &room_.sources[i]), hn::Load(kWords, &dests[i])), kWords,
                &results[i]);
  }

  HWY_INLINE void store_means(int count) const {
    Room& room = room_;
    for (int i = 0; i < count; i += kLanes) {
      const Words share = both_halves(hn::Load(kWords, &room.counts[i]));
      hn::Store(weighted_sum<false>(hn::Load(kWords, &room.colors[i]), share,
                                    hn::Load(kWords, &room.rests[i]), share ^ pairs_of(255)),
                kWords, &room.colors[i]);
    }
    if (means_ != nullptr) {
      for (int i = 0; i < count; ++i) means_->push_back({room.places[i], {room.colors[i]}});
      return;
    }
    std::uint32_t* const corner = target_.at(0);
    for (int i = 0; i < count; ++i) corner[room.offsets[i]] = room.colors[i];
  }

  PixelRows<std::uint32_t> target_;
  int bottom_;
  Samples& own_;
  Room& room_;
  std::vector<Mean>* means_;
  const Premultiplied* color_;  ///< One of these two is null.
  const Sampler* sampler_;
  unsigned weight_;
  bool hides_;  ///< Whether a covered sample's result is the same whatever it held.
};

}  // namespace trapeze::compositor::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
