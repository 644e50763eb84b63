// A sampler gives the premultiplied pixels of an operand, a vector at a time:
//
//     sampler.seek_row(y)
//     sampler.at(x)              for any multiple of kLanes in the area's cells, or the one after
//     sampler.is_opaque()        whether every pixel in the area is
//     Sampler::kMayOverflow      whether a pixel may have more colour than alpha
//
// Each is written once. The fast path inlines it into its blend; the general path fills rows with
// it.

#if defined(TRAPEZE_SAMPLER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_SAMPLER_INL_H
#undef TRAPEZE_SAMPLER_INL_H
#else
#define TRAPEZE_SAMPLER_INL_H
#endif

#include "cpu/gradient_sampler-inl.h"
#include "cpu/image_sampler-inl.h"
#include "cpu/task.h"

#include <vector>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

class SolidSampler {
 public:
  static constexpr bool kMayOverflow = false;

  explicit SolidSampler(Premultiplied color) : color_(color) {}
  bool is_opaque() const { return color_.alpha() == 255; }
  void seek_row(int /*y*/) {}
  HWY_INLINE Words at(int /*x*/) const { return words(color_.argb); }

 private:
  Premultiplied color_;
};

/// Calls `use` with the fastest sampler for `input`. Samplers for unusual inputs are each a copy of
/// `use` that would seldom run, so without `kAny` the result is false for those instead.
template <bool kAny, typename Use>
HWY_INLINE bool with_sampler(const compositor::cpu::Input& input, const Box& area,
                             std::vector<std::int32_t>& stops, Use use) {
  const Operand& operand = input.operand;
  const auto use_gradient = [&](const auto& offsets, std::span<const Stop> colors) HWY_ATTR {
    use(GradientSampler(offsets, compositor::ColorLine(colors, stops), operand.extend_x));
    return true;
  };

  if (const Premultiplied* color = input.color()) {
    if (!kAny && std::max({color->red(), color->green(), color->blue()}) > color->alpha())
      return false;
    use(SolidSampler(*color));
    return true;
  }
  if (const auto* gradient = std::get_if<LinearGradient>(&operand.content)) {
    const compositor::LinearOffsets offsets(*gradient, operand.to_content);
    if (LinearLanes::applies(offsets, area))
      return use_gradient(LinearLanes(offsets), gradient->stops);
    if constexpr (kAny) return use_gradient(AnyOffsets(offsets), gradient->stops);
    return false;
  }
  if (const auto* gradient = std::get_if<RadialGradient>(&operand.content)) {
    const compositor::RadialOffsets offsets(*gradient, operand.to_content, operand.extend_x);
    if (RadialLanes<false>::applies(offsets, area)) {
      return use_gradient(RadialLanes<false>(offsets, area), gradient->stops);
    }
    if constexpr (kAny) {
      if (RadialLanes<true>::applies(offsets, area)) {
        return use_gradient(RadialLanes<true>(offsets, area), gradient->stops);
      }
      return use_gradient(AnyOffsets(offsets), gradient->stops);
    }
    return false;
  }

  if (lies_under(input, area)) {
    if (input.image->bytes_per_pixel() == 4) {
      use(RowSampler<std::uint32_t>(input));
    } else if constexpr (kAny) {
      use(RowSampler<std::uint8_t>(input));
    } else {
      return false;
    }
  } else if (AffinePositions::applies(input, area)) {
    use(ImageSampler<AffinePositions>(input));
  } else if constexpr (kAny) {
    use(ImageSampler<AnyPositions>(input));
  } else {
    return false;
  }
  return true;
}

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
