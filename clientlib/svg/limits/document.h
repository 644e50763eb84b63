#pragma once

#include <trapeze/error.h>

#include <cstddef>
#include <cstdint>

namespace trapeze::svg {

/// A limit is passed. Unlike other errors, it ends the drawing even from inside a linked file.
class Refusal : public Error {
 public:
  using Error::Error;
  explicit Refusal(const std::string& message) : Error(ErrorKind::quota, message) {}
};

/// What keeps a small hostile document from taking much time or memory. Each counts the document
/// and all that it links to.
namespace limits {

/// Bytes in the files, once they are decompressed.
inline constexpr std::size_t kFileBytes = std::size_t{1} << 27;
inline constexpr std::size_t kLinkedFiles = 1 << 14;
inline constexpr std::size_t kElements = std::size_t{1} << 20;
inline constexpr std::size_t kAttributes = std::size_t{1} << 22;
/// Entities may add this many bytes, or more while that is within `kEntityFactor` times the file.
inline constexpr std::size_t kEntityBytes = std::size_t{1} << 23;
inline constexpr int kEntityFactor = 8;
/// Elements inside one another, counting those that references bring in.
inline constexpr std::size_t kDepth = 256;
/// The layers that exist at once may have the pixels of this many pictures, or this many pixels.
inline constexpr int kLayers = 32;
inline constexpr std::int64_t kLayerPixels = std::int64_t{1} << 27;
/// References may copy this many bytes of markup, and `kCopyFactor` times the document's attributes
/// up to `kEarnedBytes`.
inline constexpr std::size_t kCopiedBytes = std::size_t{1} << 26;
inline constexpr std::size_t kCopyFactor = 16;
inline constexpr std::size_t kEarnedBytes = std::size_t{1} << 27;
/// What an element counts for in those bytes, besides its attributes.
inline constexpr std::size_t kElementBytes = 256;
/// Dashes in all the strokes.
inline constexpr std::size_t kDashes = std::size_t{1} << 21;
/// Pixels in all the images.
inline constexpr std::int64_t kImagePixels = std::int64_t{1} << 27;
/// Bytes in the style sheets, and the steps to apply them: tests of an element, and copies of a
/// declaration.
inline constexpr std::size_t kStyleBytes = std::size_t{1} << 24;
inline constexpr std::size_t kStyleSteps = std::size_t{1} << 26;
/// The magnitude of a coordinate or a length. What passes it is left out, with a warning.
inline constexpr double kCoordinate = 1e15;
/// Warnings that are kept.
inline constexpr std::size_t kWarnings = 100;

}  // namespace limits
}  // namespace trapeze::svg
