#include "cost.h"

#include <compositor/samples.h>
#include <values/trapezoids.h>

#include <algorithm>

namespace trapeze::compositor {
namespace {

constexpr int kSplitPixel = 256;
constexpr int kPiece = 64;

Cost pixel_cost(int pieces, int input_classes) {
  // A list of means takes up to 16 bytes for each.
  return {static_cast<double>(kSplitPixel + pieces * (kPiece + input_classes)),
          16.0 + Samples::bytes_for(pieces)};
}

/// At least the pixels that a job's edges split.
double edge_pixels(const Job& job) {
  const auto pixels_between = [](FixedPoint a, FixedPoint b) {
    return std::abs(a.x.to_double() - b.x.to_double()) +
           std::abs(a.y.to_double() - b.y.to_double()) + 3;
  };
  double pixels = 0;
  if (const auto* outline = std::get_if<Outline>(&job.geometry)) {
    for (std::uint32_t next = 0; const std::uint32_t end : outline->ends) {
      for (FixedPoint from = outline->corners[end - 1]; next < end; from = outline->corners[next++])
        pixels += pixels_between(from, outline->corners[next]);
    }
  } else if (const auto* list = std::get_if<TrapezoidList>(&job.geometry)) {
    // Where one carries on below the last, only the parts that they do not share are edges.
    std::optional<Fixed> bottom;
    std::array<double, 2> above{};
    for (const Trapezoid& trapezoid : list->trapezoids) {
      if (!has_rows(trapezoid)) continue;
      const auto ends_at = [&](Fixed y) {
        const auto within = [&](const Line& side) {
          return std::clamp<double>(
              x_at(side, y.to_double()) + job.request.geometry_offset.x.to_double(), job.area.left,
              job.area.right);
        };
        return std::array{within(trapezoid.left), within(trapezoid.right)};
      };
      const auto apart = [](auto a, auto b) {
        return std::abs(a[0] - b[0]) + std::abs(a[1] - b[1]);
      };
      const auto top = ends_at(trapezoid.top);
      pixels += bottom == trapezoid.top ? apart(above, top)
                                        : std::abs(above[1] - above[0]) + std::abs(top[1] - top[0]);
      bottom = trapezoid.bottom;
      above = ends_at(trapezoid.bottom);
      pixels += apart(top, above) +
                2 * std::min<double>(trapezoid.bottom.to_double() - trapezoid.top.to_double(),
                                     job.area.height()) +
                12;
    }
    pixels += std::abs(above[1] - above[0]);
  }
  return pixels;
}

}  // namespace

Cost seamless_cost(const Job& job, const Budget& budget) {
  if (job.is_flat_fill()) return {};
  Cost cost;
  const auto add = [&](double pixels, Cost each) {
    cost.work += pixels * each.work;
    cost.scratch_bytes += pixels * each.scratch_bytes;
  };
  const double area = static_cast<double>(job.area.width()) * job.area.height();
  add(area, pixel_cost(SampleSet::kSamples, 2 * Samples::kMostClasses));
  const auto is_slight = [&] {
    return cost.work <= static_cast<double>(budget.work) / 2 &&
           cost.scratch_bytes <=
               static_cast<double>(std::min(budget.scratch_bytes, ScratchPool::kSmallBytes));
  };
  if (is_slight()) return cost;

  cost = {};
  if (!job.covers_samples() && std::holds_alternative<TrapezoidList>(job.geometry))
    add(area, {10, 4});  // A stencil.
  const int sides = job.covers_samples() ? 2 : 1;
  if (sides == 2) add(std::min(area, edge_pixels(job)), pixel_cost(2, 0));
  const auto [source, clip] = job.input_samples();
  if (source.samples == nullptr && clip.samples == nullptr) {
    // This bound reads no pixel's record.
    const Cost of_edges = cost;
    const Samples& own = *job.target.samples();
    add(static_cast<double>(own.most_split_in(job.area)), pixel_cost(sides * 2, 2));
    add(static_cast<double>(own.most_further_classes()), pixel_cost(sides + 1, 2));
    if (is_slight()) return cost;
    cost = of_edges;
  }
  const std::array all{PlacedSamples{job.target.samples(), {}}, source, clip};
  for (int y = job.area.top; y < job.area.bottom; ++y) {
    const auto split = [&](int x) {
      std::uint64_t bits = 0;
      for (const auto& [samples, origin] : all)
        bits |= samples != nullptr ? samples->split_from(x - origin.x, y - origin.y) : 0;
      return bits;
    };
    Samples::for_each(job.area.left, job.area.right, split, [&](int x) {
      std::array<int, 3> counts{};
      std::ranges::transform(all, counts.begin(), [&](const PlacedSamples& each) {
        return each.samples != nullptr
                   ? each.samples->class_count(x - each.origin.x, y - each.origin.y)
                   : 1;
      });
      add(1, pixel_cost(std::min(sides * counts[0] * counts[1] * counts[2], SampleSet::kSamples),
                        std::min(counts[1] + counts[2], 2 * Samples::kMostClasses)));
    });
  }
  return cost;
}

}  // namespace trapeze::compositor
