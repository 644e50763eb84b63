#include "avif_module.h"

#include <trapeze/error.h>
#include <values/owned.h>

#include <avif/avif.h>

#include <bit>
#include <string>
#include <utility>

namespace trapeze {
namespace {

using Decoder = Owned<avifDecoder, avifDecoderDestroy>;

void check(avifResult result, const Decoder& decoder) {
  if (result == AVIF_RESULT_OK) return;
  const char* detail = decoder->diag.error;
  throw Error(ErrorKind::file, std::string("damaged or unsupported AVIF: ") +
                                   (*detail != 0 ? detail : avifResultToString(result)));
}

Decoder parse(std::span<const std::byte> file) {
  Decoder decoder(allocated(avifDecoderCreate()));
  // Browsers accept the files of early encoders, which break some rules.
  decoder->strictFlags = AVIF_STRICT_DISABLED;
  decoder->ignoreExif = decoder->ignoreXMP = AVIF_TRUE;
  check(avifDecoderSetIOMemory(decoder.get(), reinterpret_cast<const std::uint8_t*>(file.data()),
                               file.size()),
        decoder);
  check(avifDecoderParse(decoder.get()), decoder);
  return decoder;
}

// The file turns the picture anticlockwise, and then mirrors it.
Orientation orientation_of(const avifImage& image) {
  const int turns = (image.transformFlags & AVIF_TRANSFORM_IROT) != 0 ? image.irot.angle % 4 : 0;
  Orientation orientation{turns % 2 != 0, turns >= 2, turns == 1 || turns == 2};
  if ((image.transformFlags & AVIF_TRANSFORM_IMIR) != 0) {
    // libavif's releases differ in what they call its one member.
    const bool swaps_sides = std::bit_cast<std::uint8_t>(image.imir) != 0;
    bool& mirrored = swaps_sides ? orientation.mirrored_x : orientation.mirrored_y;
    mirrored = !mirrored;
  }
  return orientation;
}

AvifModule::Header read_header(std::span<const std::byte> file) {
  const Decoder decoder = parse(file);
  const avifImage& image = *decoder->image;
  const std::span profile = std::as_bytes(std::span(image.icc.data, image.icc.size));
  return {{static_cast<int>(image.width), static_cast<int>(image.height)},
          orientation_of(image),
          {profile.begin(), profile.end()}};
}

void read_colors(std::span<const std::byte> file, const MutableImageView& pixels) {
  const Decoder decoder = parse(file);
  check(avifDecoderNextImage(decoder.get()), decoder);
  avifRGBImage colors;
  avifRGBImageSetDefaults(&colors, decoder->image);
  if (std::cmp_not_equal(colors.width, pixels.size.width) ||
      std::cmp_not_equal(colors.height, pixels.size.height)) {
    throw Error(ErrorKind::file, "damaged AVIF: its picture is not of the size that it declares");
  }
  colors.depth = 8;
  // libyuv rounds differently on each processor.
  colors.avoidLibYUV = AVIF_TRUE;
  colors.pixels = reinterpret_cast<std::uint8_t*>(pixels.data);
  colors.rowBytes = static_cast<std::uint32_t>(pixels.stride);
  check(avifImageYUVToRGB(decoder->image, &colors), decoder);
}

}  // namespace

extern "C" TRAPEZE_API const AvifModule trapeze_module{read_header, read_colors};

}  // namespace trapeze
