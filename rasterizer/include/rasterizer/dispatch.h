// Calls the copy of a kernel that was compiled for the instruction set in use. Highway's own
// dispatch needs its shared library, which calibrates a timer for some milliseconds as it loads.
//
// A kernel's file includes this under `#if HWY_ONCE`, names each kernel once with
// `TRAPEZE_KERNEL(name);`, and calls it with `TRAPEZE_DISPATCH(name)(arguments)`.

#pragma once

#include <rasterizer/vector_target.h>

#include <hwy/highway.h>

// In the order of `kVectorTargets`. A copy that was not compiled is null, and is never chosen.
#ifdef __aarch64__
#define TRAPEZE_COPIES(name) HWY_CHOOSE_FALLBACK(name), &HWY_STATIC_DISPATCH(name)
#else
#define TRAPEZE_COPIES(name) \
  HWY_CHOOSE_FALLBACK(name), HWY_CHOOSE_SSE4(name), HWY_CHOOSE_AVX2(name), HWY_CHOOSE_AVX3(name)
#endif

#define TRAPEZE_KERNEL(name)                                         \
  constexpr std::array<decltype(&HWY_STATIC_DISPATCH(name)),         \
                       ::trapeze::rasterizer::kVectorTargets.size()> \
      name##_copies {                                                \
    TRAPEZE_COPIES(name)                                             \
  }

#define TRAPEZE_DISPATCH(name) \
  name##_copies[::trapeze::rasterizer::detail::chosen_target.load(std::memory_order_relaxed)]
