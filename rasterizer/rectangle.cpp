#include <rasterizer/rectangle.h>

#include <rasterizer/band.h>

#include <algorithm>
#include <array>

namespace trapeze::rasterizer {
namespace {

constexpr int kColumns = kFineGrid.x.count;
constexpr int kRows = kFineGrid.y.count;

/// How many of the samples from `first` up to `end` lie in a pixel that has `count` of them.
int samples_in(int pixel, int count, int first, int end) {
  return std::min(end, (pixel + 1) * count) - std::max(first, pixel * count);
}

/// A byte for each pixel of the quad at `x`: how many of its columns of samples lie left of `end`.
std::uint32_t columns_before(int end, int x) {
  static constexpr auto kBytes = [] {
    std::array<std::uint32_t, kQuad * kColumns + 1> bytes{};
    for (std::size_t i = 1; i < bytes.size(); ++i)
      bytes[i] = bytes[i - 1] + (1U << 8 * ((i - 1) / kColumns));
    return bytes;
  }();
  return kBytes[std::clamp(end - x * kColumns, 0, kQuad * kColumns)];
}

/// What every row of a rectangle has in common: a run, and the quads on either side of it.
struct RowPlan {
  static constexpr int kMostQuads = 2 * kCell / kQuad;

  explicit RowPlan(const Box& samples) {
    const int left = samples.left / kColumns;
    const int right = (samples.right + kColumns - 1) / kColumns;
    const bool is_left_cut = samples.left != left * kColumns;
    // Only a long run earns back the quads that it costs to start on a cell.
    const bool aligns = right - left >= 12 * kCell;
    run_start = aligns ? cell_ceil(left + (is_left_cut ? 1 : 0)) : left + (is_left_cut ? kQuad : 0);
    run_length = cell_floor(std::max(0, samples.right / kColumns - run_start));
    // Each run costs a sampler's call, where all the quads share one.
    if (right - left < 2 * kCell) run_length = 0;
    add_quads(samples, aligns ? left & -kQuad : left, std::min(run_start, right));
    add_quads(samples, run_start + run_length, right);
  }

  void add_quads(const Box& samples, int left, int right) {
    for (int x = left; x < right; x += kQuad) {
      places[quads] = x;
      columns[quads++] = columns_before(samples.right, x) - columns_before(samples.left, x);
    }
  }

  int run_start;
  int run_length;
  int quads = 0;
  std::array<Place, kMostQuads> places{};
  std::array<std::uint32_t, kMostQuads> columns{};  ///< Of samples: a byte for each pixel.
};

}  // namespace

Rectangle Rectangle::of(const Box& box) {
  return {{box.left * kColumns, box.top * kRows, box.right * kColumns, box.bottom * kRows}};
}

std::optional<Rectangle> Rectangle::of(const Outline& outline, FixedPoint offset, const Box& clip) {
  if (outline.corners.size() != 4 || outline.ends.size() != 1) return std::nullopt;
  const FixedPoint* corner = outline.corners.data();
  const auto [from, to] = std::pair(corner[0], corner[2]);
  const FixedPoint across{to.x, from.y};
  const FixedPoint down{from.x, to.y};
  if (!(corner[1] == across && corner[3] == down) && !(corner[1] == down && corner[3] == across))
    return std::nullopt;

  const auto sample = [](const SampleAxis& axis, Fixed at, Fixed by) {
    return static_cast<int>(axis.index_of(std::int64_t{at.raw} + by.raw));
  };
  const Box samples{sample(kFineGrid.x, std::min(from.x, to.x), offset.x),
                    sample(kFineGrid.y, std::min(from.y, to.y), offset.y),
                    sample(kFineGrid.x, std::max(from.x, to.x), offset.x),
                    sample(kFineGrid.y, std::max(from.y, to.y), offset.y)};
  return Rectangle{intersection(samples, of(clip).samples)};
}

bool Rectangle::take_band(Spans& spans) {
  if (samples.empty()) return false;
  constexpr int kBandRows = 256;
  const RowPlan plan(samples);
  const int top = samples.top / kRows;
  const int bottom = std::min(top + kBandRows, (samples.bottom + kRows - 1) / kRows);
  spans.start(kBandRows * RowPlan::kMostQuads, kBandRows);

  Place* places = spans.places.data();
  std::uint32_t* coverages = spans.coverages.data();
  Run* runs = spans.runs.data();
  const Box box = samples;  // Stores to the lists cannot alias a copy.
  for (int y = top; y < bottom; ++y, places += plan.quads, coverages += plan.quads) {
    const int rows = samples_in(y, kRows, box.top, box.bottom);
    // A fixed count makes each loop a few vector steps. The next row overwrites what is spare.
    for (int i = 0; i < RowPlan::kMostQuads; ++i) places[i] = plan.places[i] + place_of(0, y);
    for (int i = 0; i < RowPlan::kMostQuads; ++i) coverages[i] = plan.columns[i] * rows;
    runs[y - top] = {place_of(plan.run_start, y), static_cast<std::uint16_t>(plan.run_length),
                     static_cast<std::uint16_t>(rows * kColumns)};
  }
  spans.quad_count = (bottom - top) * plan.quads;
  spans.run_count = plan.run_length > 0 ? bottom - top : 0;
  samples.top = bottom * kRows;
  return true;
}

}  // namespace trapeze::rasterizer
