#include "cpu/fetch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/fetch.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "cpu/sampler-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trapeze::compositor::cpu::HWY_NAMESPACE {

using namespace trapeze::HWY_NAMESPACE;

void fetch(const Input& input, const Box& area, const Strip& strip,
           std::vector<std::int32_t>& stops) {
  with_sampler<true>(input, area, stops, [&](const auto& prototype) HWY_ATTR {
    auto sampler = prototype;
    const Box box = strip.box;
    std::uint32_t* pixels = strip.pixels;
    for (int y = box.top; y < box.bottom; ++y) {
      sampler.seek_row(y);
      fill_row(sampler, box.left, box.right, pixels);
      pixels += box.width();
    }
  });
}

}  // namespace trapeze::compositor::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <rasterizer/dispatch.h>

namespace trapeze::compositor::cpu {

TRAPEZE_KERNEL(fetch);

void fetch(const Input& input, const Box& area, const Strip& strip,
           std::vector<std::int32_t>& stops) {
  TRAPEZE_DISPATCH(fetch)(input, area, strip, stops);
}

}  // namespace trapeze::compositor::cpu
#endif
