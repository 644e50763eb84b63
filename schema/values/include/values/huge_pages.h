#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>

namespace trapeze {

inline constexpr std::size_t kHugePage = std::size_t{2} << 20;

/// Asks that fresh memory, which is about to be filled, come in huge pages where they fit. Small
/// ones take longer to fault in than to fill.
inline void prefer_huge_pages(void* start, std::size_t bytes) {
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr)
    madvise(start, bytes - bytes % kHugePage, MADV_HUGEPAGE);
}

}  // namespace trapeze
