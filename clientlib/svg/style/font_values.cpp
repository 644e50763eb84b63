#include "font_values.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace trapeze::svg {
namespace {

constexpr auto kStretches =
    std::to_array<std::pair<std::string_view, int>>({{"ultra-condensed", 50},
                                                     {"extra-condensed", 63},
                                                     {"condensed", 75},
                                                     {"semi-condensed", 87},
                                                     {"normal", 100},
                                                     {"semi-expanded", 113},
                                                     {"expanded", 125},
                                                     {"extra-expanded", 150},
                                                     {"ultra-expanded", 200}});

std::optional<int> read_named_stretch(Scanner& scanner) {
  for (const auto& [name, percent] : kStretches) {
    if (take_keyword(scanner, name)) return percent;
  }
  return {};
}

// Four letters or digits, in quotes.
std::optional<std::string_view> read_feature_tag(Scanner& scanner) {
  constexpr std::size_t kLength = 4;
  const char quote = scanner.peek();
  const std::string_view rest = scanner.rest();
  if ((quote != '"' && quote != '\'') || rest.find(quote, 1) != kLength + 1) return {};
  const std::string_view tag = rest.substr(1, kLength);
  if (lowered(tag).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789") != tag.npos) return {};
  scanner = Scanner(rest.substr(kLength + 2));
  return tag;
}

}  // namespace

std::optional<std::string_view> read_font_family(Scanner& scanner) {
  if (scanner.at_end()) return {};
  return std::exchange(scanner, Scanner("")).rest();
}

std::optional<Length> read_font_size(Scanner& scanner) {
  constexpr auto kEm = Length::Unit::em;
  const auto named = read_keyword<Length>(scanner, {{"xx-small", {9}},
                                                    {"x-small", {10}},
                                                    {"small", {13}},
                                                    {"medium", {16}},
                                                    {"large", {18}},
                                                    {"x-large", {24}},
                                                    {"xx-large", {32}},
                                                    {"xxx-large", {48}},
                                                    {"smaller", {1 / 1.2, kEm}},
                                                    {"larger", {1.2, kEm}}});
  return named ? named : read_size(scanner);
}

std::optional<double> read_font_size_adjust(Scanner& scanner) {
  if (take_keyword(scanner, "none")) return 0;
  const auto ratio = read_number(scanner);
  return ratio >= 0.0 ? ratio : std::nullopt;
}

std::optional<Slant> read_font_slant(Scanner& scanner) {
  using enum Slant;
  const auto slant =
      read_keyword<Slant>(scanner, {{"normal", upright}, {"italic", italic}, {"oblique", oblique}});
  if (Scanner after = scanner;
      slant == oblique && after.number() && is_keyword(after.unit(), "deg"))
    scanner = after;
  return slant;
}

std::optional<bool> read_font_variant(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"normal", false}, {"small-caps", true}});
}

std::optional<int> read_font_weight(Scanner& scanner, int inherited) {
  const int bolder = inherited < 350 ? 400 : inherited < 550 ? 700 : std::max(inherited, 900);
  const int lighter = inherited < 550 ? std::min(inherited, 100) : inherited < 750 ? 400 : 700;
  if (const auto named = read_keyword<int>(
          scanner, {{"normal", 400}, {"bold", 700}, {"bolder", bolder}, {"lighter", lighter}})) {
    return named;
  }
  Scanner after = scanner;
  const double weight = read_number(after).value_or(0);
  if (weight < 1 || weight > 1000) return {};
  scanner = after;
  return static_cast<int>(weight);
}

std::optional<int> read_font_stretch(Scanner& scanner, int inherited) {
  const int narrowest = kStretches.front().second;
  const int widest = kStretches.back().second;
  int narrower = narrowest;
  int wider = widest;
  for (const auto& [name, percent] : kStretches) {
    if (percent < inherited) narrower = percent;
    if (percent > inherited) wider = std::min(wider, percent);
  }
  if (const auto step = read_keyword<int>(scanner, {{"narrower", narrower}, {"wider", wider}}))
    return step;
  if (const auto named = read_named_stretch(scanner)) return named;
  const auto share = read_size(scanner);
  if (!share || share->unit != Length::Unit::percent) return {};
  return static_cast<int>(std::clamp<double>(share->value, narrowest, widest));
}

std::optional<std::vector<std::string>> read_font_features(Scanner& scanner) {
  constexpr std::size_t kMostFeatures = 64;
  constexpr double kLargestValue = 255;
  std::vector<std::string> features;
  if (scanner.at_end() || take_keyword(scanner, "normal")) return features;
  do {
    const auto tag = read_feature_tag(scanner);
    auto value = read_keyword<double>(scanner, {{"on", 1}, {"off", 0}});
    if (!value) value = scanner.number().value_or(1);
    if (!tag || *value < 0 || *value > kLargestValue || features.size() == kMostFeatures) return {};
    features.push_back(fmt::format("{}={}", *tag, static_cast<int>(*value)));
  } while (scanner.take(','));
  return features;
}

std::optional<std::map<std::string, double>> read_font_axes(Scanner& scanner) {
  constexpr std::size_t kMostAxes = 64;
  std::map<std::string, double> axes;
  if (scanner.at_end() || take_keyword(scanner, "normal")) return axes;
  do {
    const auto tag = read_feature_tag(scanner);
    const auto value = read_number(scanner);
    if (!tag || !value || axes.size() == kMostAxes) return {};
    axes[std::string(*tag)] = *value;
  } while (scanner.take(','));
  return axes;
}

std::optional<std::optional<LineHeight>> read_line_height(Scanner& scanner) {
  if (take_keyword(scanner, "normal")) return std::optional<LineHeight>();
  if (const auto factor = read_number(scanner)) {
    if (*factor < 0) return {};
    return LineHeight{{*factor, Length::Unit::em}, true};
  }
  if (const auto length = read_size(scanner)) return LineHeight{*length};
  return {};
}

std::optional<InheritedTextStyle> read_font(Scanner& scanner, const InheritedTextStyle& parent) {
  InheritedTextStyle font;
  const auto store = [](auto value, auto& member) {
    if (value) member = *value;
    return value.has_value();
  };
  while (take_keyword(scanner, "normal") || store(read_font_slant(scanner), font.font_slant) ||
         store(read_font_variant(scanner), font.small_caps) ||
         store(read_font_weight(scanner, parent.font_weight), font.font_weight) ||
         store(read_named_stretch(scanner), font.font_stretch)) {
  }
  if (!store(read_font_size(scanner), font.font_size)) return {};
  if (scanner.take('/') && !store(read_line_height(scanner), font.line_height)) return {};
  if (!store(read_font_family(scanner), font.font_family)) return {};
  return font;
}

}  // namespace trapeze::svg
