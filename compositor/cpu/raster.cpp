#include "cpu/raster.h"

#include "cpu/backlog.h"

#include <compositor/samples.h>
#include <rasterizer/band.h>

#include <values/huge_pages.h>

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>

namespace trapeze::compositor::cpu {
namespace {

constexpr std::size_t kAlignment = 64;
constexpr std::uint32_t kOpaque = 0xFF000000;

// The border right of one row is also the border left of the next. An odd count of cells spreads a
// column of pixels over the cache's sets.
std::ptrdiff_t stride_for(Size size, Format format) {
  const int cells = (rasterizer::cell_ceil(size.width) / rasterizer::kCell + 1) | 1;
  return cells * rasterizer::kCell * describe(format).bytes_per_pixel;
}

}  // namespace

Raster::Raster(Size size, Format format)
    : PixelBuffer(size, format), stride_(stride_for(size, format)) {
  const std::size_t border = stride_ + kSlackBytes;
  const std::size_t bytes = 2 * border + kAlignment + stride_ * (size.height + 1);
  std::size_t room = bytes;
  void* start = nullptr;
  if (bytes < kHugePage) {
    memory_.reset(start = std::calloc(room, 1), [](void* memory) { std::free(memory); });
  } else {
    // With small pages, every row of a wide surface would cost a miss in the translation cache.
    room += kHugePage;
    start = mmap(nullptr, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start != MAP_FAILED) memory_.reset(start, [room](void* memory) { munmap(memory, room); });
    if (memory_) madvise(std::align(kHugePage, bytes, start, room), bytes, MADV_HUGEPAGE);
  }
  if (!memory_) throw std::bad_alloc();
  start = static_cast<std::byte*>(start) + border;
  first_row_ = static_cast<std::byte*>(std::align(kAlignment, 1, start, room));

  if (format == Format::xrgb32) {
    for (int y = 0; y < size.height; ++y) std::fill_n(row<std::uint32_t>(y), size.width, kOpaque);
  }
}

Raster::Raster(const MutableImageView& borrowed)
    : PixelBuffer(borrowed.size, borrowed.format),
      stride_(static_cast<std::ptrdiff_t>(borrowed.stride)),
      first_row_(borrowed.data) {}

Raster::Raster(Alias alias)
    : PixelBuffer(alias.original.size(), alias.original.format()),
      stride_(alias.original.stride_),
      memory_(alias.original.memory_),
      first_row_(alias.original.first_row_) {}

Raster::~Raster() {
  try {
    if (backlog != nullptr) backlog->abandon();
  } catch (const std::exception&) {
    // No one will see the pixels that are missing.
  }
}

void Raster::keep_samples() {
  own_samples_ = std::make_unique<Samples>(size());
  samples_ = own_samples_.get();
}

void Raster::wait() const {
  backlog->finish();
}

void Raster::write(Offset origin, const ImageView& pixels) {
  for (int y = 0; y < pixels.size.height; ++y) {
    std::memcpy(row(origin.y + y) + origin.x * bytes_per_pixel(), pixels.row(y),
                pixels.row_bytes());
    if (format() == Format::xrgb32) {
      std::uint32_t* written = row<std::uint32_t>(origin.y + y) + origin.x;
      for (int x = 0, width = pixels.size.width; x < width; ++x) written[x] |= kOpaque;
    } else if (const FormatInfo& info = describe(format()); info.alpha_bits < 8) {
      std::uint8_t* written = row(origin.y + y) + origin.x;
      for (int x = 0; x < pixels.size.width; ++x) written[x] = info.quantize(written[x]);
    }
  }
}

void Raster::read(Offset origin, const MutableImageView& pixels) const {
  for (int y = 0; y < pixels.size.height; ++y) {
    std::memcpy(pixels.row(y), row(origin.y + y) + origin.x * bytes_per_pixel(),
                pixels.row_bytes());
  }
}

}  // namespace trapeze::compositor::cpu
