#include "url.h"

#include "scanner.h"

#include <trapeze/error.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>

namespace trapeze::svg {
namespace {

constexpr std::int8_t kFiller = -1;
constexpr std::int8_t kNotBase64 = -2;

constexpr auto kBase64Digits = [] {
  constexpr std::string_view kLetters =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<std::int8_t, 256> digits{};
  digits.fill(kNotBase64);
  for (std::int8_t digit = 0; const char letter : kLetters) digits[letter] = digit++;
  for (const char letter : kSpaces) digits[letter] = kFiller;
  digits['='] = kFiller;
  return digits;
}();

std::string decode_base64(std::string_view text) {
  std::string bytes;
  bytes.reserve(text.size() / 4 * 3 + 2);
  unsigned bits = 0;
  int count = 0;
  for (const char letter : text) {
    const std::int8_t digit = kBase64Digits[static_cast<unsigned char>(letter)];
    if (digit == kFiller) continue;
    if (digit == kNotBase64) throw Error("its data is not base64");
    bits = bits << 6 | digit;
    count += 6;
    if (count < 8) continue;
    count -= 8;
    bytes += static_cast<char>(bits >> count);
  }
  return bytes;
}

}  // namespace

std::string unescape(std::string_view text) {
  std::string bytes;
  for (std::size_t at = 0; (at = text.find('%')) != text.npos;) {
    const std::string_view digits = text.substr(at + 1, 2);
    unsigned value = 0;
    const bool is_escape =
        digits.size() == 2 &&
        std::from_chars(digits.begin(), digits.end(), value, 16).ptr == digits.end();
    bytes.append(text.substr(0, at)) += is_escape ? static_cast<char>(value) : '%';
    text.remove_prefix(at + (is_escape ? 3 : 1));
  }
  return bytes.append(text);
}

std::string under_base(std::string_view url, const std::string& base) {
  const bool is_relative = !url.starts_with('/') && url.find(':') == url.npos;
  return (is_relative ? base : "") + std::string(url);
}

std::optional<std::string> read_data_url(std::string_view url) {
  const std::size_t comma = url.find(',');
  const std::string header = lowered(trimmed(url.substr(0, comma)));
  if (comma == url.npos || !header.starts_with("data:")) return std::nullopt;
  std::string bytes = unescape(url.substr(comma + 1));
  return header.ends_with("base64") ? decode_base64(bytes) : bytes;
}

std::optional<std::filesystem::path> local_path(std::string_view url) {
  std::string path = unescape(trimmed(url.substr(0, url.find_first_of("?#"))));
  std::ranges::replace(path, '\\', '/');
  if (is_keyword(std::string_view(path).substr(0, 5), "file:")) {
    path.erase(0, 5);
    if (path.starts_with("///")) path.erase(0, 2);
    if (path.starts_with("//localhost/")) path.erase(0, 11);
  }
  if (path.starts_with("//") || path.find("://") != path.npos) return std::nullopt;
  // The system would end the name there.
  std::ranges::replace(path, '\0', '?');
  return path;
}

}  // namespace trapeze::svg
