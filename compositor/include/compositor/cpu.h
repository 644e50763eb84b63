#pragma once

#include <compositor/backend.h>

#include <memory>
#include <string_view>

namespace trapeze::compositor {

/// The back end that draws with the processor's vector instructions, on up to `threads` threads;
/// 0 means one for each core. Throws an `Error` if `TRAPEZE_SIMD` names no vector target.
std::unique_ptr<Backend> make_cpu_backend(int threads = 1);

/// A buffer of that back end in the caller's memory, which is argb32 and aligned to its pixels. No
/// drawing on it or from it is left under way.
std::unique_ptr<PixelBuffer> borrow_for_cpu(const MutableImageView& pixels);

/// The instructions that it uses, as `TRAPEZE_SIMD` spells them.
std::string_view vector_target();

}  // namespace trapeze::compositor
