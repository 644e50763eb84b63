#pragma once

#include <array>
#include <atomic>
#include <string_view>

namespace trapeze::rasterizer {

/// The names of the instruction sets, narrowest first.
#ifdef __aarch64__
inline constexpr std::array<std::string_view, 2> kVectorTargets{"scalar", "neon"};
#else
inline constexpr std::array<std::string_view, 4> kVectorTargets{"scalar", "sse4", "avx2", "avx512"};
#endif

/// Keeps all kernels to the instruction set `name` or a narrower one, while none of them runs.
/// Throws an `Error` for a name that is not in `kVectorTargets`.
void cap_vector_target(std::string_view name);

/// The instruction set in use. The first call applies the cap in `TRAPEZE_SIMD`, if there is one.
std::string_view vector_target();

namespace detail {

/// Its place in `kVectorTargets`. Each binary that holds kernels has its own, and saying so here
/// lets a kernel read it directly.
[[gnu::visibility("hidden")]] extern std::atomic<std::size_t> chosen_target;

}  // namespace detail
}  // namespace trapeze::rasterizer
