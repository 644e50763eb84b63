#pragma once

#include <cstddef>
#include <cstdint>

/// What keeps a small hostile document from taking much time or memory.
namespace trapeze::svg::limits {

/// Bytes in a file, once it is decompressed.
inline constexpr std::size_t kFileBytes = std::size_t{1} << 28;
/// Elements in a document.
inline constexpr std::size_t kElements = std::size_t{1} << 21;
/// Elements inside one another, counting those that references bring in.
inline constexpr std::size_t kDepth = 256;
/// The layers that exist at once may have as many pixels as this many pictures, or this many
/// pixels.
inline constexpr int kLayers = 32;
inline constexpr std::int64_t kLayerPixels = std::int64_t{1} << 27;
/// References may copy this many bytes of markup, beyond `kCopyFactor` times the document's own.
inline constexpr std::size_t kCopiedBytes = std::size_t{1} << 26;
inline constexpr std::size_t kCopyFactor = 16;
/// What an element counts for in those bytes, besides its attributes.
inline constexpr std::size_t kElementBytes = 256;
/// Bytes of pixels in all the images, once they are decoded.
inline constexpr std::size_t kImageBytes = std::size_t{1} << 30;
/// Steps to apply the style sheets: tests of an element, and copies of a declaration.
inline constexpr std::size_t kStyleSteps = std::size_t{1} << 26;

}  // namespace trapeze::svg::limits
