#include "cpu/sampler.h"

#include "cpu/task.h"

#include <algorithm>
#include <new>
#include <type_traits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/sampler.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "cpu/gradient_sampler-inl.h"
#include "cpu/image_sampler-inl.h"
#include "cpu/shading_sampler-inl.h"
#include "cpu/stretch_sampler-inl.h"
#include "cpu/tile_sampler-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trapeze::compositor::cpu::HWY_NAMESPACE {
namespace {

using namespace trapeze::HWY_NAMESPACE;

class SolidSampler final : public Sampler {
 public:
  explicit SolidSampler(Premultiplied color) : Sampler(color.alpha() == 255), color_(color) {}

  void sample_quads(const Place* /*places*/, int count, std::uint32_t* pixels) const override {
    std::fill_n(pixels, count * kQuad, color_.argb);
  }
  const std::uint32_t* sample_run(Place /*start*/, int length,
                                  std::uint32_t* pixels) const override {
    std::fill_n(pixels, length, color_.argb);
    return pixels;
  }

 private:
  Premultiplied color_;
};

/// Picks a sampler for each kind of content. `Ramps` is the quickest for its transform.
template <typename Ramps>
class SamplerChoice {
 public:
  SamplerChoice(const Input& input, const Box& area, SamplerRoom& room)
      : input_(input), to_content_(input.operand.to_content), area_(area), room_(room) {}

  const Sampler& operator()(Premultiplied color) const { return make<SolidSampler>(color); }

  const Sampler& operator()(const LinearGradient& gradient) const {
    return first_gradient<LinearLanes<Ramps>>(LinearOffsets(gradient, to_content_), gradient.stops);
  }

  const Sampler& operator()(const RadialGradient& gradient) const {
    return first_gradient<RadialLanes<Ramps, false>, RadialLanes<Ramps, true>>(
        RadialOffsets(gradient, to_content_, input_.operand.extend_x), gradient.stops);
  }

  const Sampler& operator()(const SweepGradient& gradient) const {
    return first_gradient<SweepLanes<Ramps>>(SweepOffsets(gradient, to_content_), gradient.stops);
  }

  const Sampler& operator()(const Shading& shading) const {
    const ShadingRamps ramps = ramps_of(shading, to_content_);
    const auto fits = [&](const Ramp& ramp) { return stays_below(ramp, area_, kLargestLane); };
    if (std::ranges::all_of(ramps, fits)) return make<ShadingSampler<Ramps>>(ramps);
    return make<ShadingSampler<AnyRamp>>(ramps);
  }

  const Sampler& operator()(const SurfaceContent& /*content*/) const {
    using Near = NearPositions<Ramps>;
    if (lies_under(input_, area_)) {
      const int bytes = input_.image->bytes_per_pixel();
      if (bytes == 4) return make<RowSampler<std::uint32_t>>(input_);
      if (bytes == 2) return make<RowSampler<std::uint16_t>>(input_);
      return make<RowSampler<std::uint8_t>>(input_);
    }
    const Placement& placement = *input_.placement;
    const bool near = Near::applies(input_, area_);
    if (placement.quality == Quality::best && !placement.origin) {
      if (near) return make<ShrinkingSampler<Near>>(input_);
      return make<ShrinkingSampler<AnyPositions>>(input_);
    }
    if (!near) return make<ImageSampler<AnyPositions>>(input_);
#if HWY_TARGET != HWY_SCALAR
    if (is_tile(input_)) {
      if (placement.origin) return make<TileSampler<false>>(input_);
      return make<TileSampler<true>>(input_);
    }
    if (StretchSampler::applies(input_)) return make<StretchSampler>(input_);
    if (BlockSampler::applies(input_)) return make<BlockSampler>(input_);
#endif
    return make<ImageSampler<Near>>(input_);
  }

 private:
  /// With the first kind of lanes that applies.
  template <typename Lanes, typename... Others, typename Offsets>
  HWY_INLINE const Sampler& first_gradient(const Offsets& offsets,
                                           std::span<const Stop> stops) const {
    const auto with = [&]<typename Chosen>() HWY_ATTR -> const Sampler& {
      return make<GradientSampler<Chosen>>(offsets, area_, ColorLine(stops, room_.stops),
                                           input_.operand.extend_x);
    };
    if (Lanes::applies(offsets, area_)) return with.template operator()<Lanes>();
    if constexpr (sizeof...(Others) > 0) {
      return first_gradient<Others...>(offsets, stops);
    } else {
      return with.template operator()<AnyOffsets<Offsets>>();
    }
  }

  template <typename Kind, typename... Arguments>
  HWY_INLINE const Sampler& make(const Arguments&... arguments) const {
    static_assert(sizeof(Kind) <= sizeof(room_.bytes) && std::is_trivially_destructible_v<Kind>);
    return *new (room_.bytes.data()) Kind(arguments...);
  }

  const Input& input_;
  const Projection& to_content_;
  const Box& area_;
  SamplerRoom& room_;
};

}  // namespace

const Sampler& make_sampler(const Input& input, const Box& area, SamplerRoom& room) {
  if (input.operand.to_content.is_affine())
    return std::visit(SamplerChoice<AffineRamp>(input, area, room), input.operand.content);
  return std::visit(SamplerChoice<PerspectiveRamp>(input, area, room), input.operand.content);
}

}  // namespace trapeze::compositor::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <rasterizer/dispatch.h>

namespace trapeze::compositor::cpu {

TRAPEZE_KERNEL(make_sampler);

const Sampler& make_sampler(const Input& input, const Box& area, SamplerRoom& room) {
  return TRAPEZE_DISPATCH(make_sampler)(input, area, room);
}

const std::uint32_t* Sampler::sample_run(rasterizer::Place start, int length,
                                         std::uint32_t* pixels) const {
  using rasterizer::kQuad;
  constexpr int kQuads = 32;
  std::array<rasterizer::Place, kQuads + rasterizer::Spans::kSlack> places;
  for (int done = 0; done < length; done += kQuads * kQuad) {
    for (int i = 0; i < std::ssize(places); ++i)
      places[i] = start + std::min(done + i * kQuad, length - kQuad);
    sample_quads(places.data(), std::min(kQuads, (length - done) / kQuad), pixels + done);
  }
  return pixels;
}

void Sampler::sample_box(const Box& box, std::uint32_t* pixels) const {
  for (int y = box.top; y < box.bottom; ++y, pixels += box.width()) {
    const std::uint32_t* row = sample_run(rasterizer::place_of(box.left, y), box.width(), pixels);
    if (row != pixels) std::copy_n(row, box.width(), pixels);
  }
}

}  // namespace trapeze::compositor::cpu
#endif
