#include "decoders.h"

#include <trapeze/error.h>

#include <webp/decode.h>

#include <string_view>

namespace trapeze {
namespace {

const std::uint8_t* start_of(FileBytes file) {
  return reinterpret_cast<const std::uint8_t*>(file.data());
}

}  // namespace

bool is_webp(FileBytes file) {
  const std::string_view text = text_of(file);
  return text.size() >= 12 && text.starts_with("RIFF") && text.substr(8, 4) == "WEBP";
}

Size measure_webp(FileBytes file) {
  WebPBitstreamFeatures features{};
  if (WebPGetFeatures(start_of(file), file.size(), &features) != VP8_STATUS_OK) {
    throw Error(ErrorKind::file, "damaged WebP: its header is bad or cut short");
  }
  if (features.has_animation != 0)
    throw Error(ErrorKind::unsupported, "unsupported WebP: it is an animation");
  const Size size{features.width, features.height};
  check_size(size);
  return size;
}

// A profile's chunk comes straight after the extended header, whose size is fixed.
IccProfile profile_of_webp(FileBytes file) {
  constexpr std::size_t kChunk = 30;
  if (file.size() < kChunk + 8 || text_of(file).substr(kChunk, 4) != "ICCP") return {};
  std::size_t length = 0;
  for (std::size_t i = kChunk + 8; i-- > kChunk + 4;) length = length << 8 | start_of(file)[i];
  const FileBytes rest = file.subspan(kChunk + 8);
  return length <= rest.size() ? IccProfile(rest.data(), rest.data() + length) : IccProfile();
}

Image decode_webp(FileBytes file) {
  Image image(measure_webp(file));
  const MutableImageView pixels = image.mutable_view();
  if (WebPDecodeRGBAInto(start_of(file), file.size(), reinterpret_cast<std::uint8_t*>(pixels.data),
                         image.bytes().size(), static_cast<int>(pixels.stride)) == nullptr) {
    throw Error(ErrorKind::file, "damaged WebP: its data is bad or cut short");
  }
  premultiply_in_place(image);
  return image;
}

}  // namespace trapeze
