#include "layout.h"

#include <array>
#include <cmath>

namespace trapeze::svg::html {
namespace {

std::string in_letters(int number) {
  std::string letters;
  for (; number > 0; number = (number - 1) / 26)
    letters.insert(letters.begin(), static_cast<char>('A' + (number - 1) % 26));
  return letters;
}

std::string in_roman(int number) {
  constexpr auto kNumerals = std::to_array<std::pair<int, std::string_view>>({{1000, "M"},
                                                                              {900, "CM"},
                                                                              {500, "D"},
                                                                              {400, "CD"},
                                                                              {100, "C"},
                                                                              {90, "XC"},
                                                                              {50, "L"},
                                                                              {40, "XL"},
                                                                              {10, "X"},
                                                                              {9, "IX"},
                                                                              {5, "V"},
                                                                              {4, "IV"},
                                                                              {1, "I"}});
  std::string letters;
  for (const auto& [value, numeral] : kNumerals) {
    for (; number >= value; number -= value) letters += numeral;
  }
  return letters;
}

std::string label_of(ListMarker marker, int number) {
  using enum ListMarker;
  constexpr int kLargestRoman = 3999;
  if (marker == decimal || number < 1 || number > kLargestRoman) return std::to_string(number);
  const std::string capitals =
      marker == lower_alpha || marker == upper_alpha ? in_letters(number) : in_roman(number);
  return marker == lower_alpha || marker == lower_roman ? lowered(capitals) : capitals;
}

}  // namespace

std::optional<Fragment> list_marker(const Part& item, Point start) {
  const ListMarker marker = item.style.list_marker;
  if (marker == ListMarker::none) return {};
  if (marker >= ListMarker::decimal) {
    const Text label(label_of(marker, item.ordinal) + ". ", item.font, item.options);
    return Fragment{Fragment::Kind::text, &item, {start.x - label.advance(), start.y, 0, 0}, label};
  }
  // A bullet is a shape and no glyph, with the size and the place that browsers give it.
  constexpr double kGap = 7;
  const double ascent = std::round(item.font.metrics().ascent);
  const double reach = std::floor(ascent * 2 / 3);
  const double side = std::floor((reach + 1) / 2);
  return Fragment{
      Fragment::Kind::bullet,
      &item,
      {start.x - reach - kGap, start.y - ascent + std::floor(1.5 * (ascent - reach)), side, side}};
}

}  // namespace trapeze::svg::html
