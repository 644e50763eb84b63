#pragma once

#include <cstddef>
#include <cstdint>

/// What keeps a small hostile filter from taking much time or memory.
namespace trapeze::svg::limits {

// To pass one of these is an error.

/// Primitives and functions in all the filters of one element.
inline constexpr std::size_t kFilterPrimitives = 256;
/// What each use of one adds to the markup that references copy, in bytes.
inline constexpr std::size_t kFilterPrimitiveBytes = 1024;

/// Weights along either side of a kernel.
inline constexpr int kFilterKernelSide = 64;
/// The work on one element's filters, in units of one pixel copied: this much, and so much more for
/// each pixel that shows.
inline constexpr double kFilterWork = 1 << 30;
inline constexpr double kFilterWorkPerPixel = 1024;
/// The work on all the filters of a drawing: `kFilterWork`, and this for each pixel of the picture.
inline constexpr double kDrawingWorkPerPixel = 16384;

/// The pixels of one intermediate result, unless twice as many as show are more, and those along a
/// side. To stay within them a filter halves its resolution, at most `kFilterHalvings` times.
inline constexpr double kFilterPixels = 1 << 24;
inline constexpr int kFilterSide = 32767;
inline constexpr int kFilterHalvings = 6;

// More than one of these counts as that much.

/// Octaves of noise. All further ones together change a channel by less than an eighth of a level.
inline constexpr int kFilterOctaves = 12;
/// The magnitude of a number in an attribute.
inline constexpr double kFilterNumber = 1e9;
/// The distance of a pixel from the target's origin, and how far a primitive reaches.
inline constexpr int kFilterReach = 1 << 22;

}  // namespace trapeze::svg::limits
