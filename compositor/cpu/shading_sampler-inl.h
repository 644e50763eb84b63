// The sampler for three vertices' colours.

#if defined(TRAPEZE_SHADING_SAMPLER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_SHADING_SAMPLER_INL_H
#undef TRAPEZE_SHADING_SAMPLER_INL_H
#else
#define TRAPEZE_SHADING_SAMPLER_INL_H
#endif

#include "cpu/pixels-inl.h"
#include "cpu/ramp-inl.h"
#include "gradient.h"

#include <array>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

template <typename Ramps>
class ShadingSampler final : public PlaceSampler<ShadingSampler<Ramps>> {
 public:
  HWY_INLINE explicit ShadingSampler(const compositor::ShadingRamps& ramps)
      : ShadingSampler::PlaceSampler(false),
        ramps_{Ramps(ramps[0]), Ramps(ramps[1]), Ramps(ramps[2]), Ramps(ramps[3])} {}

  template <typename Places>
  HWY_INLINE void sample(Places places, int count, std::uint32_t* pixels) const {
    for (int i = 0; i < count; i += kLanes) {
      const Ints at = places.at(i);
      Channels channels;
      for (int c = 0; c < 4; ++c) channels[c] = hn::ShiftRight<16>(ramps_[c].at(at));
      hn::StoreU(join_clamped(channels), kWords, pixels + i);
    }
  }

 private:
  std::array<Ramps, 4> ramps_;
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
