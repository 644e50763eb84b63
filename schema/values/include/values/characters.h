#pragma once

#include <array>
#include <bit>
#include <optional>
#include <string>
#include <string_view>

namespace trapeze {

/// A character of UTF-8 text.
struct Utf8Character {
  char32_t code;
  std::size_t bytes;
};

/// The one that `text` starts with, or nothing if that is malformed. The text is not empty.
inline std::optional<Utf8Character> first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
  if (bytes == 0) return Utf8Character{lead, 1};
  if (bytes == 1 || bytes > 4 || bytes > text.size()) return std::nullopt;

  char32_t code = lead & (0x7F >> bytes);
  for (const char byte : text.substr(1, bytes - 1)) {
    if ((byte & 0xC0) != 0x80) return std::nullopt;
    code = code << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 5> kLeastForLength{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < kLeastForLength[bytes] || code > 0x10FFFF || surrogate) return std::nullopt;
  return Utf8Character{code, bytes};
}

/// With A to Z in lower case, whatever the locale.
inline std::string in_lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

}  // namespace trapeze
