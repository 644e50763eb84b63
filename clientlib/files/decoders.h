#pragma once

#include "whole_file.h"

#include <trapeze/error.h>
#include <trapeze/image.h>
#include <trapeze/limits.h>

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

// For each format: whether a file starts as it does, the size that its header gives, its
// upright argb32 pixels, and its colour profile. All but the first throw an `Error` for a damaged
// or oversized file.

namespace trapeze {

using FileBytes = std::span<const std::byte>;
/// Empty for none.
using IccProfile = std::vector<std::byte>;

inline std::string_view text_of(FileBytes file) {
  return {reinterpret_cast<const char*>(file.data()), file.size()};
}

bool is_png(FileBytes file);
Size measure_png(FileBytes file);
Image decode_png(FileBytes file);
IccProfile profile_of_png(FileBytes file);

bool is_jpeg(FileBytes file);
Size measure_jpeg(FileBytes file);
Image decode_jpeg(FileBytes file);
IccProfile profile_of_jpeg(FileBytes file);
/// Each pixel holds its inverted cyan, magenta, yellow and black. Nothing for another kind of JPEG.
std::optional<Image> decode_jpeg_inks(FileBytes file);

/// An animation gives its first frame.
bool is_gif(FileBytes file);
Size measure_gif(FileBytes file);
Image decode_gif(FileBytes file);

bool is_webp(FileBytes file);
Size measure_webp(FileBytes file);
Image decode_webp(FileBytes file);
IccProfile profile_of_webp(FileBytes file);

/// An animation gives its first frame.
bool is_avif(FileBytes file);
Size measure_avif(FileBytes file);
Image decode_avif(FileBytes file);
IccProfile profile_of_avif(FileBytes file);

bool is_bmp(FileBytes file);
Size measure_bmp(FileBytes file);
Image decode_bmp(FileBytes file);

/// Premultiplies an image whose pixels each hold a straight `Color`.
void premultiply_in_place(Image& image);

/// What `use` makes of the bytes of an image file. An `Error` names the path.
auto with_image_file(const std::filesystem::path& path, const auto& use) {
  // The largest image, stored raw, with room for the format's own bytes.
  constexpr std::size_t kLargestFile = limits::kSurfacePixels * 5;
  const std::vector<std::byte> file = read_whole_file(path, kLargestFile);
  try {
    return use(file);
  } catch (const Error& error) {
    throw Error(error.kind(), path.string() + ": " + error.what());
  }
}

}  // namespace trapeze
