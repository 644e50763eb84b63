#include "cpu/combine.h"

#include "light.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/combine.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "cpu/formula-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trapeze::compositor::cpu::HWY_NAMESPACE {
namespace {

using namespace trapeze::HWY_NAMESPACE;

bool is_deep(const Input* input) {
  return input != nullptr && input->image != nullptr && input->image->format() == Format::a16;
}

/// Pixels as fractions: an alpha-only one is black.
HWY_INLINE Channels colors_of(const Fractions& f, Words pixels, bool deep) {
  if (deep) return {ints(0), ints(0), ints(0), f.from_deep(as_ints(hn::ShiftRight<16>(pixels)))};
  Channels channels = split(pixels);
  for (Ints& channel : channels) channel = f.from_byte(channel);
  return channels;
}

/// Pixels as a weight for each channel.
HWY_INLINE Channels weights_of(const Fractions& f, Words pixels, Encoding encoding) {
  const Channels channels = colors_of(f, pixels, encoding == Encoding::deep_alpha);
  if (encoding == Encoding::components) return channels;
  return {channels[kAlpha], channels[kAlpha], channels[kAlpha], channels[kAlpha]};
}

/// Takes premultiplied colours through a table of straight ones, from `steps` up to `full`.
HWY_INLINE void look_up(const Fractions& f, Channels& pixel, const std::uint16_t* table, int steps,
                        int full) {
  const Divisor by_alpha(hn::Max(pixel[kAlpha], ints(1)));
  for (int c = 0; c < kAlpha; ++c) {
    const Ints index = by_alpha.divide(hn::Min(pixel[c], pixel[kAlpha]), ints(steps));
    const Ints entry =
        hn::GatherOffset(kInts, reinterpret_cast<const std::int32_t*>(table), index + index);
    pixel[c] = hn::Min(Divisor(ints(full)).divide(entry & ints(0xFFFF), pixel[kAlpha]), f.one);
  }
}

class Combiner {
 public:
  HWY_INLINE Combiner(const Task& task, Encoding coverage_encoding)
      : task_(task),
        op_(describe(task.request.op)),
        format_(describe(task.target.format())),
        f_(format_.format == Format::a16),
        first_(format_.bytes_per_pixel == 4 ? 0 : kAlpha),
        coverage_encoding_(coverage_encoding),
        light_(task.request.linear_light && first_ == 0 ? &light_tables() : nullptr) {
    // An alpha-only mask has no components to tell apart.
    const Input* mask = task.mask;
    if (is_deep(mask)) {
      mask_encoding_ = Encoding::deep_alpha;
    } else if (mask != nullptr && task.request.component_alpha && mask->has_color) {
      mask_encoding_ = Encoding::components;
    }
  }

  HWY_INLINE void combine(int x, int y, Words coverage, const Rows& rows, int index) const {
    if (task_.bounded && hn::AllTrue(kWords, coverage == words(0))) return;
    Channels mask = weights_of(f_, coverage, coverage_encoding_);
    if (task_.mask != nullptr) scale(mask, hn::LoadU(kWords, rows.mask + index), mask_encoding_);
    Channels share{f_.one, f_.one, f_.one, f_.one};
    const bool mask_blends = task_.request.mask_blends;
    if (mask_blends) std::swap(mask, share);
    // For `over`, blending by the clip and masking by it are the same.
    const bool clip_masks = op_.op == Operator::over && !mask_blends;
    if (task_.clip != nullptr) {
      scale(clip_masks ? mask : share, hn::LoadU(kWords, rows.clip + index),
            is_deep(task_.clip) ? Encoding::deep_alpha : Encoding::alpha);
    }

    const Words before = load(x, y);
    Channels source = colors_of(f_, hn::LoadU(kWords, rows.source + index), is_deep(&task_.source));
    Channels dest = colors_of(f_, before, format_.format == Format::a16);
    if (light_ != nullptr) {
      look_up(f_, source, light_->to_light.data(), LightTables::kSteps, LightTables::kLight);
      look_up(f_, dest, light_->to_light.data(), LightTables::kSteps, LightTables::kLight);
    }
    Channels result = composite(f_, op_, source, mask, dest, first_);
    if (mask_blends || (task_.clip != nullptr && !clip_masks)) {
      for (int c = first_; c < 4; ++c) {
        result[c] = hn::Min(
            f_.product(result[c], share[c]) + f_.product(dest[c], f_.one - share[c]), f_.one);
      }
    }
    if (format_.format == Format::xrgb32) result[kAlpha] = f_.one;
    if (light_ != nullptr) {
      look_up(f_, result, light_->to_srgb.data(), LightTables::kLight, LightTables::kSteps);
    }

    // A pixel with no weight keeps its bytes, whether or not its neighbours in the vector do.
    const auto any = [](const Channels& weights) HWY_ATTR {
      return as_words(weights[0] | weights[1] | weights[2] | weights[3]) != words(0);
    };
    auto changes = hn::And(lanes_between(x, task_.area.left, task_.area.right), any(share));
    if (op_.is_bounded()) changes = hn::And(changes, any(mask));
    store(x, y, hn::IfThenElse(changes, pixels_of(result), before));
  }

 private:
  /// Weights multiply as channels do, unless one of them is deep.
  HWY_INLINE void scale(Channels& weights, Words pixels, Encoding encoding) const {
    const bool deep = coverage_encoding_ == Encoding::deep_alpha ||
                      mask_encoding_ == Encoding::deep_alpha || encoding == Encoding::deep_alpha;
    const Channels factors = weights_of(f_, pixels, encoding);
    for (int c = 0; c < 4; ++c) {
      weights[c] = f_.product(weights[c], factors[c]);
      if (!deep) weights[c] = f_.as_stored(weights[c]);
    }
  }

  HWY_INLINE Words pixels_of(Channels result) const {
    if (format_.format == Format::a16) return as_words(hn::ShiftLeft<16>(result[kAlpha]));
    if (first_ == kAlpha) {
      const int levels = (1 << format_.alpha_bits) - 1;
      return as_words(
          hn::ShiftLeft<24>(f_.product(result[kAlpha], ints(levels)) * ints(255 / levels)));
    }
    for (Ints& channel : result) channel = f_.to_byte(channel);
    return join(result);
  }

  HWY_INLINE Words load(int x, int y) const {
    const Raster& target = task_.target;
    if (format_.bytes_per_pixel == 1) return load_pixels(target.row<std::uint8_t>(y) + x);
    if (format_.bytes_per_pixel == 2) return load_pixels(target.row<std::uint16_t>(y) + x);
    return load_pixels(target.row<std::uint32_t>(y) + x);
  }

  HWY_INLINE void store(int x, int y, Words pixels) const {
    const Raster& target = task_.target;
    if (format_.bytes_per_pixel == 1) return store_pixels(pixels, target.row<std::uint8_t>(y) + x);
    if (format_.bytes_per_pixel == 2) return store_pixels(pixels, target.row<std::uint16_t>(y) + x);
    store_pixels(pixels, target.row<std::uint32_t>(y) + x);
  }

  const Task& task_;
  OperatorInfo op_;
  FormatInfo format_;
  Fractions f_;
  int first_;  ///< The first channel that the target keeps.
  Encoding coverage_encoding_;
  Encoding mask_encoding_ = Encoding::alpha;
  const LightTables* light_;
};

}  // namespace

void combine(const Task& task, const Rows& rows) {
  const Combiner combiner(task, rows.coverage_encoding);
  int index = 0;
  for (int y = rows.box.top; y < rows.box.bottom; ++y) {
    const std::uint32_t* coverage = rows.coverage + (y - rows.box.top) * rows.coverage_stride;
    for (int x = rows.box.left; x < rows.box.right;
         x += kLanes, index += kLanes, coverage += kLanes) {
      combiner.combine(x, y, hn::LoadU(kWords, coverage), rows, index);
    }
  }
}

}  // namespace trapeze::compositor::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <rasterizer/dispatch.h>

namespace trapeze::compositor::cpu {

TRAPEZE_KERNEL(combine);

void combine(const Task& task, const Rows& rows) {
  TRAPEZE_DISPATCH(combine)(task, rows);
}

}  // namespace trapeze::compositor::cpu
#endif
