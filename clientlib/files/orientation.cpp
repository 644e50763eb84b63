#include "orientation.h"

#include <algorithm>
#include <array>
#include <string_view>

namespace trapeze {
namespace {

using namespace std::string_view_literals;

/// For the tag's values from 1.
constexpr std::array<Orientation, 8> kOrientations{{
    {},
    {.mirrored_x = true},
    {.mirrored_x = true, .mirrored_y = true},
    {.mirrored_y = true},
    {.transposed = true},
    {.transposed = true, .mirrored_x = true},
    {.transposed = true, .mirrored_x = true, .mirrored_y = true},
    {.transposed = true, .mirrored_y = true},
}};

/// The TIFF structure that EXIF is.
struct Tiff {
  std::span<const std::uint8_t> bytes;

  /// In the structure's byte order. Zero past its end.
  std::size_t number(std::size_t at, std::size_t size) const {
    if (at + size > bytes.size()) return 0;
    const bool little_endian = bytes.front() == 'I';
    std::size_t value = 0;
    for (std::size_t i = 0; i < size; ++i)
      value = value << 8 | bytes[at + (little_endian ? size - 1 - i : i)];
    return value;
  }
};

}  // namespace

std::optional<Orientation> exif_orientation(std::span<const std::uint8_t> segment) {
  constexpr std::string_view kSignature = "Exif\0\0"sv;
  constexpr std::size_t kTiffMagic = 42;
  constexpr std::size_t kEntryBytes = 12;
  constexpr std::size_t kOrientationTag = 0x112;
  constexpr std::size_t kLongType = 4;

  if (segment.size() < kSignature.size() ||
      !std::equal(kSignature.begin(), kSignature.end(), segment.begin())) {
    return std::nullopt;
  }
  const Tiff tiff{segment.subspan(kSignature.size())};
  if (tiff.number(2, 2) != kTiffMagic) return std::nullopt;
  const std::size_t directory = tiff.number(4, 4);
  for (std::size_t i = 0; i < tiff.number(directory, 2); ++i) {
    const std::size_t entry = directory + 2 + i * kEntryBytes;
    if (tiff.number(entry, 2) != kOrientationTag) continue;
    const std::size_t value =
        tiff.number(entry + 8, tiff.number(entry + 2, 2) == kLongType ? 4 : 2);
    if (value >= 1 && value <= kOrientations.size()) return kOrientations[value - 1];
  }
  return std::nullopt;
}

}  // namespace trapeze
