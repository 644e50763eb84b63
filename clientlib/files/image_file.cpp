#include <trapeze/error.h>
#include <trapeze/image_file.h>
#include <trapeze/limits.h>

#include "decoders.h"
#include "whole_file.h"

#include <fmt/core.h>

#include <array>
#include <cstring>

namespace trapeze {
namespace {

struct Decoder {
  bool (*reads)(FileBytes);
  Size (*measure)(FileBytes);
  Image (*decode)(FileBytes);
};

constexpr auto kDecoders = std::to_array<Decoder>({
    {is_png, measure_png, decode_png},
    {is_jpeg, measure_jpeg, decode_jpeg},
    {is_gif, measure_gif, decode_gif},
    {is_webp, measure_webp, decode_webp},
});

const Decoder& decoder_of(FileBytes file) {
  if (file.empty()) throw Error(ErrorKind::file, "the file is empty");
  for (const Decoder& decoder : kDecoders) {
    if (decoder.reads(file)) return decoder;
  }
  throw Error(ErrorKind::file, "not a PNG, JPEG, GIF or WebP file");
}

}  // namespace

void premultiply_in_place(Image& image) {
  const std::span bytes(image.mutable_view().data, image.bytes().size());
  for (std::size_t at = 0; at < bytes.size(); at += sizeof(Color)) {
    const auto channel = [&](int index) {
      return std::to_integer<std::uint8_t>(bytes[at + index]);
    };
    const Premultiplied pixel = premultiply({channel(0), channel(1), channel(2), channel(3)});
    std::memcpy(&bytes[at], &pixel, sizeof pixel);
  }
}

Image decode_image(std::span<const std::byte> file) {
  return decoder_of(file).decode(file);
}

Size measure_image(std::span<const std::byte> file) {
  return decoder_of(file).measure(file);
}

Image read_image(const std::filesystem::path& path) {
  // The largest image, stored raw, with room for the format's own bytes.
  constexpr std::size_t kLargestFile = limits::kSurfacePixels * 5;
  const std::vector<std::byte> file = read_whole_file(path, kLargestFile);
  try {
    return decode_image(file);
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("{}: {}", path.string(), error.what()));
  }
}

void write_png(const Image& image, const std::filesystem::path& path, Tones tones) {
  write_whole_file(path, encode_png(image, tones));
}

}  // namespace trapeze
