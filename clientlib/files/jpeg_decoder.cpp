#include "decoders.h"

#include "icc_module.h"
#include "jpeg_file.h"

#include <trapeze/error.h>

#include <fmt/core.h>
#include <values/owned.h>

#include <array>
#include <bit>
#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <vector>

// These need <cstdio> first, and then each other in this order.
#include <jpeglib.h>
//
#include <jerror.h>

namespace trapeze {
namespace {

constexpr int kExifMarker = JPEG_APP0 + 1;
constexpr int kProfileMarker = JPEG_APP0 + 2;
/// Encoders write about ten. Each costs a pass over the image, however few bytes it has.
constexpr int kMostScans = 256;
/// Some cameras leave a few bytes between the pixels and the next marker.
constexpr int kMostPadding = 16;

/// Red, green, blue and a filler; or cyan, magenta, yellow and black, each inverted.
using Samples = std::array<std::uint8_t, 4>;

class JpegDecoder {
 public:
  JpegDecoder() {
    jpeg_.err = jpeg_std_error(&errors_);
    jpeg_.client_data = this;
    errors_.error_exit = on_error;
    errors_.emit_message = on_message;
  }
  JpegDecoder(const JpegDecoder&) = delete;
  JpegDecoder& operator=(const JpegDecoder&) = delete;
  ~JpegDecoder() { jpeg_destroy_decompress(&jpeg_); }

  Size measure(FileBytes file) {
    const Size stored = read_header(file);
    return find_orientation().upright(stored);
  }

  IccProfile read_profile(FileBytes file) {
    read_header(file);
    JOCTET* profile = nullptr;
    unsigned length = 0;
    guarded([&] { jpeg_read_icc_profile(&jpeg_, &profile, &length); });
    const Owned<JOCTET, std::free> owner(profile);
    const FileBytes bytes = std::as_bytes(std::span(profile, length));
    return {bytes.begin(), bytes.end()};
  }

  bool has_inks(FileBytes file) {
    read_header(file);
    return jpeg_.out_color_space == JCS_CMYK;
  }

  std::optional<JpegFile> describe(FileBytes file, Profile profile) {
    IccProfile embedded = read_profile(file);
    const bool is_gray = jpeg_.jpeg_color_space == JCS_GRAYSCALE;
    if (jpeg_.arith_code != FALSE || !(is_gray || jpeg_.jpeg_color_space == JCS_YCbCr)) return {};
    if (profile == Profile::ignored ||
        (!embedded.empty() && !module::load<IccModule>().changes_colors(embedded))) {
      embedded.clear();
    }
    // A viewer refuses a profile for other channels than the image has.
    constexpr std::size_t kProfileSpace = 16;
    if (!embedded.empty() && (text_of(embedded).substr(kProfileSpace, 4) == "GRAY") != is_gray)
      return {};
    return JpegFile{{file.begin(), file.end()},
                    {static_cast<int>(jpeg_.image_width), static_cast<int>(jpeg_.image_height)},
                    is_gray,
                    find_orientation(),
                    std::move(embedded)};
  }

  Image decode(FileBytes file, bool keeps_inks) {
    const Size stored = read_header(file);
    const Orientation orientation = find_orientation();
    const bool is_ink = jpeg_.out_color_space == JCS_CMYK;
    if (!is_ink) jpeg_.out_color_space = JCS_EXT_RGBX;
    // The one transform that gives the same bytes on every machine.
    jpeg_.dct_method = JDCT_ISLOW;
    jpeg_.progress = &progress_;
    guarded([&] { jpeg_start_decompress(&jpeg_); });

    Image image(orientation.upright(stored));
    const MutableImageView pixels = image.mutable_view();
    std::vector<Samples> row(stored.width);
    for (int y = 0; y < stored.height; ++y) {
      auto* samples = reinterpret_cast<JSAMPROW>(row.data());
      guarded([&] { jpeg_read_scanlines(&jpeg_, &samples, 1); });
      for (int x = 0; x < stored.width; ++x) {
        const auto [red, green, blue, light] = row[x];
        // Black ink darkens a colour just as alpha does.
        const Premultiplied color = premultiply({red, green, blue, is_ink ? light : kOpaque});
        const std::uint32_t argb = keeps_inks ? std::bit_cast<std::uint32_t>(row[x])
                                              : color.argb | std::uint32_t{kOpaque} << 24;
        const Offset at = orientation.place({x, y}, pixels.size);
        std::memcpy(pixels.row(at.y) + at.x * sizeof argb, &argb, sizeof argb);
      }
    }
    guarded([&] { jpeg_finish_decompress(&jpeg_); });
    return image;
  }

 private:
  static constexpr std::uint8_t kOpaque = 255;

  Size read_header(FileBytes file) {
    guarded([&] {
      jpeg_create_decompress(&jpeg_);
      jpeg_mem_src(&jpeg_, reinterpret_cast<const unsigned char*>(file.data()), file.size());
      jpeg_save_markers(&jpeg_, kExifMarker, 0xFFFF);
      jpeg_save_markers(&jpeg_, kProfileMarker, 0xFFFF);
      jpeg_read_header(&jpeg_, TRUE);
    });
    const Size size{static_cast<int>(jpeg_.image_width), static_cast<int>(jpeg_.image_height)};
    check_size(size);
    // A few bytes must not claim a gigabyte of memory. A Huffman code takes a bit for each block.
    std::size_t blocks = 0;
    for (const jpeg_component_info& plane : std::span(jpeg_.comp_info, jpeg_.num_components))
      blocks += std::size_t{plane.width_in_blocks} * plane.height_in_blocks;
    if (jpeg_.arith_code == FALSE && blocks / 8 > file.size()) {
      throw Error(ErrorKind::file,
                  fmt::format("damaged JPEG: the file is too short for {}x{} pixels", size.width,
                              size.height));
    }
    return size;
  }

  Orientation find_orientation() const {
    for (auto* marker = jpeg_.marker_list; marker != nullptr; marker = marker->next) {
      if (marker->marker != kExifMarker) continue;
      if (const auto found = exif_orientation({marker->data, marker->data_length})) return *found;
    }
    return {};
  }

  /// Runs calls into libjpeg, whose errors leave by a jump that skips destructors.
  template <typename Calls>
  void guarded(const Calls& calls) {
    if (setjmp(jump_) != 0) throw Error(ErrorKind::file, describe_error());
    calls();
  }

  std::string describe_error() {
    if (jpeg_.input_scan_number > kMostScans)
      return fmt::format("a JPEG has more than the limit of {} scans", kMostScans);
    if (errors_.msg_code == JWRN_JPEG_EOF) return "damaged JPEG: the file ends too soon";
    std::array<char, JMSG_LENGTH_MAX> cause{};
    errors_.format_message(reinterpret_cast<j_common_ptr>(&jpeg_), cause.data());
    switch (errors_.msg_code) {
      case JERR_OUT_OF_MEMORY:
      case JERR_IMAGE_TOO_BIG:
        return fmt::format("oversized JPEG: {}", cause.data());
      case JERR_BAD_PRECISION:
      case JERR_SOF_UNSUPPORTED:
      case JERR_CONVERSION_NOTIMPL:
      case JERR_FRACT_SAMPLE_NOTIMPL:
        return fmt::format("unsupported JPEG: {}", cause.data());
      default:
        return fmt::format("damaged JPEG: {}", cause.data());
    }
  }

  static JpegDecoder& of(j_common_ptr jpeg) {
    return *static_cast<JpegDecoder*>(jpeg->client_data);
  }

  [[noreturn]] static void on_error(j_common_ptr jpeg) { std::longjmp(of(jpeg).jump_, 1); }

  /// libjpeg only warns of damage, and then makes up the pixels that it lacks.
  static void on_message(j_common_ptr jpeg, int level) {
    const int code = jpeg->err->msg_code;
    const bool is_padding =
        code == JWRN_EXTRANEOUS_DATA &&
        (of(jpeg).jpeg_.input_scan_number == 0 || jpeg->err->msg_parm.i[0] <= kMostPadding);
    const bool is_harmless = is_padding || code == JWRN_JFIF_MAJOR || code == JWRN_ADOBE_XFORM ||
                             code == JWRN_NOT_SEQUENTIAL || code == JWRN_BOGUS_ICC;
    if (level < 0 && !is_harmless) on_error(jpeg);
  }

  static void on_progress(j_common_ptr jpeg) {
    if (of(jpeg).jpeg_.input_scan_number > kMostScans) on_error(jpeg);
  }

  jpeg_decompress_struct jpeg_{};
  jpeg_error_mgr errors_{};
  jpeg_progress_mgr progress_{.progress_monitor = on_progress};
  std::jmp_buf jump_{};
};

}  // namespace

bool is_jpeg(FileBytes file) {
  return file.size() >= 2 && file[0] == std::byte{0xFF} && file[1] == std::byte{0xD8};
}

Size measure_jpeg(FileBytes file) {
  return JpegDecoder().measure(file);
}

Image decode_jpeg(FileBytes file) {
  return JpegDecoder().decode(file, false);
}

IccProfile profile_of_jpeg(FileBytes file) {
  return JpegDecoder().read_profile(file);
}

std::optional<Image> decode_jpeg_inks(FileBytes file) {
  if (!JpegDecoder().has_inks(file)) return {};
  return JpegDecoder().decode(file, true);
}

std::optional<JpegFile> portable_jpeg(FileBytes file, Profile profile) {
  return is_jpeg(file) ? JpegDecoder().describe(file, profile) : std::nullopt;
}

}  // namespace trapeze
