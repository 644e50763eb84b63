#pragma once

#include <trapeze/format.h>
#include <trapeze/geometry.h>
#include <values/outline.h>

#include <cstdint>
#include <limits>

namespace trapeze::compositor {

/// Memory that several contexts share.
class ScratchPool {
 public:
  /// A request may take this much without asking.
  static constexpr std::uint64_t kSmallBytes = 16 << 20;

  virtual ~ScratchPool() = default;
  /// Sets memory aside for the request in hand, or throws an `Error`.
  virtual void reserve(std::uint64_t bytes) = 0;
};

/// The most that one composite request may take. `docs/load.md` has the formula.
struct Budget {
  static constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();

  std::uint64_t work = kUnlimited;           ///< In units of about a nanosecond of one core.
  std::uint64_t scratch_bytes = kUnlimited;  ///< Memory that is held only while it is drawn.
  ScratchPool* pool = nullptr;               ///< Has to agree as well.
};

/// The work of an outline's edges in an area. A request is refused if that alone is over its
/// budget.
double outline_work(const Outline& outline, FixedPoint offset, const Box& area);
/// Whether it is at most `quota`. This seldom has to look at the corners.
bool is_within(const Outline& outline, FixedPoint offset, const Box& area, std::uint64_t quota);

/// At least the memory that a buffer takes. Its rows are padded and it has a border, so a thin one
/// takes many times the bytes of its pixels.
constexpr std::uint64_t footprint(Size size, Format format) {
  return (size.width + std::uint64_t{48}) * (size.height + 2) * describe(format).bytes_per_pixel;
}

}  // namespace trapeze::compositor
