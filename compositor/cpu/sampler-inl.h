// A sampler gives the premultiplied pixels of an operand, a vector at a time:
//
//     sampler.seek_row(y)
//     sampler.at(x)              for any vector in the area's cells or the one after
//     sampler.is_opaque()        whether every pixel in the area is
//     Sampler::kMayOverflow      whether a pixel may have more colour than alpha
//
// Each is written once, and only those of the fast path need the last two.
// The fast path inlines it into its blend; the general path fills rows with
// it.

#if defined(TRAPEZE_SAMPLER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_SAMPLER_INL_H
#undef TRAPEZE_SAMPLER_INL_H
#else
#define TRAPEZE_SAMPLER_INL_H
#endif

#include "cpu/gradient_sampler-inl.h"
#include "cpu/image_sampler-inl.h"
#include "cpu/shading_sampler-inl.h"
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

/// Writes the pixels from `left` to `right` of the sampler's row, in whole vectors.
template <typename Sampler>
HWY_INLINE void fill_row(const Sampler& sampler, int left, int right, std::uint32_t* pixels) {
  if constexpr (requires { sampler.fill(left, right, pixels); }) {
    sampler.fill(left, right, pixels);
  } else {
    for (int x = left; x < right; x += kLanes)
      hn::StoreU(sampler.at(x), kWords, pixels + (x - left));
  }
}

/// Calls `use` with the fastest sampler for an input. Each sampler makes a copy of `use`, so
/// without `kAny` only the common ones are on offer, and the result is false for an input that
/// needs another.
template <bool kAny, typename Ramps, typename Use>
class SamplerChoice {
 public:
  SamplerChoice(const compositor::cpu::Input& input, const Box& area,
                std::vector<std::int32_t>& stops, Use& use)
      : input_(input),
        to_content_(input.operand.to_content),
        area_(area),
        stops_(stops),
        use_(use) {}

  bool operator()(Premultiplied color) const {
    if (!kAny && std::max({color.red(), color.green(), color.blue()}) > color.alpha()) return false;
    return common(SolidSampler(color));
  }

  bool operator()(const LinearGradient& gradient) const {
    const compositor::LinearOffsets offsets(gradient, to_content_);
    if (LinearLanes<Ramps>::applies(offsets, area_))
      return common(colored(LinearLanes<Ramps>(offsets), gradient));
    return rare(colored(AnyOffsets(offsets), gradient));
  }

  bool operator()(const RadialGradient& gradient) const {
    using Nested = RadialLanes<Ramps, false>;
    using Cone = RadialLanes<Ramps, true>;
    const compositor::RadialOffsets offsets(gradient, to_content_, input_.operand.extend_x);
    if (Nested::applies(offsets, area_)) return common(colored(Nested(offsets, area_), gradient));
    if (Cone::applies(offsets, area_)) return rare(colored(Cone(offsets, area_), gradient));
    return rare(colored(AnyOffsets(offsets), gradient));
  }

  bool operator()(const SweepGradient& gradient) const {
    const compositor::SweepOffsets offsets(gradient, to_content_);
    if (SweepLanes<Ramps>::applies(offsets, area_))
      return rare(colored(SweepLanes<Ramps>(offsets), gradient));
    return rare(colored(AnyOffsets(offsets), gradient));
  }

  bool operator()(const Shading& shading) const {
    const compositor::ShadingRamps ramps = compositor::ramps_of(shading, to_content_);
    const auto fits = [&](const compositor::Ramp& ramp) {
      return stays_below(ramp, area_, kLargestLane);
    };
    if (std::ranges::all_of(ramps, fits)) return rare(ShadingSampler<Ramps>(ramps));
    return rare(ShadingSampler<AnyRamp>(ramps));
  }

  bool operator()(const SurfaceContent& /*content*/) const {
    using Near = NearPositions<Ramps>;
    const int bytes = input_.image->bytes_per_pixel();
    if (!kAny && bytes == 2) return false;
    if (lies_under(input_, area_)) {
      if (bytes == 4) return common(RowSampler<std::uint32_t>(input_));
      return bytes == 2 ? rare(RowSampler<std::uint16_t>(input_))
                        : rare(RowSampler<std::uint8_t>(input_));
    }
    const bool near = Near::applies(input_, area_);
    if (input_.placement->quality == Quality::best && !input_.placement->origin) {
      return near ? rare(ShrinkingSampler<Near>(input_))
                  : rare(ShrinkingSampler<AnyPositions>(input_));
    }
    if (near && StretchSampler::applies(input_)) return common(StretchSampler(input_));
    return near ? common(ImageSampler<Near>(input_)) : rare(ImageSampler<AnyPositions>(input_));
  }

 private:
  template <typename Offsets, typename Gradient>
  HWY_INLINE GradientSampler<Offsets> colored(const Offsets& offsets,
                                              const Gradient& gradient) const {
    return {offsets, compositor::ColorLine(gradient.stops, stops_), input_.operand.extend_x};
  }

  template <typename Sampler>
  HWY_INLINE bool common(const Sampler& sampler) const {
    use_(sampler);
    return true;
  }

  template <typename Sampler>
  HWY_INLINE bool rare([[maybe_unused]] const Sampler& sampler) const {
    if constexpr (kAny) use_(sampler);
    return kAny;
  }

  const compositor::cpu::Input& input_;
  const Projection& to_content_;
  const Box& area_;
  std::vector<std::int32_t>& stops_;
  Use& use_;
};

template <bool kAny, typename Use>
HWY_INLINE bool with_sampler(const compositor::cpu::Input& input, const Box& area,
                             std::vector<std::int32_t>& stops, Use use) {
  const auto& content = input.operand.content;
  if (input.operand.to_content.is_affine()) {
    return std::visit(SamplerChoice<kAny, AffineRamp, Use>(input, area, stops, use), content);
  }
  if constexpr (kAny)
    return std::visit(SamplerChoice<kAny, PerspectiveRamp, Use>(input, area, stops, use), content);
  return false;
}

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
