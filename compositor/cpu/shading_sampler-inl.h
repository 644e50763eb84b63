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
class ShadingSampler {
 public:
  HWY_INLINE explicit ShadingSampler(const compositor::ShadingRamps& ramps)
      : ramps_{Ramps(ramps[0]), Ramps(ramps[1]), Ramps(ramps[2]), Ramps(ramps[3])} {}

  HWY_INLINE void seek_row(int y) {
    for (Ramps& ramp : ramps_) ramp.seek_row(y);
  }

  HWY_INLINE Words at(int x) const {
    Channels channels;
    for (int c = 0; c < 4; ++c) channels[c] = hn::ShiftRight<16>(ramps_[c].at(x));
    return join_clamped(channels);
  }

 private:
  std::array<Ramps, 4> ramps_;
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
