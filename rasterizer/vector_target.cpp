#include <rasterizer/vector_target.h>

#include <trapeze/error.h>

#include <fmt/format.h>
#include <hwy/targets.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>

namespace trapeze::rasterizer {
namespace {

// Highway gives better targets lower bits. Each name stands for its own and all up to the one
// before.
#ifdef __aarch64__
constexpr std::array<std::int64_t, kVectorTargets.size()> kBits{HWY_EMU128, HWY_NEON};
#else
constexpr std::array<std::int64_t, kVectorTargets.size()> kBits{HWY_EMU128, HWY_SSE4, HWY_AVX2,
                                                                HWY_AVX3};
#endif

// Asking the processor is slow in a virtual machine, so the answer is kept.
std::atomic<std::int64_t> best_target = 0;

void disable_targets(std::int64_t disabled) {
  const std::int64_t present = HWY_HAVE_RUNTIME_DISPATCH ? hwy::SupportedTargets() : HWY_TARGETS;
  const std::int64_t usable = present & ~disabled;
  // Asking leaves Highway's dispatch set to all that the processor has.
  hwy::GetChosenTarget().Update(usable);
  const std::int64_t compiled = usable & HWY_TARGETS;
  best_target = compiled & -compiled;
}

}  // namespace

void cap_vector_target(std::string_view name) {
  const auto* found = std::find(kVectorTargets.begin(), kVectorTargets.end(), name);
  if (found == kVectorTargets.end()) {
    throw Error(fmt::format("TRAPEZE_SIMD must be one of {}", fmt::join(kVectorTargets, ", ")));
  }
  disable_targets(kBits[found - kVectorTargets.begin()] - 1);
}

std::string_view vector_target() {
  [[maybe_unused]] static const bool started = [] {
    if (best_target != 0) return true;
    const char* cap = std::getenv("TRAPEZE_SIMD");
    cap_vector_target(cap != nullptr && *cap != '\0' ? cap : kVectorTargets.back());
    return true;
  }();
  const auto* bit =
      std::ranges::find_if(kBits, [](std::int64_t own) { return own <= best_target; });
  return kVectorTargets.at(bit - kBits.begin());
}

}  // namespace trapeze::rasterizer
