#include "cpu/stream.h"

#include <rasterizer/band.h>

#include <cstring>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace trapeze::compositor::cpu {

// Memory sets the pace, so the vectors that every processor has will do.
void stream_cells(const Raster& from, const Raster& to, const Box& box) {
  constexpr int kBlock = 16;
  const int first = rasterizer::cell_floor(box.left) * from.bytes_per_pixel();
  const int end = rasterizer::cell_ceil(box.right) * from.bytes_per_pixel();
  for (int y = box.top; y < box.bottom; ++y) {
    const std::uint8_t* const source = from.row(y);
    std::uint8_t* const copy = to.row(y);
    for (int i = first; i < end; i += kBlock) {
#ifdef __SSE2__
      _mm_stream_si128(reinterpret_cast<__m128i*>(copy + i),
                       _mm_load_si128(reinterpret_cast<const __m128i*>(source + i)));
#else
      std::memcpy(copy + i, source + i, kBlock);
#endif
    }
  }
#ifdef __SSE2__
  _mm_sfence();
#endif
}

}  // namespace trapeze::compositor::cpu
