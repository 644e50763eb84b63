#include "scanner.h"

#include <algorithm>
#include <charconv>

namespace trapeze::svg {
namespace {

constexpr char lower(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

constexpr bool is_letter(char c) {
  return lower(c) >= 'a' && lower(c) <= 'z';
}

constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

constexpr bool is_space(char c) {
  return c == ' ' || c == '\t' || c == '\r' || c == '\n' || c == '\f';
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string lowered(std::string_view text) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), lower);
  return result;
}

bool is_keyword(std::string_view text, std::string_view keyword) {
  return std::ranges::equal(text, keyword, {}, lower, lower);
}

bool may_have_decimal_comma(std::string_view text) {
  if (text.find('.') != text.npos) return false;
  for (std::size_t at = 1; at + 1 < text.size(); ++at) {
    if (text[at] == ',' && is_digit(text[at - 1]) && is_digit(text[at + 1])) return true;
  }
  return false;
}

void Scanner::skip_spaces() {
  while (at_ < text_.size() && is_space(text_[at_])) ++at_;
}

bool Scanner::at_end() {
  skip_spaces();
  return at_ == text_.size();
}

char Scanner::peek() {
  return at_end() ? '\0' : text_[at_];
}

bool Scanner::take(char wanted) {
  if (at_end() || text_[at_] != wanted) return false;
  ++at_;
  return true;
}

std::optional<double> Scanner::number() {
  const char sign = peek();
  const std::string_view digits = rest().substr(sign == '+' || sign == '-' ? 1 : 0);
  // from_chars would also take "inf", "nan" and a second sign.
  if (digits.empty() || (digits[0] != '.' && !is_digit(digits[0]))) return {};
  double value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc{}) return {};
  at_ = end - text_.data();
  return sign == '-' ? -value : value;
}

std::string_view Scanner::word() {
  skip_spaces();
  const std::size_t start = at_;
  while (at_ < text_.size() && (is_letter(text_[at_]) || (at_ > start && text_[at_] == '-'))) ++at_;
  return text_.substr(start, at_ - start);
}

std::string_view Scanner::unit() {
  const std::size_t start = at_;
  if (rest().starts_with('%')) return text_.substr(at_++, 1);
  while (at_ < text_.size() && is_letter(text_[at_])) ++at_;
  return text_.substr(start, at_ - start);
}

}  // namespace trapeze::svg
