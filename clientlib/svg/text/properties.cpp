#include "../property.h"

#include <array>

namespace trapeze::svg {
namespace {

std::optional<Length> read_font_size(Scanner& scanner) {
  constexpr auto kEm = Length::Unit::em;
  const auto named = read_keyword<Length>(scanner, {{"xx-small", {9}},
                                                    {"x-small", {10}},
                                                    {"small", {13}},
                                                    {"medium", {16}},
                                                    {"large", {18}},
                                                    {"x-large", {24}},
                                                    {"xx-large", {32}},
                                                    {"smaller", {1 / 1.2, kEm}},
                                                    {"larger", {1.2, kEm}}});
  return named ? named : read_size(scanner);
}

constexpr auto kProperties = std::to_array<Property>({
    {"font-size", set<&Style::font_size, read_font_size>},
});

}  // namespace

std::span<const Property> text_properties() {
  return kProperties;
}

}  // namespace trapeze::svg
