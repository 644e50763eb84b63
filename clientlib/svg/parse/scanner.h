#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace trapeze::svg {

/// White space as XML and CSS have it.
inline constexpr std::string_view kSpaces = " \t\r\n\f";

/// `text` without the white space around it.
std::string_view trimmed(std::string_view text);

/// `text` with its ASCII letters in lower case.
std::string lowered(std::string_view text);

/// Whether `text` is `keyword`, but for the case of ASCII letters.
bool is_keyword(std::string_view text, std::string_view keyword);

/// Whether `text` has a comma between two digits, and no point.
bool may_have_decimal_comma(std::string_view text);
/// What a message about such a text ends in.
inline constexpr std::string_view kDecimalCommaHint = "; if it has a decimal comma, write a point";

/// Reads the tokens of an attribute or a CSS value, whatever the locale. A read that fails takes
/// nothing but white space.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}

  /// Bytes taken so far.
  std::size_t offset() const { return at_; }
  std::string_view rest() const { return text_.substr(at_); }

  /// Each of these first skips white space.
  bool at_end();
  /// The next character, which stays; zero at the end.
  char peek();
  bool take(char wanted);
  /// A finite number.
  std::optional<double> number();
  /// A run of letters and hyphens, which may be empty.
  std::string_view word();

  /// The letters or the `%` right after a number.
  std::string_view unit();

 private:
  void skip_spaces();

  std::string_view text_;
  std::size_t at_ = 0;
};

/// What `read` takes from a scanner over `text`, provided that it leaves nothing.
template <typename Read>
auto read_all(std::string_view text, const Read& read) {
  Scanner scanner(text);
  auto value = read(scanner);
  if (!scanner.at_end()) value.reset();
  return value;
}

}  // namespace trapeze::svg
