#include "arguments.h"

#include <trapeze/error.h>
#include <trapeze/limits.h>
#include <trapeze/svg.h>
#include <values/characters.h>

#include <fmt/format.h>

#include <charconv>
#include <cmath>

namespace trapeze::script {
namespace {

constexpr std::string_view kBlanks = " \t\f\v";

std::string_view hint_for(std::string_view word) {
  const bool is_numeric = word.find_first_not_of("0123456789+-.,eE") == word.npos;
  if (!is_numeric || word.find(',') == word.npos) return "";
  return "; a decimal comma is ambiguous: write 1.5 for a fraction, and spaces between numbers";
}

// Takes a word from the start of `line`.
std::string take_word(std::string_view& line) {
  std::string word;
  char quote = 0;
  std::size_t at = 0;
  for (; at < line.size() && (quote != 0 || kBlanks.find(line[at]) == kBlanks.npos); ++at) {
    const char c = line[at];
    const char next = at + 1 < line.size() ? line[at + 1] : '\0';
    if (c == '\\' && (quote == 0 || (quote == '"' && (next == '"' || next == '\\')))) {
      if (next == '\0') throw Error("the line ends in a backslash; a command takes one line");
      word += line[++at];
    } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
      quote = quote == 0 ? c : '\0';
    } else {
      word += c;
    }
  }
  if (quote != 0) throw Error(fmt::format("the quote {} is never closed", quote));
  line.remove_prefix(at);
  return word;
}

}  // namespace

std::vector<std::string> split_words(std::string_view line) {
  std::vector<std::string> words;
  for (std::size_t start = 0; (start = line.find_first_not_of(kBlanks)) != line.npos;) {
    line.remove_prefix(start);
    if (words.empty() && line.starts_with('#')) break;
    words.push_back(take_word(line));
  }
  return words;
}

std::string_view Arguments::comma_hint() const {
  for (const std::string& word : rest_) {
    if (const std::string_view hint = hint_for(word); !hint.empty()) return hint;
  }
  return "";
}

const std::string& Arguments::word() {
  if (empty()) throw Error("an argument is missing");
  return std::exchange(rest_, rest_.subspan(1)).front();
}

std::string Arguments::keyword() {
  return in_lower_case(word());
}

double Arguments::number() {
  const std::string_view given = word();
  const std::string_view digits = given.substr(given.starts_with('+') && !given.starts_with("+-"));
  double value = 0;
  const auto [stop, error] = std::from_chars(digits.begin(), digits.end(), value);
  if (error == std::errc::result_out_of_range) {
    throw Error(fmt::format("the number '{:.60}' is out of range", given));
  }
  if (error != std::errc{} || stop != digits.end() || !std::isfinite(value)) {
    throw Error(fmt::format("'{:.60}' is not a finite number{}", given, hint_for(given)));
  }
  return value;
}

double Arguments::number(double least, double most) {
  const double value = number();
  if (value >= least && value <= most) return value;
  throw Error(fmt::format("{} is out of the range from {} to {}", value, least, most));
}

int Arguments::integer() {
  const double value = number(-limits::kOffset, limits::kOffset);
  if (value != std::floor(value)) throw Error(fmt::format("{} is not a whole number", value));
  return static_cast<int>(value);
}

Color Arguments::color() {
  std::string written = word();
  if (written.find('(') != written.npos) {
    while (!empty() && !written.ends_with(')')) written.append(" ").append(word());
  }
  return parse_color(written);
}

std::string Arguments::text() {
  std::string all = word();
  while (!empty()) all.append(" ").append(word());
  return all;
}

Path Arguments::path() {
  return parse_path(text());
}

std::optional<Arguments> Arguments::trailing(std::string_view name, std::size_t count) {
  if (size() < count) return std::nullopt;
  Arguments option(rest_.last(count));
  if (option.keyword() != name) return std::nullopt;
  rest_ = rest_.first(size() - count);
  return option;
}

FillRule Arguments::trailing_rule() {
  if (trailing("evenodd")) return FillRule::evenodd;
  trailing("nonzero");
  return FillRule::nonzero;
}

void Arguments::reject(std::string_view given, std::span<const std::string_view> names) {
  throw Error(fmt::format("'{:.60}' is not one of: {}", given, fmt::join(names, ", ")));
}

}  // namespace trapeze::script
