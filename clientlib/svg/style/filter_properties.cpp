// The properties of filters, and the grammar of the CSS filter functions.

#include "matrices.h"
#include "property.h"
#include "svg/limits/filters.h"
#include "svg/limits/text.h"

#include <array>

namespace trapeze::svg {
namespace {

using Function = std::optional<FilterValue> (*)(Scanner&);

// A function of a number or a percentage, which is 1 if left out.
template <ColorMatrix (*kMatrix)(double)>
std::optional<FilterValue> read_amount(Scanner& scanner) {
  if (scanner.peek() == ')') return kMatrix(1);
  const auto amount = read_share(scanner, 1);
  if (!amount || *amount < 0) return {};
  return kMatrix(std::min(*amount, limits::kFilterNumber));
}

ColorMatrix brightness(double amount) {
  return filters::levels(amount);
}
ColorMatrix contrast(double amount) {
  return filters::levels(amount, (1 - amount) / 2);
}
ColorMatrix grayscale(double amount) {
  return filters::saturate(1 - std::min(amount, 1.0));
}
ColorMatrix opacity(double amount) {
  return filters::fade(std::min(amount, 1.0));
}
ColorMatrix sepia(double amount) {
  return filters::sepia(std::min(amount, 1.0));
}
ColorMatrix invert(double amount) {
  amount = std::min(amount, 1.0);
  return filters::levels(1 - 2 * amount, amount);
}

std::optional<FilterValue> read_hue_rotate(Scanner& scanner) {
  if (scanner.peek() == ')') return filters::hue_rotate(0);
  // In CSS, only an angle of zero may go without a unit.
  Scanner ahead = scanner;
  if (ahead.number() != 0.0 && ahead.unit().empty()) return {};
  const auto degrees = read_angle(scanner);
  if (!degrees) return {};
  return filters::hue_rotate(*degrees);
}

// A percentage would have nothing to refer to.
std::optional<Length> read_distance(Scanner& scanner) {
  Scanner after = scanner;
  const auto length = read_length(after);
  if (!length || length->unit == Length::Unit::percent) return {};
  scanner = after;
  return length;
}

// Zero if it is left out.
std::optional<Length> read_deviation(Scanner& scanner) {
  Scanner ahead = scanner;
  return read_distance(ahead) ? read_size(scanner) : Length{};
}

std::optional<FilterValue> read_blur(Scanner& scanner) {
  const auto deviation = read_deviation(scanner);
  if (!deviation) return {};
  return BlurFunction{*deviation};
}

std::optional<FilterValue> read_drop_shadow(Scanner& scanner) {
  const auto take_color = [&] {
    Scanner after = scanner;
    const auto color = read_color_value(after);
    if (color) scanner = after;
    return color;
  };
  auto color = take_color();
  const auto x = read_distance(scanner);
  const auto y = read_distance(scanner);
  const auto deviation = read_deviation(scanner);
  if (!color) color = take_color();
  if (!x || !y || !deviation) return {};
  return ShadowFunction{color.value_or(ShadowFunction{}.color), *x, *y, *deviation};
}

std::optional<FilterValue> read_filter(Scanner& scanner) {
  if (const auto url = read_url(scanner)) return *url;
  const auto read = read_keyword<Function>(scanner, {{"blur", read_blur},
                                                     {"brightness", read_amount<brightness>},
                                                     {"contrast", read_amount<contrast>},
                                                     {"drop-shadow", read_drop_shadow},
                                                     {"grayscale", read_amount<grayscale>},
                                                     {"hue-rotate", read_hue_rotate},
                                                     {"invert", read_amount<invert>},
                                                     {"opacity", read_amount<opacity>},
                                                     {"saturate", read_amount<filters::saturate>},
                                                     {"sepia", read_amount<sepia>}});
  if (!read || !scanner.take('(')) return {};
  const auto function = (*read)(scanner);
  return scanner.take(')') ? function : std::nullopt;
}

std::optional<std::vector<FilterValue>> read_filters(Scanner& scanner) {
  std::vector<FilterValue> list;
  if (take_keyword(scanner, "none")) return list;
  do {
    const auto filter = read_filter(scanner);
    if (!filter) return {};
    // One too many is enough for the list to be refused, if it is ever used.
    if (list.size() <= limits::kFilterPrimitives) list.push_back(*filter);
  } while (!scanner.at_end());
  return list;
}

std::optional<ColorSpace> read_color_space(Scanner& scanner) {
  using enum ColorSpace;
  return read_keyword<ColorSpace>(scanner, {{"auto", srgb}, {"sRGB", srgb}, {"linearRGB", linear}});
}

// The rectangle that may follow is only a hint of how much to keep.
std::optional<bool> read_enable_background(Scanner& scanner) {
  const auto is_new = read_keyword<bool>(scanner, {{"accumulate", false}, {"new", true}});
  scanner = Scanner("");
  return is_new;
}

constexpr auto kFilterProperties = std::to_array<Property>({
    {"color-interpolation-filters", set<&Style::filter_space, read_color_space>},
    {"enable-background", set<&Style::starts_backdrop, read_enable_background>},
    {"filter", set<&Style::filters, read_filters>},
    {"flood-color", set<&Style::flood_color, read_color_value>},
    {"flood-opacity", set<&Style::flood_opacity, read_fraction>},
    {"lighting-color", set<&Style::lighting_color, read_color_value>},
});

}  // namespace

std::optional<std::vector<ShadowFunction>> read_shadows(Scanner& scanner) {
  std::vector<ShadowFunction> shadows;
  do {
    const auto shadow = read_drop_shadow(scanner);
    if (!shadow || shadows.size() == limits::kTextShadows) return {};
    shadows.push_back(std::get<ShadowFunction>(*shadow));
  } while (scanner.take(','));
  return shadows;
}

std::span<const Property> filter_properties() {
  return kFilterProperties;
}

}  // namespace trapeze::svg
