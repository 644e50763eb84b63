#include "data_url.h"

#include "scanner.h"

#include <trapeze/error.h>

#include <charconv>

namespace trapeze::svg {
namespace {

std::vector<std::byte> unescape(std::string_view text) {
  std::vector<std::byte> bytes;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view digits = text.substr(at + 1, 2);
    unsigned value = 0;
    const bool is_escape =
        text[at] == '%' && digits.size() == 2 &&
        std::from_chars(digits.begin(), digits.end(), value, 16).ptr == digits.end();
    bytes.push_back(is_escape ? static_cast<std::byte>(value) : static_cast<std::byte>(text[at]));
    if (is_escape) at += 2;
  }
  return bytes;
}

std::vector<std::byte> decode_base64(const std::vector<std::byte>& text) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  constexpr std::string_view kFillers = "= \t\r\n\f";
  std::vector<std::byte> bytes;
  std::size_t bits = 0;
  int count = 0;
  for (const std::byte letter : text) {
    const std::size_t digit = kDigits.find(static_cast<char>(letter));
    if (digit == kDigits.npos) {
      if (kFillers.find(static_cast<char>(letter)) != kFillers.npos) continue;
      throw Error("its data is not base64");
    }
    bits = bits << 6 | digit;
    count += 6;
    if (count < 8) continue;
    count -= 8;
    bytes.push_back(static_cast<std::byte>(bits >> count & 0xFF));
  }
  return bytes;
}

}  // namespace

std::optional<std::vector<std::byte>> read_data_url(std::string_view url) {
  const std::size_t comma = url.find(',');
  const std::string header = lowered(trimmed(url.substr(0, comma)));
  if (comma == url.npos || !header.starts_with("data:")) return std::nullopt;
  const std::vector<std::byte> bytes = unescape(url.substr(comma + 1));
  return header.ends_with("base64") ? decode_base64(bytes) : bytes;
}

}  // namespace trapeze::svg
