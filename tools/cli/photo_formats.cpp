#include "photo_formats.h"

#include <trapeze/error.h>

#include <fmt/core.h>
#include <webp/encode.h>

#include <array>
#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <memory>

// It needs <cstdio> first.
#include <jpeglib.h>

namespace trapeze::cli {
namespace {

using Rgba = std::array<std::uint8_t, 4>;

template <typename Convert>
std::vector<Rgba> converted(const Image& image, const Convert& convert) {
  const auto [width, height] = image.size();
  std::vector<Rgba> pixels;
  pixels.reserve(static_cast<std::size_t>(width) * height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) pixels.push_back(convert(image.pixel(x, y)));
  }
  return pixels;
}

/// libjpeg's compressor, with the file that it writes to memory.
struct JpegEncoder {
  jpeg_compress_struct jpeg{};
  jpeg_error_mgr errors{};
  std::jmp_buf failure{};
  char* bytes = nullptr;
  std::size_t length = 0;
  std::FILE* file = open_memstream(&bytes, &length);

  JpegEncoder() = default;
  JpegEncoder(const JpegEncoder&) = delete;
  JpegEncoder& operator=(const JpegEncoder&) = delete;
  ~JpegEncoder() {
    jpeg_destroy_compress(&jpeg);
    if (file != nullptr) std::fclose(file);
    std::free(bytes);
  }

  // Any surface's size fits the format, so only memory can run out.
  bool encode(Rgba* pixels, Size size, int quality) {
    jpeg.err = jpeg_std_error(&errors);
    jpeg.client_data = this;
    errors.error_exit = [](j_common_ptr it) {
      std::longjmp(static_cast<JpegEncoder*>(it->client_data)->failure, 1);
    };
    if (file == nullptr) return false;
    if (setjmp(failure) != 0) return false;
    jpeg_create_compress(&jpeg);
    jpeg_stdio_dest(&jpeg, file);
    jpeg.image_width = size.width;
    jpeg.image_height = size.height;
    jpeg.input_components = sizeof(Rgba);
    jpeg.in_color_space = JCS_EXT_RGBX;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, quality, TRUE);
    jpeg.dct_method = JDCT_ISLOW;
    // Colour at half the resolution would smear the thin lines of a drawing.
    jpeg.comp_info->h_samp_factor = jpeg.comp_info->v_samp_factor = 1;
    jpeg_start_compress(&jpeg, TRUE);
    while (jpeg.next_scanline < jpeg.image_height) {
      JSAMPROW row = pixels[std::size_t{jpeg.next_scanline} * size.width].data();
      jpeg_write_scanlines(&jpeg, &row, 1);
    }
    jpeg_finish_compress(&jpeg);
    return true;
  }
};

std::vector<std::byte> copy_of(const void* bytes, std::size_t length) {
  const auto* first = static_cast<const std::byte*>(bytes);
  return {first, first + length};
}

}  // namespace

std::vector<std::byte> encode_jpeg(const Image& image, int quality) {
  std::vector<Rgba> pixels = converted(image, [](Premultiplied pixel) {
    const auto on_white = [&](int channel) {
      return static_cast<std::uint8_t>(std::min(channel + 255 - pixel.alpha(), 255));
    };
    return Rgba{on_white(pixel.red()), on_white(pixel.green()), on_white(pixel.blue())};
  });
  JpegEncoder encoder;
  if (!encoder.encode(pixels.data(), image.size(), quality)) throw std::bad_alloc();
  return copy_of(encoder.bytes, encoder.length);
}

std::vector<std::byte> encode_webp(const Image& image, std::optional<int> quality) {
  const auto [width, height] = image.size();
  if (std::max(width, height) > WEBP_MAX_DIMENSION) {
    throw Error(fmt::format("WebP has at most {} pixels on a side, and this is {} by {}",
                            WEBP_MAX_DIMENSION, width, height));
  }
  const std::vector<Rgba> pixels = converted(image, [](Premultiplied pixel) {
    const Color color = unpremultiply(pixel);
    return Rgba{color.red, color.green, color.blue, color.alpha};
  });
  const std::uint8_t* first = pixels.front().data();
  const int stride = width * static_cast<int>(sizeof(Rgba));
  std::uint8_t* bytes = nullptr;
  const std::size_t length =
      quality ? WebPEncodeRGBA(first, width, height, stride, static_cast<float>(*quality), &bytes)
              : WebPEncodeLosslessRGBA(first, width, height, stride, &bytes);
  const std::unique_ptr<void, void (*)(void*)> frees(bytes, WebPFree);
  if (length == 0) throw Error("the picture is too large for WebP");
  return copy_of(bytes, length);
}

}  // namespace trapeze::cli
