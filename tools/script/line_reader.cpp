#include "line_reader.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <string_view>
#include <utility>

namespace trapeze::script {
namespace {

constexpr std::size_t kLongestLine = std::size_t{1} << 26;
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

void append_utf8(int code, std::string& text) {
  const int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  const int length_bits = trailing == 0 ? 0 : 0xFF80 >> trailing;
  text += static_cast<char>(length_bits | code >> 6 * trailing);
  for (int i = trailing - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

}  // namespace

int LineReader::next_unit() {
  const int first = input_.sbumpc();
  if (first < 0) return first;
  if (encoding_ == Encoding::unknown) {
    // A script starts with a byte-order mark or with ASCII, which in UTF-16 is half zero.
    const int second = input_.sgetc();
    const bool little = (first == 0xFF && second == 0xFE) || second == 0;
    const bool big = (first == 0xFE && second == 0xFF) || first == 0;
    encoding_ = little ? Encoding::utf16_little : big ? Encoding::utf16_big : Encoding::utf8;
  }
  if (encoding_ == Encoding::utf8) return first;
  const int second = input_.sbumpc();
  if (second < 0) throw Error("the UTF-16 text ends inside a character");
  return encoding_ == Encoding::utf16_big ? first << 8 | second : second << 8 | first;
}

void LineReader::append_utf16(int unit, std::string& line) {
  if (unit < 0xD800 || unit > 0xDFFF) return append_utf8(unit, line);
  const int low = next_unit();
  if (unit > 0xDBFF || low < 0xDC00 || low > 0xDFFF) throw Error("the text is not valid UTF-16");
  append_utf8(0x10000 + ((unit & 0x3FF) << 10 | (low & 0x3FF)), line);
}

std::optional<std::string> LineReader::next() {
  ++number_;
  int unit = next_unit();
  if (std::exchange(after_return_, false) && unit == '\n') unit = next_unit();
  if (unit < 0) return std::nullopt;

  std::string line;
  for (; unit >= 0 && unit != '\n' && unit != '\r'; unit = next_unit()) {
    if (unit == 0) throw Error("a NUL character: this is not text in UTF-8 or UTF-16");
    if (line.size() >= kLongestLine) {
      throw Error(fmt::format("the line is longer than {} bytes", kLongestLine));
    }
    if (encoding_ == Encoding::utf8) {
      line += static_cast<char>(unit);
    } else {
      append_utf16(unit, line);
    }
  }
  after_return_ = unit == '\r';
  // Scripts that are joined with cat have one at each seam.
  if (line.starts_with(kByteOrderMark)) line.erase(0, kByteOrderMark.size());
  return line;
}

}  // namespace trapeze::script
