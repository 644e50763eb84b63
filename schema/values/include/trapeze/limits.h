#pragma once

#include <cstddef>
#include <cstdint>

/// The bounds that every device enforces.
namespace trapeze::limits {

/// Pixels along either side of a surface or an image: the reach of 16.16 coordinates.
inline constexpr int kSurfaceSide = 32767;
/// Pixels in one surface or image: 1 GiB of argb32.
inline constexpr std::int64_t kSurfacePixels = std::int64_t{1} << 28;
/// The distance from the origin of a whole-pixel position, such as a window's or a clip mask's.
inline constexpr int kOffset = 1 << 24;
/// Stops in one gradient.
inline constexpr std::size_t kGradientStops = 4096;
/// Trapezoids in one mask. Their summed coverage must fit 32 bits.
inline constexpr std::size_t kTrapezoids = std::size_t{1} << 24;
/// Weights along either side of a convolution kernel.
inline constexpr int kKernelSide = 127;
/// The sum of the magnitudes of a kernel's weights.
inline constexpr double kKernelGain = 127;
/// The standard deviation of a blur, in the image's pixels.
inline constexpr double kBlurSigma = 1000;
/// Glyph ids lie below this, and one run holds at most this many.
inline constexpr std::uint32_t kGlyphs = 1 << 16;
/// Pixels along either side of a glyph.
inline constexpr int kGlyphSide = 256;
/// The pixels of all the glyphs on one device, each row rounded up to 16 bytes.
inline constexpr std::size_t kGlyphBytes = std::size_t{32} << 20;
/// Dashes in the visible part of one stroke.
inline constexpr std::size_t kDashes = std::size_t{1} << 21;

}  // namespace trapeze::limits
