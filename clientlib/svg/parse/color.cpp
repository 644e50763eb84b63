#include "color.h"

#include "css.h"
#include "values.h"

#include <trapeze/error.h>
#include <trapeze/svg.h>

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace trapeze {
namespace svg {
namespace {

std::optional<Color> read_hex(Scanner& scanner) {
  const std::string_view text = scanner.rest();
  std::uint32_t bits = 0;
  const auto digits = static_cast<int>(
      std::from_chars(text.data(), text.data() + text.size(), bits, 16).ptr - text.data());
  if (digits != 3 && digits != 4 && digits != 6 && digits != 8) return {};
  scanner = Scanner(text.substr(digits));

  const int width = digits < 6 ? 4 : 8;
  const auto channel = [&](int index) -> std::uint8_t {
    const int shift = digits * 4 - (index + 1) * width;
    if (shift < 0) return 255;
    return static_cast<std::uint8_t>(width == 4 ? (bits >> shift & 0xF) * 0x11 : bits >> shift);
  };
  return Color{channel(0), channel(1), channel(2), channel(3)};
}

// A fraction of 1, from a percentage or from a number out of `whole`.
std::optional<double> read_component(Scanner& scanner, double whole) {
  const auto value = scanner.number();
  const std::string_view unit = scanner.unit();
  if (!value || (!unit.empty() && unit != "%")) return {};
  return std::clamp(*value / (unit.empty() ? whole : 100), 0.0, 1.0);
}

Color from_hsl(double degrees, double saturation, double lightness) {
  const double amplitude = saturation * std::min(lightness, 1 - lightness);
  // Each channel is the same trapezoidal wave around the twelve hours of the colour wheel.
  const auto channel = [&](double phase) {
    const double hour = std::fmod(std::fmod(degrees, 360) / 30 + 12 + phase, 12);
    return to_channel(lightness - amplitude * std::clamp(std::min(hour - 3, 9 - hour), -1.0, 1.0));
  };
  return {channel(0), channel(8), channel(4)};
}

std::optional<Color> read_function(std::string_view name, Scanner& scanner) {
  if (is_keyword(name, "light-dark")) {
    if (Scanner next = scanner; is_keyword(next.word(), name)) return {};
    const auto light = read_color(scanner);
    std::string_view rest = scanner.rest();
    if (!take_until(rest, ")").starts_with(',') || !take(rest, ")")) return {};
    scanner = Scanner(rest);
    return light;
  }
  const bool is_hsl = is_keyword(name, "hsl") || is_keyword(name, "hsla");
  if (!is_hsl && !is_keyword(name, "rgb") && !is_keyword(name, "rgba")) return {};

  const std::string_view start = scanner.rest();
  const double whole = is_hsl ? 100 : 255;
  const auto first = is_hsl ? read_angle(scanner) : read_component(scanner, whole);
  const bool commas = scanner.take(',');
  const auto second = read_component(scanner, whole);
  if (scanner.take(',') != commas) return {};
  const auto third = read_component(scanner, whole);
  // With commas, red, green and blue are all numbers or all percentages.
  const auto percentages = std::count(start.data(), scanner.rest().data(), '%');
  if (commas && !is_hsl && percentages % 3 != 0) return {};
  const auto alpha = scanner.take(commas ? ',' : '/') ? read_component(scanner, 1) : 1.0;
  if (!first || !second || !third || !alpha || !scanner.take(')')) return {};

  const Color opaque = is_hsl ? from_hsl(*first, *second, *third)
                              : Color{to_channel(*first), to_channel(*second), to_channel(*third)};
  return opaque.faded(*alpha);
}

}  // namespace

std::optional<Color> read_color(Scanner& scanner) {
  if (scanner.take('#')) return read_hex(scanner);
  const std::string_view name = scanner.word();
  return scanner.take('(') ? read_function(name, scanner) : named_color(name);
}

std::optional<ColorValue> read_color_value(Scanner& scanner) {
  if (take_keyword(scanner, "currentColor")) return ColorValue{.is_current = true};
  const auto color = read_color(scanner);
  if (!color) return {};
  // The sRGB colour stands in for one from a profile.
  if (take_keyword(scanner, "icc-color")) scanner = Scanner("");
  return ColorValue{*color};
}

}  // namespace svg

Color parse_color(std::string_view text) {
  if (const auto color = svg::read_all(text, svg::read_color)) return *color;
  throw Error(fmt::format(
      "'{:.60}' is not a CSS colour, such as teal, #08f, #0088ff80 or rgb(0 136 255 / 50%)", text));
}

}  // namespace trapeze
