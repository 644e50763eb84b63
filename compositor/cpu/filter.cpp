#include "cpu/filter.h"

#include "affected_area.h"
#include "cpu/sampler.h"
#include "filter_weights.h"

#include <algorithm>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/filter.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "cpu/pixels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trapeze::compositor::cpu::HWY_NAMESPACE {

using namespace trapeze::HWY_NAMESPACE;
using rasterizer::cell_ceil;
using rasterizer::kCell;

/// Reads `box` of an extended image as 8-bit pixels, and returns the distance between its rows.
int read_box(const Raster& image, Extend extend_x, Extend extend_y, const Box& box,
             std::vector<std::uint32_t>& pixels) {
  const Operand operand{SurfaceContent{}, Transform::translation(box.left, box.top), extend_x,
                        extend_y};
  const Box cells{0, 0, cell_ceil(box.width()), box.height()};
  pixels.resize(static_cast<std::size_t>(cells.width()) * cells.height() + Sampler::kSlack);
  const std::optional placed = PlacedImage(image, -box.origin());
  SamplerRoom room;
  cpu::make_sampler({operand, placed}, Box::of(box.size()), room).sample_box(cells, pixels.data());
  if (image.format() == Format::a16) {
    for (std::uint32_t& pixel : pixels) pixel = ((pixel >> 16) + 128) / 257 << 24;
  }
  return cells.width();
}

/// Fills `result` with `box` of the convolved image.
void convolve(const Input& input, const Kernel& kernel, const Box& box, Raster& result,
              const Cancellation* cancellation) {
  constexpr int kBandRows = 64;
  const std::vector<std::int32_t> weights = fixed_weights(kernel);
  const auto [width, height] = kernel.size;
  std::vector<std::uint32_t> pixels;
  for (int top = 0; top < box.height(); top += kBandRows) {
    const int rows = std::min(kBandRows, box.height() - top);
    const int stride = read_box(*input.image, input.operand.extend_x, input.operand.extend_y,
                                Box::of({box.width() + width - 1, rows + height - 1},
                                        {box.left - width / 2, box.top + top - height / 2}),
                                pixels);
    for (int y = 0; y < rows; ++y) {
      check(cancellation);
      for (int x = 0; x < box.width(); x += kLanes) {
        Channels sums{ints(0x8000), ints(0x8000), ints(0x8000), ints(0x8000)};
        const std::int32_t* weight = weights.data();
        for (int j = 0; j < height; ++j) {
          const std::uint32_t* row = pixels.data() + (y + j) * stride + x;
          for (int i = 0; i < width; ++i, ++weight) {
            const Channels channels = split(hn::LoadU(kWords, row + i));
            for (int c = 0; c < 4; ++c) sums[c] += channels[c] * ints(*weight);
          }
        }
        for (Ints& sum : sums) sum = hn::ShiftRight<16>(sum);
        hn::Store(hn::IfThenElseZero(lanes_between(x, 0, box.width()), join_clamped(sums)), kWords,
                  result.row<std::uint32_t>(top + y) + x);
      }
    }
  }
}

/// One pass down a column of vectors, in place. The column gets shorter by the box's reach at each
/// end.
HWY_INLINE int slide(const SoftBox& box, std::int32_t* values, int count) {
  const auto at = [&](int row) HWY_ATTR { return hn::LoadU(kInts, values + row * kLanes); };
  const int window = 2 * box.radius + 1;
  const Divisor total(ints(box.total_weight()));
  Ints sum = ints(0);
  for (int row = 1; row <= window; ++row) sum += at(row);
  count -= window + 1;
  for (int row = 0; row < count; ++row) {
    const Ints entering = at(row + window + 1);
    const Ints weighted =
        sum * ints(SoftBox::kFullWeight) + (at(row) + entering) * ints(box.end_weight);
    sum += entering - at(row + 1);
    hn::StoreU(total.divide(weighted), kInts, values + row * kLanes);
  }
  return count;
}

/// Fills `result` with `box` of an image blurred downwards, transposed. Twice makes a whole blur.
void blur_down(const Raster& image, Extend extend_x, Extend extend_y, const SoftBox& soft_box,
               const Box& box, Raster& result, const Cancellation* cancellation) {
  const int count = box.height() + 2 * soft_box.reach();
  const bool has_color = image.bytes_per_pixel() == 4;
  std::vector<std::uint32_t> pixels;
  std::vector<std::int32_t> values(static_cast<std::size_t>(count) * kLanes);
  std::vector<std::uint32_t> blurred(static_cast<std::size_t>(box.height()) * kLanes);
  for (int x = 0; x < box.width(); x += kLanes) {
    const int columns = std::min(kLanes, box.width() - x);
    if (x % kCell == 0) {
      check(cancellation);
      read_box(image, extend_x, extend_y,
               Box::of({kCell, count}, {box.left + x, box.top - soft_box.reach()}), pixels);
    }
    std::fill(blurred.begin(), blurred.end(), 0);
    for (int shift = has_color ? 0 : 24; shift < 32; shift += 8) {
      for (int row = 0; row < count; ++row) {
        const Words channel =
            hn::ShiftRightSame(hn::LoadU(kWords, &pixels[row * kCell + x % kCell]), shift) &
            words(255);
        hn::StoreU(hn::ShiftLeft<SoftBox::kExtraBits>(as_ints(channel)), kInts,
                   &values[row * kLanes]);
      }
      for (int pass = 0, left = count; pass < SoftBox::kPasses; ++pass)
        left = slide(soft_box, values.data(), left);
      for (std::size_t i = 0; i < blurred.size(); i += kLanes) {
        const Ints channel = hn::ShiftRight<SoftBox::kExtraBits>(
            hn::LoadU(kInts, &values[i]) + ints(1 << SoftBox::kExtraBits >> 1));
        hn::StoreU(hn::LoadU(kWords, &blurred[i]) | hn::ShiftLeftSame(as_words(channel), shift),
                   kWords, &blurred[i]);
      }
    }
    for (int column = 0; column < columns; ++column) {
      std::uint32_t* row = result.row<std::uint32_t>(x + column);
      for (int y = 0; y < box.height(); ++y) row[y] = blurred[y * kLanes + column];
    }
  }
}

}  // namespace trapeze::compositor::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <rasterizer/dispatch.h>

namespace trapeze::compositor::cpu {
namespace {

TRAPEZE_KERNEL(convolve);
TRAPEZE_KERNEL(blur_down);

std::unique_ptr<Raster> blur(const Input& input, const SoftBox& across, const SoftBox& down,
                             const Box& box, const Cancellation* cancellation) {
  const Extend extend_x = input.operand.extend_x;
  const auto [left, right] =
      blurred_columns(extend_x, input.image->size().width, box, across.reach());
  Raster transposed({box.height(), right - left}, Format::argb32);
  TRAPEZE_DISPATCH(blur_down)
  (*input.image, extend_x, input.operand.extend_y, down, {left, box.top, right, box.bottom},
   transposed, cancellation);
  auto result = std::make_unique<Raster>(box.size(), Format::argb32);
  TRAPEZE_DISPATCH(blur_down)
  (transposed, Extend::none, extend_x, across, {0, box.left - left, box.height(), box.right - left},
   *result, cancellation);
  return result;
}

}  // namespace

std::unique_ptr<Raster> apply_filter(const Input& input, const Box& box,
                                     const Cancellation* cancellation) {
  const Filter& filter = std::get<SurfaceContent>(input.operand.content).filter;
  if (const auto* kernel = std::get_if<Kernel>(&filter)) {
    auto result = std::make_unique<Raster>(box.size(), Format::argb32);
    TRAPEZE_DISPATCH(convolve)(input, *kernel, box, *result, cancellation);
    return result;
  }
  const auto [sigma_x, sigma_y] = std::get<Blur>(filter);
  return blur(input, SoftBox(sigma_x), SoftBox(sigma_y), box, cancellation);
}

}  // namespace trapeze::compositor::cpu
#endif
