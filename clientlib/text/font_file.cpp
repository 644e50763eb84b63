#include "font_file.h"

#include <trapeze/error.h>

#include <fmt/core.h>
#include <freetype/tttables.h>
#include <woff2/decode.h>

#include <algorithm>
#include <array>
#include <string>

namespace trapeze::text {
namespace {

constexpr std::size_t kLargestDecodedFont = 64 << 20;

/// Zero beyond the end.
std::uint32_t word_at(std::span<const std::byte> bytes, std::size_t at) {
  std::uint32_t word = 0;
  for (std::size_t i = at; at + 4 <= bytes.size() && i < at + 4; ++i)
    word = word << 8 | std::to_integer<std::uint32_t>(bytes[i]);
  return word;
}

/// FreeType would pass over the tables that are missing, and draw blank glyphs.
bool is_cut_short(std::span<const std::byte> font) {
  constexpr std::size_t kDirectory = 12;
  constexpr std::size_t kRecord = 16;
  const std::size_t end = kDirectory + kRecord * (word_at(font, 4) >> 16);
  for (std::size_t at = kDirectory; at < end; at += kRecord) {
    if (std::size_t{word_at(font, at + 8)} + word_at(font, at + 12) > font.size()) return true;
  }
  return false;
}

/// FreeType rebuilds the font inside a WOFF file, and its table 0 is all of that. Empty if the file
/// is damaged.
std::string from_woff(std::span<const std::byte> woff) {
  const FontLibrary library = new_font_library();
  FT_Face face = nullptr;  // The library frees it.
  FT_ULong length = 0;
  if (FT_New_Memory_Face(library.get(), reinterpret_cast<const FT_Byte*>(woff.data()),
                         std::ssize(woff), 0, &face) != 0 ||
      FT_Load_Sfnt_Table(face, 0, 0, nullptr, &length) != 0) {
    return {};
  }
  std::string font(length, '\0');
  FT_Load_Sfnt_Table(face, 0, 0, reinterpret_cast<FT_Byte*>(font.data()), &length);
  return font;
}

/// The same for WOFF2, of which FreeType refuses files that compress unusually well or badly.
std::string from_woff2(std::span<const std::byte> woff) {
  std::string font;
  woff2::WOFF2StringOut out(&font);
  out.SetMaxSize(kLargestDecodedFont);
  const auto* data = reinterpret_cast<const std::uint8_t*>(woff.data());
  return woff2::ConvertWOFF2ToTTF(data, woff.size(), &out) ? font : "";
}

}  // namespace

FontLibrary new_font_library() {
  FT_Library library = nullptr;
  if (FT_Init_FreeType(&library) != 0) throw std::bad_alloc();
  return FontLibrary(library);
}

FontFile::FontFile(std::filesystem::path path) : path_(std::move(path)) {
  std::error_code error;
  if (!is_regular_file(path_, error)) refuse(error ? error.message() : "it is not a file");
  blob_.reset(hb_blob_create_from_file_or_fail(path_.c_str()), hb_blob_destroy);
  if (!blob_) refuse("it cannot be read");
}

FontFile::FontFile(std::span<const std::byte> bytes) {
  const auto check = [](std::size_t size) {
    if (size <= kLargestDecodedFont) return;
    throw Error(ErrorKind::quota,
                fmt::format("a font has more than the limit of {} MiB", kLargestDecodedFont >> 20));
  };
  constexpr auto kSignatures =
      std::to_array<hb_tag_t>({0x10000, HB_TAG('O', 'T', 'T', 'O'), HB_TAG('t', 'r', 'u', 'e'),
                               HB_TAG('t', 't', 'c', 'f')});
  const hb_tag_t signature = word_at(bytes, 0);
  std::string inner;
  if (signature == HB_TAG('w', 'O', 'F', 'F') || signature == HB_TAG('w', 'O', 'F', '2')) {
    constexpr std::size_t kDeclaredSize = 16;
    check(word_at(bytes, kDeclaredSize));
    inner = signature == HB_TAG('w', 'O', 'F', 'F') ? from_woff(bytes) : from_woff2(bytes);
    bytes = std::as_bytes(std::span(inner));
    if (inner.empty()) refuse("its WOFF data is damaged");
  } else if (std::ranges::count(kSignatures, signature) == 0) {
    refuse("it is not TrueType, OpenType, WOFF or WOFF2");
  } else if (signature != kSignatures.back() && is_cut_short(bytes)) {
    refuse("the file ends too soon");
  }
  check(bytes.size());
  blob_.reset(hb_blob_create(reinterpret_cast<const char*>(bytes.data()),
                             static_cast<unsigned>(bytes.size()), HB_MEMORY_MODE_DUPLICATE, nullptr,
                             nullptr),
              hb_blob_destroy);
}

std::span<const FT_Byte> FontFile::bytes() const {
  unsigned length = 0;
  const char* data = hb_blob_get_data(blob(), &length);
  return {reinterpret_cast<const FT_Byte*>(data), length};
}

void FontFile::refuse(std::string_view cause) const {
  throw Error(ErrorKind::file, fmt::format("cannot use the font {}: {}", name(), cause));
}

}  // namespace trapeze::text
