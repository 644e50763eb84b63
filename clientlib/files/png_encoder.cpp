#include <trapeze/image_file.h>

#include "png_trap.h"
#include "tones.h"

#include <cstring>
#include <new>

namespace trapeze {
namespace {

void straighten_row(const Image& image, int y, std::span<Color> colors) {
  if (image.format() != Format::argb32) {
    for (int x = 0; Color & color : colors) color = unpremultiply(image.pixel(x++, y));
    return;
  }
  // Drawings are mostly runs of one colour, which then costs its divisions once.
  Premultiplied last;
  Color straight = Color::transparent();
  const std::byte* next = image.view().row(y);
  for (Color& color : colors) {
    Premultiplied pixel;
    std::memcpy(&pixel.argb, next, sizeof pixel);
    next += sizeof pixel;
    if (pixel != last) straight = unpremultiply(last = pixel);
    color = straight;
  }
}

/// Black and the alpha, as 16-bit samples with the high byte first.
void widen_row(const Image& image, int y, std::span<Color> samples) {
  const std::byte* next = image.view().row(y);
  for (Color& bytes : samples) {
    std::uint16_t alpha = 0;
    std::memcpy(&alpha, next, sizeof alpha);
    next += sizeof alpha;
    bytes = {0, 0, static_cast<std::uint8_t>(alpha >> 8), static_cast<std::uint8_t>(alpha)};
  }
}

class Encoder {
 public:
  Encoder() = default;
  Encoder(const Encoder&) = delete;
  Encoder& operator=(const Encoder&) = delete;
  ~Encoder() { png_destroy_write_struct(&png_, &info_); }

  std::vector<std::byte> encode(const Image& image) {
    if (info_ == nullptr) throw std::bad_alloc();
    const Size size = image.size();
    const bool is_deep = image.format() == Format::a16;
    std::vector<Color> row(size.width);
    trap_.run(png_, [&] {
      png_set_write_fn(png_, &file_, append_bytes, [](png_structp) {});
      png_set_IHDR(png_, info_, size.width, size.height, is_deep ? 16 : 8,
                   is_deep ? PNG_COLOR_TYPE_GRAY_ALPHA : PNG_COLOR_TYPE_RGB_ALPHA,
                   PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
      // On drawings, one fixed filter and the first level with lazy matching come within a quarter
      // of the size that libpng's defaults give, in under half of their time.
      png_set_filter(png_, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
      png_set_compression_level(png_, 4);
      png_write_info(png_, info_);
      for (int y = 0; y < size.height; ++y) {
        (is_deep ? widen_row : straighten_row)(image, y, row);
        png_write_row(png_, reinterpret_cast<png_const_bytep>(row.data()));
      }
      png_write_end(png_, nullptr);
    });
    return std::move(file_);
  }

  std::vector<std::byte> encode_grey(const Image& image, bool is_one_bit) {
    if (info_ == nullptr) throw std::bad_alloc();
    const Size size = image.size();
    std::vector<std::uint8_t> levels = grey_levels(image);
    if (is_one_bit) dither(levels, size.width);
    trap_.run(png_, [&] {
      png_set_write_fn(png_, &file_, append_bytes, [](png_structp) {});
      png_set_IHDR(png_, info_, size.width, size.height, is_one_bit ? 1 : 8, PNG_COLOR_TYPE_GRAY,
                   PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
      png_write_info(png_, info_);
      png_set_packing(png_);
      for (std::size_t at = 0; at < levels.size(); at += size.width)
        png_write_row(png_, &levels[at]);
      png_write_end(png_, nullptr);
    });
    return std::move(file_);
  }

 private:
  static void append_bytes(png_structp png, png_bytep data, std::size_t count) {
    auto& file = *static_cast<std::vector<std::byte>*>(png_get_io_ptr(png));
    const auto* bytes = reinterpret_cast<const std::byte*>(data);
    try {
      file.insert(file.end(), bytes, bytes + count);
      return;
    } catch (const std::bad_alloc&) {
      // An exception may not cross libpng, and a jump may not leave a handler.
    }
    png_error(png, "out of memory");
  }

  std::vector<std::byte> file_;
  PngTrap trap_{"cannot encode a PNG"};
  png_structp png_ = png_create_write_struct(PNG_LIBPNG_VER_STRING, &trap_, PngTrap::on_error,
                                             PngTrap::on_warning);
  png_infop info_ = png_create_info_struct(png_);
};

}  // namespace

std::vector<std::byte> encode_png(const Image& image, Tones tones) {
  check_size(image.size());
  return tones == Tones::color ? Encoder().encode(image)
                               : Encoder().encode_grey(image, tones == Tones::one_bit);
}

}  // namespace trapeze
