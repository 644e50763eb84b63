#include <trapeze/error.h>
#include <trapeze/image_file.h>
#include <trapeze/limits.h>

#include "jpeg_decoder.h"
#include "png_decoder.h"
#include "whole_file.h"

#include <fmt/core.h>

namespace trapeze {

Image decode_image(std::span<const std::byte> file) {
  if (file.empty()) throw Error("the file is empty");
  if (is_png(file)) return decode_png(file);
  if (is_jpeg(file)) return decode_jpeg(file);
  throw Error("not a PNG or JPEG file");
}

Image read_image(const std::filesystem::path& path) {
  // The largest image, stored raw, with room for the format's own bytes.
  constexpr std::size_t kLargestFile = limits::kSurfacePixels * 5;
  const std::vector<std::byte> file = read_whole_file(path, kLargestFile);
  try {
    return decode_image(file);
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}", path.string(), error.what()));
  }
}

void write_png(const Image& image, const std::filesystem::path& path, Tones tones) {
  write_whole_file(path, encode_png(image, tones));
}

}  // namespace trapeze
