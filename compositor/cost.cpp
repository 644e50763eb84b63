#include "cost.h"

#include "affected_area.h"
#include "gradient.h"
#include "side.h"
#include "taps.h"
#include "triangle.h"

#include <rasterizer/outline_rasterizer.h>
#include <trapeze/limits.h>
#include <values/grid.h>

#include <algorithm>
#include <cmath>

namespace trapeze::compositor {
namespace {

// The price of each step, from its slowest case on the CPU back end.

// For each pixel of the target.
constexpr int kPlainBlend = 4;
constexpr int kAnyBlend = 8;
constexpr int kLinearLight = 12;
constexpr int kStraightRead = 1;
constexpr int kScatteredRead = 32;
constexpr int kGradient = 16;
constexpr int kPerspective = 32;
constexpr int kStencilPixel = 10;
// A wide gradient's tables are built again for every few rows.
constexpr int kStopsPerUnit = 64;
constexpr int kStop = 64;
// For each sample of `Quality::best`.
constexpr int kTap = 4;
constexpr int kUncachedTap = 16;
constexpr int kCacheBytes = 2 << 20;

// For each pixel of a temporary image.
constexpr int kCopiedPixel = 4;
constexpr int kBlurredPixel = 8;
constexpr double kKernelWeight = 0.25;

// For geometry.
constexpr int kTrapezoid = 768;
constexpr int kEdgeRow = 24;
constexpr int kSampleRow = 6;
constexpr int kCorner = 256;
constexpr int kOutlineRow = 128;
constexpr int kRowsPerCornerUnit = 4;
constexpr int kWoundPixel = 16;
constexpr int kTriangle = 512;
constexpr int kGlyph = 64;
constexpr double kGlyphByte = 0.25;
// In a run that mixes both kinds, a grey glyph is spread over the channels as it is added.
constexpr int kSpreadGlyphPixel = 4;

// A trapezoid's two edges lie in a list and in a sorted one, and again in those of a strip.
constexpr int kTrapezoidBytes = 512;
// Rows are worked on in whole cells, and each has a cost of its own.
constexpr int kRowPadding = 32;

constexpr Cost& operator+=(Cost& sum, const Cost& more) {
  return sum = {sum.work + more.work, sum.scratch_bytes + more.scratch_bytes};
}

double padded_pixels(Size size) {
  return static_cast<double>(size.width + kRowPadding) * size.height;
}

double bytes_of(Size size, Format format = Format::argb32) {
  return static_cast<double>(footprint(size, format));
}

Cost image_cost(const Operand& operand, const PlacedImage& placed, const PixelBuffer& target,
                const Box& area) {
  const PixelBuffer& image = *placed.pixels;
  const Placement& placement = placed.placement;
  const double pixels = padded_pixels(area.size());
  Cost cost{pixels * (placement.origin ? kStraightRead : kScatteredRead)};
  if (placement.quality == Quality::best && !placement.origin) {
    const Taps taps = count_taps(placement, area);
    const bool cached = bytes_of(image.size()) <= kCacheBytes;
    cost.work += taps.all * kTap + (cached ? 0 : taps.apart * kUncachedTap);
  }

  const Filter& filter = std::get<SurfaceContent>(operand.content).filter;
  if (!std::holds_alternative<std::monostate>(filter)) {
    const Box part = filtered_part(operand, image.size(), placement, area);
    cost += filter_cost(filter, image.size(), part.size());
  } else if (&image == &target) {
    const Size part = copied_part(operand, image.size(), placement, area).size();
    cost += {padded_pixels(part) * kCopiedPixel, bytes_of(part, image.format())};
  }
  return cost;
}

Cost operand_cost(const Operand& operand, const std::optional<PlacedImage>& image,
                  const PixelBuffer& target, const Box& area) {
  if (std::holds_alternative<Premultiplied>(operand.content)) return {};
  const double pixels = padded_pixels(area.size());
  Cost cost{operand.to_content.is_affine() ? 0 : pixels * kPerspective};
  if (!image) {
    const auto stops = static_cast<double>(stops_in(operand));
    return cost += {pixels * (kGradient + stops / kStopsPerUnit) + stops * kStop};
  }
  return cost += image_cost(operand, *image, target, area);
}

/// Of one side of a trapezoid, on one row of pixels.
int row_price(const Side& side, const Composite& request) {
  if (side.slope == 0) return kEdgeRow;
  // One vector takes all of a row's samples, unless the side is shallow or leaves 32 bits.
  constexpr double kShallow = 14;
  constexpr double kLong = 0x1p30;
  constexpr double kFar = 0x1p31 - 0x1p24;
  const double moved = request.geometry_offset.x.raw;
  const bool at_once =
      request.depth == Depth::eight && std::abs(side.slope) <= kShallow &&
      std::abs(side.rise) <= kLong &&
      std::max(std::abs(side.top_x + moved), std::abs(side.bottom_x + moved)) < kFar;
  return kEdgeRow + (at_once ? 0 : grid_of(request.depth).y.count * kSampleRow);
}

Cost coverage_cost(Everywhere /*geometry*/, const Job& /*job*/) {
  return {};
}

Cost coverage_cost(const TrapezoidList& list, const Job& job) {
  const Composite& request = job.request;
  const double moved = request.geometry_offset.y.to_double();
  const auto row = [&](Fixed y) {
    return std::clamp<double>(y.to_double() + moved, job.area.top - 1, job.area.bottom + 1);
  };
  const auto count = static_cast<double>(list.trapezoids.size());
  double work = count * kTrapezoid;
  for (const Trapezoid& trapezoid : list.trapezoids) {
    if (!has_rows(trapezoid)) continue;
    work += (row(trapezoid.bottom) - row(trapezoid.top)) *
            (row_price({trapezoid.left, trapezoid}, request) +
             row_price({trapezoid.right, trapezoid}, request));
  }
  return {has_stripes(request) ? 3 * work : work, count * kTrapezoidBytes};
}

Cost coverage_cost(const Outline& /*outline*/, const Job& /*job*/) {
  return {};
}

Cost coverage_cost(const GlyphList& glyphs, const Job& /*job*/) {
  double grey = 0;
  double colored = 0;
  for (const PlacedGlyph& placed : glyphs.placed) {
    const Glyph& glyph = glyphs.glyph(placed);
    (glyph.has_components ? colored : grey) +=
        (glyph.size.width + static_cast<int>(Glyph::kBlock)) * glyph.size.height;
  }
  return {static_cast<double>(glyphs.placed.size()) * kGlyph + colored * 4 * kGlyphByte +
          grey * (colored > 0 ? kSpreadGlyphPixel : kGlyphByte)};
}

/// Of coverage that is summed in memory. Glyphs are, with all that overhangs the area's sides.
Cost stencil_cost(const Job& job, const Box& area) {
  const auto of_width = [&](int width) -> Cost {
    const Size size{width, area.height()};
    return {padded_pixels(size) * kStencilPixel, bytes_of(size)};
  };
  return match(
      job.geometry, [](Everywhere) { return Cost{}; }, [](const Outline&) { return Cost{}; },
      [&](const TrapezoidList& list) {
        const bool is_summed = has_stripes(job.request) || job.request.depth == Depth::sixteen;
        return is_summed && !list.trapezoids.empty() ? of_width(area.width()) : Cost{};
      },
      [&](const GlyphList&) { return of_width(area.width() + 2 * limits::kGlyphSide); });
}

/// An outline is drawn again for each of these.
int columns_in(const Box& area) {
  return (area.width() - 1) / rasterizer::OutlineRasterizer::kWidest + 1;
}

/// With heavy contours, rows are sorted twice, and any of them may be wound sample by sample.
std::uint64_t with_weights(std::uint64_t work, const Outline& outline, const Box& area) {
  if (outline.heavy_contours == 0) return work;
  return 2 * work + std::uint64_t{kWoundPixel} * area.width() * area.height();
}

/// If every edge ran from the top of the area to its bottom.
std::uint64_t most_work(const Outline& outline, const Box& area) {
  const std::uint64_t work = outline.corners.size() * (kCorner + area.height() * (kOutlineRow + 1));
  return with_weights(work * columns_in(area), outline, area);
}

int blend_price(const Composite& request) {
  return (request.op <= Operator::over ? kPlainBlend : kAnyBlend) +
         (request.linear_light ? kLinearLight : 0);
}

/// Whether an operand needs no temporary image, and takes one sample for a pixel.
bool is_plain(const Operand& operand, const std::optional<PlacedImage>& image,
              const PixelBuffer& target) {
  if (!image) return true;
  const auto& content = std::get<SurfaceContent>(operand.content);
  return image->pixels != &target && content.quality != Quality::best &&
         std::holds_alternative<std::monostate>(content.filter);
}

}  // namespace

Cost filter_cost(const Filter& filter, Size image, Size part) {
  const auto [across, down] = spread_of(filter);
  const Size read{part.width + 2 * across, part.height + 2 * down};
  if (const auto* kernel = std::get_if<Kernel>(&filter)) {
    constexpr int kBandRows = 64;
    const auto weights = static_cast<double>(kernel->weights.size());
    return {padded_pixels(part) * weights * kKernelWeight + padded_pixels(read) * 2 * kCopiedPixel,
            bytes_of(part) + bytes_of({read.width, std::min(read.height, kBandRows + 2 * down)})};
  }
  // Down the image's columns into a transposed image, and then down that one's.
  const int columns = std::min(read.width, image.width);
  return {(padded_pixels({columns, read.height}) + padded_pixels({part.height, read.width})) *
              kBlurredPixel,
          bytes_of({part.height, columns}) + bytes_of(part) +
              bytes_of({0, std::max(read.width, read.height)})};
}

double outline_work(const Outline& outline, FixedPoint offset, const Box& area) {
  const auto height = [&](int row) { return std::int64_t{row} * Fixed::kOne - offset.y.raw; };
  const std::int64_t work =
      std::ssize(outline.corners) * (kCorner + area.height() / kRowsPerCornerUnit) +
      outline.edge_rows(height(area.top), height(area.bottom)) * kOutlineRow;
  return static_cast<double>(with_weights(work * columns_in(area), outline, area));
}

bool is_within(const Outline& outline, FixedPoint offset, const Box& area, std::uint64_t quota) {
  return most_work(outline, area) <= quota ||
         outline_work(outline, offset, area) <= static_cast<double>(quota);
}

Cost estimate(const Job& job) {
  const Composite& request = job.request;
  Cost cost = match(job.geometry, [&](const auto& kind) { return coverage_cost(kind, job); });
  const Box area = job.affected_area();
  if (area.empty()) return cost;

  cost.work += padded_pixels(area.size()) * blend_price(request);
  cost += stencil_cost(job, area);
  cost += operand_cost(request.source, job.source, job.target, area);
  if (request.mask) cost += operand_cost(*request.mask, job.mask, job.target, area);
  if (job.clip) cost += image_cost({SurfaceContent{}}, *job.clip, job.target, area);
  return cost;
}

bool is_surely_within(const Job& job, const Budget& budget) {
  if (budget.work == Budget::kUnlimited && budget.scratch_bytes == Budget::kUnlimited) return true;
  const Composite& request = job.request;
  if (job.target.samples() != nullptr || request.depth == Depth::sixteen ||
      request.stripes != Stripes::none || (job.clip && job.clip->pixels == &job.target) ||
      !is_plain(request.source, job.source, job.target) ||
      (request.mask && !is_plain(*request.mask, job.mask, job.target))) {
    return false;
  }
  constexpr std::uint64_t kStops = limits::kGradientStops;
  constexpr std::uint64_t kOperand =
      kPerspective + std::max<std::uint64_t>(kScatteredRead, kGradient + kStops / kStopsPerUnit);
  constexpr std::uint64_t kPixel = kAnyBlend + kLinearLight + kStraightRead + kStencilPixel;
  constexpr std::uint64_t kRow = 2 * (kEdgeRow + grid_of(Depth::eight).y.count * kSampleRow);
  constexpr std::uint64_t kLargestGlyph =
      kGlyph + (limits::kGlyphSide + Glyph::kBlock) * limits::kGlyphSide * kSpreadGlyphPixel;

  const std::uint64_t operands =
      (std::holds_alternative<Premultiplied>(request.source.content) ? 0 : 1) +
      (request.mask ? 1 : 0);
  const std::uint64_t rows = job.area.height() + 2;
  const std::uint64_t pixels = rows * (job.area.width() + 2 * (limits::kGlyphSide + kRowPadding));
  std::uint64_t work = pixels * (kPixel + operands * kOperand) + operands * kStops * kStop;
  std::uint64_t bytes = 0;
  match(
      job.geometry, [](Everywhere) {},
      [&](const TrapezoidList& list) {
        work += list.trapezoids.size() * (kTrapezoid + rows * kRow);
        bytes = list.trapezoids.size() * kTrapezoidBytes;
      },
      [&](const Outline& outline) { work += most_work(outline, job.area); },
      [&](const GlyphList& glyphs) {
        work += glyphs.placed.size() * kLargestGlyph;
        bytes = 4 * pixels;
      });
  return work <= budget.work &&
         bytes <= std::clamp(budget.scratch_bytes, kFreeScratchBytes, ScratchPool::kSmallBytes);
}

MeshExtent measure(const Mesh& mesh, const Box& within) {
  const int pixel = kAnyBlend + (mesh.texture != SurfaceId::none ? kScatteredRead : 0);
  MeshExtent all;
  for (std::size_t first = 0; first < mesh.indices.size(); first += 3) {
    const Box box = intersection(Triangle(mesh, first).bounds(), within);
    all.area = hull(all.area, box);
    all.work += kTriangle + padded_pixels(box.size()) * pixel;
  }
  return all;
}

}  // namespace trapeze::compositor
