#include "encoding.h"

#include "scanner.h"

#include <trapeze/error.h>

#include <fmt/core.h>
#include <iconv.h>
#include <values/owned.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

namespace trapeze::svg {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr const char* kWestern = "WINDOWS-1252";

// A byte-order mark, or else the zeros around the first letter, which is ASCII.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 4) return nullptr;
  if (bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == 0) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == 0) return "UTF-16BE";
  return nullptr;
}

// Empty for none, and for any form of Unicode, which the bytes tell better.
std::string declared_encoding(std::string_view bytes) {
  bytes = trimmed(bytes.substr(0, 1024));
  if (!bytes.starts_with("<?xml")) return {};
  bytes = bytes.substr(0, bytes.find("?>"));
  const std::size_t open = bytes.find_first_of("'\"", bytes.find("encoding"));
  if (open == bytes.npos) return {};
  const std::string_view rest = bytes.substr(open + 1);
  const std::string_view name = rest.substr(0, rest.find(bytes[open]));
  const std::string lower = lowered(name);
  if (lower.starts_with("utf") || lower == "unicode" || lower.ends_with("ascii")) return {};
  // As on the web: files that say Latin-1 have Windows' quotes and euro sign, and no C1 controls.
  return std::string(lower == "iso-8859-1" || lower == "latin1" ? kWestern : name);
}

std::size_t line_after(std::string_view text) {
  return std::ranges::count(text, '\n') + 1;
}

struct Converted {
  std::string text;  // Up to the first byte that is not valid.
  bool is_whole = true;
};

Converted convert(std::string_view bytes, const std::string& encoding, std::string_view name) {
  iconv_t handle = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1) {
    throw Error(ErrorKind::file, fmt::format("{}:1: unknown encoding '{:.60}'", name, encoding));
  }
  const Owned<void, iconv_close> converter(handle);

  Converted result;
  char* in = const_cast<char*>(bytes.data());
  for (std::size_t in_left = bytes.size(); in_left > 0 && result.is_whole;) {
    std::array<char, 1 << 16> buffer;
    char* out = buffer.data();
    std::size_t room = buffer.size();
    iconv(converter.get(), &in, &in_left, &out, &room);
    result.is_whole = in_left == 0 || errno == E2BIG;
    result.text.append(buffer.data(), out);
    if (!result.is_whole && encoding == kWestern) {
      // Five of its bytes have no letter, and stand for the controls of Latin-1.
      result.text += {'\xC2', *in++};
      --in_left;
      result.is_whole = true;
    }
  }
  return result;
}

}  // namespace

Decoded decode_xml(std::string bytes, std::string_view name) {
  Decoded result;
  const char* wide = wide_encoding(bytes);
  std::string encoding = wide != nullptr ? wide : declared_encoding(bytes);
  const auto is_ascii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
  if (encoding.empty() && !std::ranges::all_of(bytes, is_ascii)) {
    if (const Converted valid = convert(bytes, "UTF-8", name); !valid.is_whole) {
      result.guessed_at = line_after(valid.text);
      encoding = kWestern;
      if (bytes.starts_with(kByteOrderMark)) bytes.erase(0, kByteOrderMark.size());
    }
  }
  if (!encoding.empty()) {
    Converted converted = convert(bytes, encoding, name);
    if (!converted.is_whole) {
      throw Error(ErrorKind::file, fmt::format("{}:{}: the text is not valid {}", name,
                                               line_after(converted.text), encoding));
    }
    bytes = std::move(converted.text);
  }
  if (bytes.starts_with(kByteOrderMark)) bytes.erase(0, kByteOrderMark.size());
  result.text = std::move(bytes);
  return result;
}

}  // namespace trapeze::svg
