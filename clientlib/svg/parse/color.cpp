#include "color.h"

#include "color_mix.h"
#include "css.h"
#include "values.h"

#include <trapeze/error.h>
#include <trapeze/svg.h>

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace trapeze {
namespace svg {
namespace {

// Colour functions inside one another, which bounds the recursion.
constexpr int kDeepestColor = 16;
// The bytes of a colour that uses `currentColor`, and so is read again at each use.
constexpr std::size_t kLongestPending = 512;
// Far outside any gamut, and far from overflow.
constexpr double kLargestCoordinate = 1e6;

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
  if (take_keyword(scanner, "none")) return 0;
  const auto number = read_number(scanner);
  const auto fraction = number ? *number / whole : read_share(scanner, 1);
  return fraction ? std::optional(std::clamp(*fraction, 0.0, 1.0)) : std::nullopt;
}

// The arguments of `rgb()` or `hsl()`, which may have commas.
std::optional<Color> read_srgb(Scanner& scanner, bool is_hsl) {
  const std::string_view start = scanner.rest();
  const double whole = is_hsl ? 100 : 255;
  const auto first = !is_hsl                         ? read_component(scanner, whole)
                     : take_keyword(scanner, "none") ? 0.0
                                                     : read_angle(scanner);
  const bool commas = scanner.take(',');
  const auto second = read_component(scanner, whole);
  if (scanner.take(',') != commas) return {};
  const auto third = read_component(scanner, whole);
  // With commas, red, green and blue are all numbers or all percentages.
  const auto percentages = std::count(start.data(), scanner.rest().data(), '%');
  if (commas && !is_hsl && percentages != 0 && percentages < 3) return {};
  const auto alpha = scanner.take(commas ? ',' : '/') ? read_component(scanner, 1) : 1.0;
  if (!first || !second || !third || !alpha) return {};

  const auto [red, green, blue] =
      is_hsl ? hsl_to_srgb(*first, *second, *third) : Coordinates{*first, *second, *third};
  return Color{to_channel(red), to_channel(green), to_channel(blue)}.faded(*alpha);
}

const CssSpace* read_space(Scanner& scanner) {
  if (scanner.at_end()) return nullptr;
  const std::string_view rest = scanner.rest();
  const std::string_view name = rest.substr(0, rest.find_first_of(", \t\r\n\f"));
  scanner = Scanner(rest.substr(name.size()));
  return find_color_space(lowered(name));
}

// Whether `color()` names the space. The others have functions of their own.
bool is_predefined(const CssSpace& space) {
  return space.wholes == Coordinates{1, 1, 1};
}

std::optional<SpaceColor> read_coordinates(Scanner& scanner, const CssSpace& space) {
  SpaceColor color{&space};
  for (int i = 0; i < 3; ++i) {
    if (take_keyword(scanner, "none")) continue;
    const double whole = space.wholes[i];
    const auto value = whole == 0 ? read_angle(scanner) : read_share(scanner, whole);
    if (!value) return {};
    const bool is_lightness = i == 0 && whole != 0 && !is_predefined(space);
    const bool is_amount = whole != 0 && space.is_grey != nullptr;
    color.coordinates[i] = std::clamp(*value, is_lightness || is_amount ? 0 : -kLargestCoordinate,
                                      is_lightness ? whole : kLargestCoordinate);
  }
  const auto alpha = scanner.take('/') ? read_component(scanner, 1) : 1.0;
  if (!alpha) return {};
  color.alpha = *alpha;
  return color;
}

/// The arguments of a relative colour, with the numbers of `origin` for the names of its channels.
std::string with_channels(std::string_view text, const SpaceColor& origin, double scale) {
  const std::string_view space = origin.space->name;
  const std::string_view names = space.starts_with("xyz")       ? "xyz"
                                 : is_predefined(*origin.space) ? "rgb"
                                                                : space.substr(space.size() - 3);
  std::string result;
  while (!text.empty()) {
    constexpr std::string_view kSeparators = " \t\r\n\f(),*/";
    const std::size_t end =
        kSeparators.find(text[0]) != text.npos ? 1 : text.find_first_of(kSeparators);
    const std::string word = lowered(text.substr(0, end));
    text.remove_prefix(word.size());
    const std::size_t channel = word.size() == 1 ? names.find(word) : names.npos;
    result += word == "alpha" ? fmt::format("{}", origin.alpha)
              : channel != names.npos
                  ? fmt::format("{}", origin.coordinates[channel].value_or(0) * scale)
                  : word;
  }
  return result;
}

class ColorReader {
 public:
  explicit ColorReader(Color current = {}) : current_(current) {}

  bool used_current() const { return used_current_; }

  std::optional<SpaceColor> read(Scanner& scanner, int depth = 0) {
    if (scanner.take('#')) return precise(read_hex(scanner));
    const std::string_view name = scanner.word();
    if (is_keyword(name, "currentColor")) {
      used_current_ = true;
      return SpaceColor::of(current_);
    }
    if (!scanner.take('(')) return precise(named_color(name));
    if (depth == kDeepestColor) return {};
    const auto color = read_arguments(lowered(name), scanner, depth + 1);
    return scanner.take(')') ? color : std::nullopt;
  }

 private:
  static std::optional<SpaceColor> precise(std::optional<Color> color) {
    return color ? std::optional(SpaceColor::of(*color)) : std::nullopt;
  }

  std::optional<SpaceColor> read_arguments(std::string_view name, Scanner& scanner, int depth) {
    if (name == "color-mix") return read_mixture(scanner, depth);
    if (name == "light-dark") {
      const auto light = read(scanner, depth);
      std::string_view rest = scanner.rest();
      if (!take_until(rest, ")").starts_with(',')) return {};
      scanner = Scanner(rest);
      return light;
    }
    const bool is_relative = take_keyword(scanner, "from");
    const auto origin = is_relative ? read(scanner, depth) : std::nullopt;
    const bool is_rgb = name == "rgb" || name == "rgba";
    const bool is_hsl = name == "hsl" || name == "hsla";
    const CssSpace* space = name == "color" ? read_space(scanner)
                                            : find_color_space(is_rgb   ? "srgb"
                                                               : is_hsl ? "hsl"
                                                                        : name);
    if (space == nullptr || is_predefined(*space) != (is_rgb || name == "color")) return {};
    const auto read_channels = [&](Scanner& channels) {
      return is_rgb || is_hsl ? precise(read_srgb(channels, is_hsl))
                              : read_coordinates(channels, *space);
    };
    if (!is_relative) return read_channels(scanner);
    if (!origin) return {};

    std::string_view rest = scanner.rest();
    std::string written(take_until(rest, "/)"));
    written += rest.starts_with('/') ? take_until(rest, ")") : "/alpha";
    scanner = Scanner(rest);
    return read_all(with_channels(written, origin->in(*space), is_rgb ? 255 : 1), read_channels);
  }

  std::optional<SpaceColor> read_mixture(Scanner& scanner, int depth) {
    const bool names_space = take_keyword(scanner, "in");
    const CssSpace* space = names_space ? read_space(scanner) : find_color_space("oklab");
    if (space == nullptr) return {};
    using enum HueArc;
    const auto arc = read_keyword<HueArc>(scanner, {{"shorter", shorter},
                                                    {"longer", longer},
                                                    {"increasing", increasing},
                                                    {"decreasing", decreasing}});
    if (arc && (space->is_grey == nullptr || !take_keyword(scanner, "hue"))) return {};

    std::array<SpaceColor, 2> colors;
    std::array<std::optional<double>, 2> shares;
    for (int i = 0; i < 2; ++i) {
      if ((i > 0 || names_space) && !scanner.take(',')) return {};
      auto share = read_quantity(scanner);
      const auto color = read(scanner, depth);
      if (!share) share = read_quantity(scanner);
      if (!color || (share && !share->is_percentage())) return {};
      colors[i] = color->in(*space);
      if (share) shares[i] = share->amount.value / 100;
    }
    const double first = shares[0].value_or(1 - shares[1].value_or(0.5));
    const double second = shares[1].value_or(1 - first);
    const double both = first + second;
    if (std::min(first, second) < 0 || std::max(first, second) > 1 || both == 0) return {};
    SpaceColor mixture = mix(colors[0], colors[1], second / both, arc.value_or(shorter));
    mixture.alpha *= std::min(both, 1.0);
    return mixture;
  }

  Color current_;
  bool used_current_ = false;
};

}  // namespace

Color ColorValue::resolve(Color current) const {
  if (pending.empty()) return color;
  Scanner scanner(pending);
  const auto value = ColorReader(current).read(scanner);
  return value ? value->rounded() : color;
}

std::optional<Color> read_color(Scanner& scanner) {
  ColorReader reader;
  const auto color = reader.read(scanner);
  return color && !reader.used_current() ? std::optional(color->rounded()) : std::nullopt;
}

std::optional<ColorValue> read_color_value(Scanner& scanner) {
  std::string_view text = scanner.rest();
  ColorReader reader;
  const auto color = reader.read(scanner);
  text = trimmed(text.substr(0, text.size() - scanner.rest().size()));
  if (!color || (reader.used_current() && text.size() > kLongestPending)) return {};
  // The sRGB colour stands in for one from a profile.
  if (take_keyword(scanner, "icc-color")) scanner = Scanner("");
  return ColorValue{color->rounded(), reader.used_current() ? text : ""};
}

}  // namespace svg

Color parse_color(std::string_view text) {
  if (const auto color = svg::read_all(text, svg::read_color)) return *color;
  throw Error(fmt::format(
      "'{:.60}' is not a CSS colour, such as teal, #08f, #0088ff80 or rgb(0 136 255 / 50%)", text));
}

}  // namespace trapeze
