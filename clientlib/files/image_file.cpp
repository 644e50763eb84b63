#include <trapeze/error.h>
#include <trapeze/image_file.h>

#include "decoders.h"
#include "icc_module.h"

#include <array>
#include <cstring>

namespace trapeze {
namespace {

struct Decoder {
  bool (*reads)(FileBytes);
  Size (*measure)(FileBytes);
  Image (*decode)(FileBytes);
  IccProfile (*profile)(FileBytes) = [](FileBytes) { return IccProfile(); };
};

constexpr auto kDecoders = std::to_array<Decoder>({
    {is_png, measure_png, decode_png, profile_of_png},
    {is_jpeg, measure_jpeg, decode_jpeg, profile_of_jpeg},
    {is_gif, measure_gif, decode_gif},
    {is_webp, measure_webp, decode_webp, profile_of_webp},
    {is_avif, measure_avif, decode_avif, profile_of_avif},
    {is_bmp, measure_bmp, decode_bmp},
});

const Decoder& decoder_of(FileBytes file) {
  if (file.empty()) throw Error(ErrorKind::file, "the file is empty");
  for (const Decoder& decoder : kDecoders) {
    if (decoder.reads(file)) return decoder;
  }
  throw Error(ErrorKind::file, "not a PNG, JPEG, GIF, WebP, AVIF or BMP file");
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

Image decode_image(std::span<const std::byte> file, Profile profile) {
  const Decoder& decoder = decoder_of(file);
  const IccProfile embedded = profile == Profile::applied ? decoder.profile(file) : IccProfile();
  if (embedded.empty()) return decoder.decode(file);
  const IccModule& icc = module::load<IccModule>();
  if (std::optional<Image> inks = is_jpeg(file) ? decode_jpeg_inks(file) : std::nullopt) {
    return icc.convert_inks(embedded, *inks) ? std::move(*inks) : decoder.decode(file);
  }
  Image image = decoder.decode(file);
  icc.convert(embedded, image);
  return image;
}

Size measure_image(std::span<const std::byte> file) {
  return decoder_of(file).measure(file);
}

Image read_image(const std::filesystem::path& path) {
  return with_image_file(path, [](FileBytes file) { return decode_image(file); });
}

void write_png(const Image& image, const std::filesystem::path& path, Tones tones) {
  write_whole_file(path, encode_png(image, tones));
}

}  // namespace trapeze
