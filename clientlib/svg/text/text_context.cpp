#include "text_context.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace trapeze::svg {

double bounded(double length) {
  return std::isnan(length) ? 0 : std::clamp(length, -limits::kTextLength, limits::kTextLength);
}

std::optional<Font> TextContext::font(const Element& element, const Style& style) {
  document_.charge(element, style.font_family.size() + style.font_features.size());
  const Font* unit =
      find(element, style.font_family, {style.font_weight, style.font_slant, style.font_stretch});
  if (unit == nullptr) return {};
  const double x_height = style.font_size_adjust > 0 ? unit->metrics().x_height : 0;
  const double adjustment = x_height > 0 ? style.font_size_adjust / x_height : 1;
  return unit->with_size(bounded(style.font_size.value * adjustment));
}

const Font* TextContext::find(const Element& element, std::string_view families,
                              const FontStyle& style) {
  if (!has_fonts_) return nullptr;
  const std::pair key{families, style};
  if (const auto known = fonts_.find(key); known != fonts_.end()) return &known->second;
  // Each search also ranks the default family, and then all fonts.
  searches_ += std::ranges::count(families, ',') + 3;
  if (searches_ > limits::kFontSearches) {
    document_.fail(element, fmt::format("the text needs more than {} searches for fonts",
                                        limits::kFontSearches));
  }
  try {
    return &fonts_.try_emplace(key, families, 1, style, set_).first->second;
  } catch (const Error& error) {
    has_fonts_ = false;
    document_.warn(element, "fonts", fmt::format("text is left out: {}", error.what()));
    return nullptr;
  }
}

void TextContext::spend(const Element& element, std::size_t characters) {
  characters_ += characters;
  if (characters_ <= limits::kCharacters) return;
  document_.fail(element,
                 fmt::format("the text comes to more than {} characters", limits::kCharacters));
}

}  // namespace trapeze::svg
