// Coverage as the compositor takes it: a list of just the pixels that a shape touches.
//
// Painting row by row costs a hard-to-predict branch for every few pixels of a thin or small shape,
// and leaves most lanes of a vector idle. From a list, one flat loop fills each vector with pixels
// that matter, whatever rows they come from.
#pragma once

#include <values/scratch.h>

#include <cstddef>
#include <cstdint>

namespace trapeze::rasterizer {

/// A pixel of a surface: x in the low half and y in the high one, so adding n moves it n pixels.
using Place = std::uint32_t;

constexpr Place place_of(int x, int y) {
  return static_cast<Place>(y) << 16 | static_cast<Place>(x);
}
constexpr int x_of(Place place) {
  return static_cast<int>(place & 0xFFFF);
}
constexpr int y_of(Place place) {
  return static_cast<int>(place >> 16);
}

/// Pixels in a quad, which lie side by side.
inline constexpr int kQuad = 4;

/// Pixels of one row that have the same coverage.
struct Run {
  Place start;
  std::uint16_t length;    ///< A whole number of cells.
  std::uint16_t coverage;  ///< From 1 to 255.

  /// The same, so many rows further down.
  constexpr Run below(int rows = 1) const { return {start + place_of(0, rows), length, coverage}; }
  bool operator==(const Run&) const = default;
};

/// Where the pixels lie that spans will be painted on.
///
/// A shape's rows are far apart, and each may miss the cache. A processor can wait for only a few
/// dozen lines at once, and drops requests for more. So the time to ask is a row at a time, during
/// the work that comes before painting.
struct Destination {
  [[gnu::always_inline]] void prefetch(std::size_t x, std::size_t y) const {
    __builtin_prefetch(first_row + y * stride + x * pixel_bytes, 1);
  }
  /// The same pixels, counted from `corner`.
  Destination from(Place corner) const {
    return {first_row + y_of(corner) * stride + x_of(corner) * pixel_bytes, stride, pixel_bytes};
  }

  const std::byte* first_row = nullptr;
  std::size_t stride = 0;
  std::size_t pixel_bytes = 0;
};

/// Quads along a shape's edges and runs between them, each from the top down. No two overlap.
struct Spans {
  /// Kernels may read and write this many entries past the end of each list.
  static constexpr std::size_t kSlack = 40;

  /// Empties the lists, and makes room in them.
  void start(std::size_t most_quads, std::size_t most_runs) {
    places.reserve(most_quads + kSlack);
    coverages.reserve(most_quads + kSlack);
    runs.reserve(most_runs + kSlack);
    quad_count = run_count = 0;
  }

  Scratch<Place> places;             ///< Of each quad's first pixel.
  Scratch<std::uint32_t> coverages;  ///< A byte for each pixel of the quad, from 0 to 255.
  Scratch<Run> runs;
  Scratch<std::uint32_t> offsets;  ///< For whoever paints them: where each quad lies in memory.
  int quad_count = 0;
  int run_count = 0;
  Destination destination;
};

}  // namespace trapeze::rasterizer
