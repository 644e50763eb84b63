#include <rasterizer/vector_target.h>

#include <trapeze/error.h>

#include <fmt/format.h>
#include <hwy/base.h>
#include <hwy/detect_targets.h>

#include <algorithm>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>

namespace trapeze::rasterizer {
namespace {

/// Which of `kVectorTargets` are compiled and run on this processor. Each needs the features that
/// Highway compiles it with.
std::array<bool, kVectorTargets.size()> usable_targets() {
#if HWY_ARCH_X86
  __builtin_cpu_init();
  const bool sse4 = __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul") &&
                    __builtin_cpu_supports("aes");
  const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                    __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") &&
                      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512bw");
  constexpr std::int64_t kCompiled = HWY_TARGETS;
  return {true, sse4 && (kCompiled & HWY_SSE4) != 0, avx2 && (kCompiled & HWY_AVX2) != 0,
          avx512 && (kCompiled & HWY_AVX3) != 0};
#elif defined(__aarch64__)
  return {true, true};
#else
  return {true};
#endif
}

std::size_t widest_target(std::size_t cap) {
  const auto usable = usable_targets();
  while (!usable.at(cap)) --cap;
  return cap;
}

std::atomic<bool> is_capped = false;

}  // namespace

std::atomic<std::size_t> detail::chosen_target = widest_target(kVectorTargets.size() - 1);

void cap_vector_target(std::string_view name) {
  const auto* found = std::find(kVectorTargets.begin(), kVectorTargets.end(), name);
  if (found == kVectorTargets.end()) {
    throw Error(fmt::format("TRAPEZE_SIMD must be one of {}", fmt::join(kVectorTargets, ", ")));
  }
  detail::chosen_target = widest_target(found - kVectorTargets.begin());
  is_capped = true;
}

std::string_view vector_target() {
  [[maybe_unused]] static const bool started = [] {
    const char* cap = std::getenv("TRAPEZE_SIMD");
    if (!is_capped && cap != nullptr && *cap != '\0') cap_vector_target(cap);
    return true;
  }();
  return kVectorTargets.at(detail::chosen_target);
}

}  // namespace trapeze::rasterizer

// The assertions in Highway's headers call this, which is all that they need of its library.
void hwy::Abort(const char* file, int line, const char* format, ...) {
  std::fprintf(stderr, "%s:%d: ", file, line);
  std::va_list arguments;
  va_start(arguments, format);
  std::vfprintf(stderr, format, arguments);
  va_end(arguments);
  std::abort();
}
