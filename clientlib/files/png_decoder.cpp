#include "decoders.h"

#include "png_trap.h"

#include <fmt/core.h>

#include <cstring>
#include <new>

namespace trapeze {
namespace {

// Deflate spends at least two bits on a run of 258 bytes.
constexpr std::size_t kBestDeflateRatio = 1032;

class PngDecoder {
 public:
  explicit PngDecoder(FileBytes file) : rest_(file) {}
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;
  ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }

  Size read_header(bool wants_profile = false) {
    if (info_ == nullptr) throw std::bad_alloc();
    trap_.run(png_, [&] {
      png_set_read_fn(png_, &rest_, take_bytes);
      // Our own limit has the better message.
      png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
      // Text and profiles do not change the pixels, and may inflate to any size.
      png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
      if (wants_profile) {
        const auto* name = reinterpret_cast<png_const_bytep>("iCCP");
        png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_AS_DEFAULT, name, 1);
      }
      // A damaged tRNS chunk would otherwise be dropped, and the picture silently turn opaque.
      png_set_crc_action(png_, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
      png_read_info(png_, info_);
    });
    const Size size{static_cast<int>(png_get_image_width(png_, info_)),
                    static_cast<int>(png_get_image_height(png_, info_))};
    check_size(size);
    // A few bytes must not claim a gigabyte of memory.
    if (png_get_rowbytes(png_, info_) * size.height / kBestDeflateRatio > rest_.size()) {
      throw Error(ErrorKind::file,
                  fmt::format("damaged PNG: the file is too short for {}x{} pixels", size.width,
                              size.height));
    }
    return size;
  }

  IccProfile read_profile() {
    read_header(true);
    png_charp name = nullptr;
    png_bytep profile = nullptr;
    png_uint_32 length = 0;
    int compression = 0;
    png_get_iCCP(png_, info_, &name, &compression, &profile, &length);
    const FileBytes bytes = std::as_bytes(std::span(profile, length));
    return {bytes.begin(), bytes.end()};
  }

  // Leaves a straight `Color` in each pixel.
  void read_colors(const MutableImageView& pixels) {
    trap_.run(png_, [&] {
      png_set_expand(png_);
      png_set_scale_16(png_);
      png_set_gray_to_rgb(png_);
      png_set_add_alpha(png_, 0xFF, PNG_FILLER_AFTER);
      const int passes = png_set_interlace_handling(png_);
      png_read_update_info(png_, info_);
      for (int pass = 0; pass < passes; ++pass) {
        for (int y = 0; y < pixels.size.height; ++y) {
          png_read_row(png_, reinterpret_cast<png_bytep>(pixels.row(y)), nullptr);
        }
      }
      png_read_end(png_, nullptr);
    });
  }

 private:
  static void take_bytes(png_structp png, png_bytep into, std::size_t count) {
    auto& rest = *static_cast<FileBytes*>(png_get_io_ptr(png));
    if (count > rest.size()) png_error(png, "the file ends too soon");
    std::memcpy(into, rest.data(), count);
    rest = rest.subspan(count);
  }

  FileBytes rest_;
  PngTrap trap_{"damaged PNG"};
  png_structp png_ =
      png_create_read_struct(PNG_LIBPNG_VER_STRING, &trap_, PngTrap::on_error, PngTrap::on_warning);
  png_infop info_ = png_create_info_struct(png_);
};

}  // namespace

bool is_png(FileBytes file) {
  return png_sig_cmp(reinterpret_cast<png_const_bytep>(file.data()), 0, file.size()) == 0;
}

Size measure_png(FileBytes file) {
  return PngDecoder(file).read_header();
}

IccProfile profile_of_png(FileBytes file) {
  return PngDecoder(file).read_profile();
}

Image decode_png(FileBytes file) {
  PngDecoder decoder(file);
  Image image(decoder.read_header());
  decoder.read_colors(image.mutable_view());
  premultiply_in_place(image);
  return image;
}

}  // namespace trapeze
