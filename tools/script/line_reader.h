#pragma once

#include <cstdint>
#include <optional>
#include <streambuf>
#include <string>

namespace trapeze::script {

/// Splits UTF-8 or UTF-16 text into lines of UTF-8. It never waits for input past a line's end.
class LineReader {
 public:
  explicit LineReader(std::streambuf& input) : input_(input) {}

  /// The next line, without its LF, CRLF or CR. Nothing at the end.
  std::optional<std::string> next();
  /// Of the line that was last asked for, from 1.
  std::size_t number() const { return number_; }

 private:
  enum class Encoding : std::uint8_t { unknown, utf8, utf16_little, utf16_big };

  /// A byte of UTF-8 or a unit of UTF-16; negative at the end.
  int next_unit();
  void append_utf16(int unit, std::string& line);

  std::streambuf& input_;
  Encoding encoding_ = Encoding::unknown;
  bool after_return_ = false;
  std::size_t number_ = 0;
};

}  // namespace trapeze::script
