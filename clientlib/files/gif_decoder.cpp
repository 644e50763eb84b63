#include "decoders.h"

#include <trapeze/error.h>

#include <fmt/core.h>
#include <gif_lib.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <memory>
#include <string_view>

namespace trapeze {
namespace {

// The rows of one pass over a frame.
struct Pass {
  int first;
  int step;
};
constexpr std::array<Pass, 1> kInOrder{{{0, 1}}};
constexpr std::array<Pass, 4> kInterlaced{{{0, 8}, {4, 8}, {2, 4}, {1, 2}}};

// A code of 12 bits stands for at most 4096 pixels.
constexpr std::size_t kBestLzwRatio = 2731;

class GifDecoder {
 public:
  explicit GifDecoder(FileBytes file) : rest_(file) {
    int error = 0;
    gif_ = DGifOpen(&rest_, take_bytes, &error);
    if (gif_ == nullptr) fail(error);
  }
  GifDecoder(const GifDecoder&) = delete;
  GifDecoder& operator=(const GifDecoder&) = delete;
  ~GifDecoder() { DGifCloseFile(gif_, nullptr); }

  // Reads up to the pixels of the first frame. The picture grows to hold that, as in browsers.
  Size read_header() {
    for (GifRecordType type{};
         check(DGifGetRecordType(gif_, &type)), type != IMAGE_DESC_RECORD_TYPE;) {
      if (type != EXTENSION_RECORD_TYPE) fail(D_GIF_ERR_NO_IMAG_DSCR);
      read_extension();
    }
    check(DGifGetImageHeader(gif_));
    const GifImageDesc& frame = gif_->Image;
    const Size size{std::max(gif_->SWidth, frame.Left + frame.Width),
                    std::max(gif_->SHeight, frame.Top + frame.Height)};
    check_size(size);
    if (std::size_t{1} * frame.Width * frame.Height / kBestLzwRatio > rest_.size()) {
      fail(D_GIF_ERR_EOF_TOO_SOON);
    }
    return size;
  }

  void read_frame(Image& image) {
    const GifImageDesc& frame = gif_->Image;
    const ColorMapObject* map = frame.ColorMap != nullptr ? frame.ColorMap : gif_->SColorMap;
    if (map == nullptr) fail(D_GIF_ERR_NO_COLOR_MAP);
    std::array<Premultiplied, 256> palette{};
    for (int i = 0; i < std::min<int>(map->ColorCount, palette.size()); ++i) {
      const auto [red, green, blue] = map->Colors[i];
      if (i != transparent_) palette[i] = premultiply({red, green, blue});
    }
    if (frame.Width <= 0) return;
    const auto room = std::make_unique<GifPixelType[]>(frame.Width);
    const std::span row(room.get(), frame.Width);
    for (const Pass pass : frame.Interlace ? std::span<const Pass>(kInterlaced) : kInOrder) {
      for (int y = pass.first; y < frame.Height; y += pass.step) {
        check(DGifGetLine(gif_, row.data(), frame.Width));
        for (int x = frame.Left; const GifPixelType index : row) {
          image.set_pixel(x++, frame.Top + y, palette[index]);
        }
      }
    }
  }

 private:
  static int take_bytes(GifFileType* gif, GifByteType* into, int wanted) {
    auto& rest = *static_cast<FileBytes*>(gif->UserData);
    const std::size_t count = std::min<std::size_t>(wanted, rest.size());
    std::memcpy(into, rest.data(), count);
    rest = rest.subspan(count);
    return static_cast<int>(count);
  }

  [[noreturn]] static void fail(int error) {
    const char* cause =
        error == D_GIF_ERR_READ_FAILED ? "the file ends too soon" : GifErrorString(error);
    throw Error(ErrorKind::file,
                fmt::format("damaged GIF: {}", cause != nullptr ? cause : "bad data"));
  }

  void check(int status) const {
    if (status == GIF_ERROR) fail(gif_->Error);
  }

  void read_extension() {
    int code = 0;
    GifByteType* block = nullptr;  // Its length, then its bytes.
    check(DGifGetExtension(gif_, &code, &block));
    GraphicsControlBlock control{};
    if (code == GRAPHICS_EXT_FUNC_CODE && block != nullptr &&
        DGifExtensionToGCB(block[0], block + 1, &control) == GIF_OK) {
      transparent_ = control.TransparentColor;
    }
    while (block != nullptr) check(DGifGetExtensionNext(gif_, &block));
  }

  FileBytes rest_;
  GifFileType* gif_;
  int transparent_ = NO_TRANSPARENT_COLOR;
};

}  // namespace

bool is_gif(FileBytes file) {
  return std::string_view(reinterpret_cast<const char*>(file.data()), file.size())
      .starts_with("GIF8");
}

Size measure_gif(FileBytes file) {
  return GifDecoder(file).read_header();
}

Image decode_gif(FileBytes file) {
  GifDecoder decoder(file);
  Image image(decoder.read_header());
  decoder.read_frame(image);
  return image;
}

}  // namespace trapeze
