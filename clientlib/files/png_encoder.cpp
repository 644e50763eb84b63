// PNG's framing is a few lines, and writing it here lets libdeflate take all the rows at once.
// That is several times as fast as libpng, which feeds them to zlib one by one.

#include <trapeze/image_file.h>

#include "tones.h"

#include <libdeflate.h>
#include <values/huge_pages.h>
#include <values/owned.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <functional>
#include <memory>
#include <new>
#include <string_view>

namespace trapeze {
namespace {

using Bytes = std::span<const std::uint8_t>;

// On drawings the quickest level, with one fixed filter, comes within an eighth of the size that
// libpng's defaults give.
constexpr int kLevel = 1;
constexpr std::uint8_t kFilterUp = 2;

struct Layout {
  enum class Samples : std::uint8_t { grey = 0, grey_alpha = 4, color_alpha = 6 };

  Size size;
  Samples samples;
  std::uint8_t depth;  // Bits in a sample.
  std::size_t row_bytes;
};

// Drawings are mostly like the row above, which `out` holds already, and runs of one colour, which
// then costs its divisions once.
void straighten_row(const Image& image, int y, std::uint8_t* out) {
  constexpr std::size_t kBlock = 8 * sizeof(Color);
  const ImageView pixels = image.view();
  const std::byte* row = pixels.row(y);
  Premultiplied last;
  Color straight = Color::transparent();
  for (std::size_t start = 0; start < pixels.stride; start += kBlock) {
    const std::size_t end = std::min(start + kBlock, pixels.stride);
    if (y > 0 && end - start == kBlock &&
        std::memcmp(row + start, row + start - pixels.stride, kBlock) == 0)
      continue;
    for (std::size_t at = start; at < end; at += sizeof straight) {
      Premultiplied pixel;
      std::memcpy(&pixel.argb, row + at, sizeof pixel);
      if (pixel != last) straight = unpremultiply(last = pixel);
      std::memcpy(out + at, &straight, sizeof straight);
    }
  }
}

// The same for any format.
void convert_row(const Image& image, int y, std::uint8_t* out) {
  for (int x = 0; x < image.size().width; ++x) {
    const Color straight = unpremultiply(image.pixel(x, y));
    std::memcpy(out + x * sizeof straight, &straight, sizeof straight);
  }
}

// Black and the alpha, as 16-bit samples with the high byte first.
void widen_row(const Image& image, int y, std::uint8_t* out) {
  for (int x = 0; x < image.size().width; ++x, out += 4) {
    std::uint16_t alpha = 0;
    std::memcpy(&alpha, image.view().row(y) + x * sizeof alpha, sizeof alpha);
    out[0] = out[1] = 0;
    out[2] = static_cast<std::uint8_t>(alpha >> 8);
    out[3] = static_cast<std::uint8_t>(alpha);
  }
}

void pack_bits(Bytes levels, std::uint8_t* out) {
  std::memset(out, 0, (levels.size() + 7) / 8);
  for (std::size_t x = 0; x < levels.size(); ++x) {
    if (levels[x] != 0) out[x / 8] |= static_cast<std::uint8_t>(0x80 >> x % 8);
  }
}

class Writer {
 public:
  explicit Writer(const Layout& layout) : layout_(layout) {}

  // `fill_row(y, out)` changes the samples of the row above to those of row `y`.
  template <typename FillRow>
  std::vector<std::byte> write(const FillRow& fill_row) {
    const std::size_t width = layout_.row_bytes;
    const std::size_t size = (1 + width) * layout_.size.height;
    const auto filtered = std::make_unique_for_overwrite<std::uint8_t[]>(size);
    prefer_huge_pages(filtered.get(), size);
    std::vector<std::uint8_t> above(width);
    std::vector<std::uint8_t> row(width);
    for (int y = 0; y < layout_.size.height; ++y) {
      fill_row(y, row.data());
      std::uint8_t* out = &filtered[(1 + width) * y];
      *out = kFilterUp;
      std::transform(row.begin(), row.end(), above.begin(), out + 1, std::minus<std::uint8_t>());
      above = row;
    }
    add_header();
    add_pixels({filtered.get(), size});
    add_chunk("IEND", {});
    return std::move(file_);
  }

 private:
  void add(std::span<const std::byte> bytes) {
    file_.insert(file_.end(), bytes.begin(), bytes.end());
  }
  void add(std::string_view text) { add(std::as_bytes(std::span(text))); }
  void add_number(std::size_t value) {
    for (const int shift : {24, 16, 8, 0}) file_.push_back(static_cast<std::byte>(value >> shift));
  }

  template <typename AddContent>
  void add_chunk(std::string_view type, std::size_t size, const AddContent& add_content) {
    add_number(size);
    const std::size_t start = file_.size();
    add(type);
    add_content();
    add_number(libdeflate_crc32(0, &file_[start], file_.size() - start));
  }
  void add_chunk(std::string_view type, Bytes content) {
    add_chunk(type, content.size(), [&] { add(std::as_bytes(content)); });
  }

  void add_header() {
    add("\x89PNG\r\n\x1A\n");
    add_chunk("IHDR", 13, [&] {
      add_number(layout_.size.width);
      add_number(layout_.size.height);
      // Deflate, the five filters and no interlacing are each method zero.
      const std::array<std::uint8_t, 5> format{layout_.depth,
                                               static_cast<std::uint8_t>(layout_.samples)};
      add(std::as_bytes(std::span(format)));
    });
  }

  void add_pixels(Bytes filtered) {
    const Owned<libdeflate_compressor, libdeflate_free_compressor> compressor(
        libdeflate_alloc_compressor(kLevel));
    if (!compressor) throw std::bad_alloc();
    const std::size_t room = libdeflate_zlib_compress_bound(compressor.get(), filtered.size());
    const auto packed = std::make_unique_for_overwrite<std::uint8_t[]>(room);
    Bytes rest(packed.get(), libdeflate_zlib_compress(compressor.get(), filtered.data(),
                                                      filtered.size(), packed.get(), room));
    // Some readers refuse very large chunks.
    constexpr std::size_t kChunk = 1 << 20;
    for (; rest.size() > kChunk; rest = rest.subspan(kChunk)) add_chunk("IDAT", rest.first(kChunk));
    add_chunk("IDAT", rest);
  }

  Layout layout_;
  std::vector<std::byte> file_;
};

}  // namespace

std::vector<std::byte> encode_png(const Image& image, Tones tones) {
  using enum Layout::Samples;
  const Size size = image.size();
  check_size(size);
  const std::size_t width = size.width;
  if (tones == Tones::color) {
    const bool is_deep = image.format() == Format::a16;
    const auto fill_row = is_deep                            ? widen_row
                          : image.format() == Format::argb32 ? straighten_row
                                                             : convert_row;
    return Writer(is_deep ? Layout{size, grey_alpha, 16, 4 * width}
                          : Layout{size, color_alpha, 8, 4 * width})
        .write([&](int y, std::uint8_t* out) { fill_row(image, y, out); });
  }
  std::vector<std::uint8_t> levels = grey_levels(image);
  const auto row = [&](int y) { return Bytes(levels).subspan(y * width, width); };
  if (tones == Tones::gray) {
    return Writer({size, grey, 8, width}).write([&](int y, std::uint8_t* out) {
      std::ranges::copy(row(y), out);
    });
  }
  dither(levels, size.width);
  return Writer({size, grey, 1, (width + 7) / 8}).write([&](int y, std::uint8_t* out) {
    pack_bits(row(y), out);
  });
}

}  // namespace trapeze
