#pragma once

#include <trapeze/api.h>
#include <trapeze/image.h>

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

namespace trapeze {

/// The argb32 pixels of a PNG, JPEG, GIF, WebP, AVIF or BMP file. Samples are taken as they are,
/// with no gamma or colour profile, and 16 bits round to 8. A JPEG or an AVIF is turned upright. A
/// damaged or oversized file throws an `Error` that names the cause.
TRAPEZE_API Image decode_image(std::span<const std::byte> file);

/// What becomes of the ICC profile in an image file.
enum class Profile : std::uint8_t {
  ignored,
  applied,  ///< The colours are converted to sRGB, unless the profile is damaged.
};

/// The same with that choice.
TRAPEZE_API Image decode_image(std::span<const std::byte> file, Profile profile);

/// The same, from a path, with the profile ignored. An `Error` names the path too.
TRAPEZE_API Image read_image(const std::filesystem::path& path);

/// The size that `decode_image` would give, from the header alone.
TRAPEZE_API Size measure_image(std::span<const std::byte> file);

/// What a PNG file keeps of each pixel.
enum class Tones : std::uint8_t {
  color,    ///< Everything.
  gray,     ///< Eight bits of luma, as it looks on white paper.
  one_bit,  ///< That grey, dithered to black and white.
};

/// A PNG file. In colour it has straight alpha, from which `decode_image` restores every pixel.
/// Formats with only alpha are black, and a16 keeps its 16 bits.
TRAPEZE_API std::vector<std::byte> encode_png(const Image& image, Tones tones = Tones::color);

/// Saves that file. After any failure, a file that was at `path` is still whole. Symbolic links and
/// permissions stay, and a device or a pipe is written directly.
TRAPEZE_API void write_png(const Image& image, const std::filesystem::path& path,
                           Tones tones = Tones::color);

}  // namespace trapeze
