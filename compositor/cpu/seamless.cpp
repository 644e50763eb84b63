// Drawing on the samples of a seamless surface.
//
// The obvious way draws 255 pictures. But the samples of a pixel differ only where an edge passes,
// and there they fall into a few classes. So a pixel is cut into *pieces*, whose samples have the
// same colour, source, clip and coverage. Each piece then goes through the general path as if it
// were a pixel, which gives every operator and source with no code of its own.

#include "cpu/seamless.h"

#include "cpu/combine.h"

#include <compositor/samples.h>
#include <rasterizer/sample_rasterizer.h>
#include <values/lifetime.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/seamless.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "cpu/seamless_over-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trapeze::compositor::cpu::HWY_NAMESPACE {
namespace {

using rasterizer::place_of;
using rasterizer::SampleSpans;

constexpr int kEnoughPieces = 512;
constexpr int kRoom = kEnoughPieces + 2 * (SampleSet::kSamples + 1);
constexpr std::uint32_t kCovered = 0xFF000000;

/// Memory that a thread keeps from one job to the next.
struct PieceRoom {
  /// A pixel that waits for its pieces to be drawn.
  struct Waiting {
    int end;                      ///< Of its pieces.
    std::array<bool, 2> has_own;  ///< Whether they have their own source, and clip.
  };

  rasterizer::SampleRasterizer rasterizer;
  OverPainter::Room over;
  /// Of one pixel of the target, the source and the clip.
  std::array<Samples::Classes, 3> classes;

  std::array<Waiting, kRoom> waiting;
  std::array<Place, kRoom> places;
  std::array<std::uint32_t, kRoom> sampled;

  std::array<SampleClass, kRoom> pieces;
  Raster colors{{kRoom, 1}, Format::argb32};
  std::array<std::uint32_t, kRoom> coverage;
  std::array<std::array<std::uint32_t, kRoom>, 3> inputs;  ///< The source, the clip and the mask.
};

/// The general way. `OverPainter` is the quick one.
class SamplePainter {
 public:
  SamplePainter(const Task& task, const Job& job, PieceRoom& room, std::vector<Mean>& means)
      : task_(task),
        own_(*task.target.samples()),
        inputs_(job.input_samples()),
        room_(room),
        means_(means),
        stencil_(job.covers_samples() ? nullptr : task.stencil) {
    for (int i = 0; const Input* input : {&task.source, task.clip, task.mask}) {
      if (input != nullptr)
        samplers_[i] = &cpu::make_sampler(*input, task.area, task.workspace.samplers[i]);
      ++i;
    }
  }

  /// Draws the pixels of a row that have the same samples `inside` the geometry.
  HWY_INLINE void draw(int y, int left, int right, const SampleSet& inside) {
    const bool is_whole = (SampleSet::all() - inside).empty();
    if (!is_whole && !inside.empty()) {
      for (int x = left; x < right; ++x) cut(x, y, inside);
    } else {
      const auto split = [&](int x) HWY_ATTR {
        std::uint64_t bits = own_.split_from(x, y);
        for (const auto& [samples, origin] : inputs_)
          bits |= samples != nullptr ? samples->split_from(x - origin.x, y - origin.y) : 0;
        return bits;
      };
      Samples::for_each(left, right, split, [&](int x) HWY_ATTR { cut(x, y, inside); });
    }
  }

  /// It takes pixels and runs in order, so an unbounded operator gets what lies between them too.
  HWY_NOINLINE void draw(const SampleSpans& spans, const Box& part) {
    const auto take = [&](Place start, int length, const SampleSet& inside) HWY_ATTR {
      pass_to(start, part);
      draw(y_of(start), x_of(start), x_of(start) + length, inside);
      passed_ = start + length;
    };
    auto pixel = spans.pixels.begin();
    auto run = spans.runs.begin();
    while (pixel != spans.pixels.end() || run != spans.runs.end()) {
      if (run == spans.runs.end() || (pixel != spans.pixels.end() && pixel->place < run->start)) {
        take(pixel->place, 1, pixel->samples);
        ++pixel;
      } else {
        take(run->start, run->length, SampleSet::all());
        ++run;
      }
    }
  }
  void finish(const Box& part) {
    pass_to(place_of(part.left, part.bottom), part);
    passed_ = 0;
    flush();
  }

  HWY_NOINLINE void flush() {
    if (pixels_ == 0) return;
    for (int i = 0; i < 3; ++i) {
      if (samplers_[i] != nullptr) sample(i);
    }
    const Task row{task_.request, room_.colors, {0, 0, pieces_, 1}, task_.source,
                   task_.mask,    task_.clip,   task_.bounded,      nullptr,
                   nullptr,       nullptr,      task_.workspace};
    cpu::combine(row, {{0, 0, rasterizer::cell_ceil(pieces_), 1},
                       room_.coverage.data(),
                       0,
                       stencil_ != nullptr ? stencil_->encoding() : Encoding::alpha,
                       room_.inputs[0].data(),
                       room_.inputs[2].data(),
                       room_.inputs[1].data()});

    for (int i = 0; i < pieces_; ++i) room_.pieces[i].color = room_.colors.row<Premultiplied>(0)[i];
    for (int pixel = 0, first = 0; pixel < pixels_; first = room_.waiting[pixel++].end) {
      const Place place = room_.places[pixel];
      means_.push_back(
          {place, own_.write(own_.index_of(x_of(place), y_of(place)),
                             std::span(&room_.pieces[first], room_.waiting[pixel].end - first))});
    }
    pixels_ = pieces_ = 0;
  }

 private:
  void pass_to(Place end, const Box& part) {
    if (task_.bounded) return;
    for (Place at = std::max(passed_, place_of(part.left, part.top)); at < end;
         at = place_of(part.left, y_of(at) + 1))
      draw(y_of(at), x_of(at), y_of(at) == y_of(end) ? x_of(end) : part.right, {});
  }

  HWY_NOINLINE void cut(int x, int y, const SampleSet& inside) {
    const std::uint32_t coverage = stencil_ != nullptr ? weight_at(x, y) : kCovered;
    if (coverage == 0 && task_.bounded) return;
    const int first = pieces_;
    for (const auto& [samples, color] :
         own_.read(own_.index_of(x, y), task_.target.row<Premultiplied>(y)[x], room_.classes[0])) {
      for (const auto& [part, weight] :
           {std::pair(samples & inside, coverage), std::pair(samples - inside, 0U)}) {
        room_.pieces[pieces_].samples = part;
        room_.colors.row<Premultiplied>(0)[pieces_] = color;
        room_.coverage[pieces_] = weight;
        pieces_ += part.empty() ? 0 : 1;
      }
    }
    std::array<bool, 2> has_own{};
    for (int i = 0; i < 2; ++i) {
      const auto& [samples, origin] = inputs_[i];
      has_own[i] = samples != nullptr && samples->is_split(x - origin.x, y - origin.y);
      if (has_own[i])
        cut_by(
            i,
            samples->read(samples->index_of(x - origin.x, y - origin.y), {}, room_.classes[1 + i]),
            first);
    }
    room_.places[pixels_] = place_of(x, y);
    room_.waiting[pixels_++] = {pieces_, has_own};
    if (pieces_ >= kEnoughPieces) flush();
  }

  /// Cuts the pieces from `first` on by the classes of an input, whose colours they take.
  HWY_INLINE void cut_by(int input, std::span<const SampleClass> classes, int first) {
    for (int piece = first, end = pieces_; piece < end; ++piece) {
      const SampleSet whole = room_.pieces[piece].samples;
      bool is_first = true;
      const auto take = [&](const SampleClass& from) HWY_ATTR {
        if ((whole & from.samples).empty()) return;
        const int part = std::exchange(is_first, false) ? piece : pieces_++;
        room_.pieces[part].samples = whole & from.samples;
        room_.colors.row<Premultiplied>(0)[part] = room_.colors.row<Premultiplied>(0)[piece];
        room_.coverage[part] = room_.coverage[piece];
        room_.inputs[0][part] = room_.inputs[0][piece];
        room_.inputs[input][part] = from.color.argb;
      };
      if (classes.size() == SampleSet::kSamples) {
        whole.for_each([&](int bit) HWY_ATTR { take(classes[bit]); });
      } else {
        for (const SampleClass& from : classes) take(from);
      }
    }
  }

  std::uint32_t weight_at(int x, int y) const {
    if (!stencil_->bounds().contains(Box::of({1, 1}, {x, y}))) return 0;
    return stencil_->encoding() == Encoding::alpha
               ? std::uint32_t{*stencil_->at<std::uint8_t>(x, y)} << 24
               : *stencil_->at<std::uint32_t>(x, y);
  }

  /// Gives each piece its pixel's value of an input, unless it has its own.
  HWY_INLINE void sample(int input) {
    sample_places(*samplers_[input], room_.places.data(), pixels_, room_.sampled.data());
    for (int pixel = 0, first = 0; pixel < pixels_; first = room_.waiting[pixel++].end) {
      if (input < 2 && room_.waiting[pixel].has_own[input]) continue;
      std::fill(&room_.inputs[input][first], &room_.inputs[input][room_.waiting[pixel].end],
                room_.sampled[pixel]);
    }
  }

  const Task& task_;
  Samples& own_;
  std::array<PlacedSamples, 2> inputs_;
  PieceRoom& room_;
  std::vector<Mean>& means_;
  Stencil* stencil_;
  std::array<const Sampler*, 3> samplers_{};
  Place passed_ = 0;  ///< The end of the last run.
  int pixels_ = 0;
  int pieces_ = 0;
};

template <typename Painter>
void draw_shape(const Job& job, const Box& area, PieceRoom& room, Painter& painter) {
  constexpr int kWidest = rasterizer::OutlineRasterizer::kWidest;
  const FixedPoint offset = job.request.geometry_offset;
  for (int left = area.left; left < area.right; left += kWidest) {
    const Box part{left, area.top, std::min(left + kWidest, area.right), area.bottom};
    const auto draw = [&](const SampleSpans& spans) HWY_ATTR {
      check(job.cancellation);
      painter.draw(spans, part);
    };
    if (const auto* outline = std::get_if<Outline>(&job.geometry)) {
      room.rasterizer.rasterize(*outline, offset, part, std::cref(draw));
    } else {
      room.rasterizer.rasterize(std::get<TrapezoidList>(job.geometry).trapezoids, offset, part,
                                std::cref(draw));
    }
    painter.finish(part);
  }
  if (room.rasterizer.held_bytes() > kKeptBytes) room.rasterizer = {};
}

}  // namespace

bool draw_samples(const Task& task, const Job& job, bool is_shared, std::vector<Mean>& means) {
  if (job.is_flat_fill()) {
    task.target.samples()->clear(task.area);
    return false;
  }
  PieceRoom& room = per_thread<PieceRoom>();
  if (job.covers_samples() && OverPainter::takes(task, job)) {
    const OverPainter painter(task, room.over, is_shared ? &means : nullptr);
    draw_shape(job, task.area, room, painter);
    return !is_shared;
  }
  SamplePainter painter(task, job, room, means);
  if (job.covers_samples()) {
    draw_shape(job, task.area, room, painter);
    return false;
  }
  for (int y = task.area.top; y < task.area.bottom; ++y) {
    check(job.cancellation);
    painter.draw(y, task.area.left, task.area.right, SampleSet::all());
  }
  painter.flush();
  return false;
}

}  // namespace trapeze::compositor::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <rasterizer/dispatch.h>

namespace trapeze::compositor::cpu {

TRAPEZE_KERNEL(draw_samples);

bool draw_samples(const Task& task, const Job& job, bool is_shared, std::vector<Mean>& means) {
  return TRAPEZE_DISPATCH(draw_samples)(task, job, is_shared, means);
}

}  // namespace trapeze::compositor::cpu
#endif
