#include "text_context.h"

#include "svg/style/font_values.h"

#include <trapeze/error.h>
#include <values/characters.h>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace trapeze::svg {

double bounded(double length) {
  return std::isnan(length) ? 0 : std::clamp(length, -limits::kTextLength, limits::kTextLength);
}

TextOptions text_options_of(const Scope& scope) {
  const Style& style = scope.style;
  TextOptions options{.language = std::string(style.language),
                      .features = read_all(style.font_features, read_font_features).value(),
                      .letter_spacing = bounded(scope.measures().diagonal(style.letter_spacing)),
                      .word_spacing = bounded(scope.measures().diagonal(style.word_spacing))};
  // These go first, since the later of two settings wins.
  if (style.small_caps) options.features.insert(options.features.begin(), "smcp");
  if (!style.kerning) options.features.insert(options.features.begin(), "-kern");
  return options;
}

std::optional<Font> TextContext::font(const Element& element, const Style& style) {
  document_.charge(element,
                   style.font_family.size() + style.font_features.size() + style.font_axes.size());
  const Font* unit = find(element, style);
  if (unit == nullptr) return {};
  const double x_height = style.font_size_adjust > 0 ? unit->metrics().x_height : 0;
  const double adjustment = x_height > 0 ? style.font_size_adjust / x_height : 1;
  return unit->with_size(bounded(style.font_size.value * adjustment));
}

const Font* TextContext::find(const Element& element, const Style& style) {
  if (!has_fonts_) return nullptr;
  const std::string_view families = style.font_family;
  const FontStyle wanted{style.font_weight, style.font_slant, style.font_stretch};
  const auto [thickens, slants] = style.synthesis;
  const File* file = element.file->font_rules.empty() ? nullptr : element.file;
  const Choice key{file, families, wanted, style.font_axes, thickens, slants};
  if (const auto known = fonts_.find(key); known != fonts_.end()) return &known->second;
  // Each search also ranks the default family, and then all fonts.
  searches_ += std::ranges::count(families, ',') + 3;
  if (searches_ > limits::kFontSearches) {
    document_.fail(element, fmt::format("the text needs more than {} searches for fonts",
                                        limits::kFontSearches));
  }
  const FontSet& set = faces_.set_for(*element.file, families);
  try {
    const FontFit fit{thickens, slants, read_all(style.font_axes, read_font_axes).value()};
    return &fonts_.emplace(key, Font(families, 1, wanted, set).fitted(fit)).first->second;
  } catch (const Error& error) {
    has_fonts_ = false;
    document_.warn(element, "fonts", fmt::format("text is left out: {}", error.what()));
    return nullptr;
  }
}

void TextContext::inspect(const Element& element, const Text& text) {
  for (const GlyphRun& run : text.runs()) {
    // Copies of a typeface share their name.
    typefaces_.insert(&run.typeface.family());
    const auto missing = std::ranges::find(run.glyphs, 0U, &Glyph::index);
    if (missing == run.glyphs.end()) continue;
    const auto character = first_character(std::string_view(text.utf8()).substr(missing->cluster));
    document_.warn(
        element, "glyph",
        fmt::format("no font can draw U+{:04X}", std::uint32_t{character ? character->code : 0}));
  }
  if (typefaces_.size() > limits::kTypefaces) {
    document_.fail(element, fmt::format("the text has more than {} typefaces", limits::kTypefaces));
  }
}

void TextContext::spend(const Element& element, std::size_t characters) {
  characters_ += characters;
  if (characters_ <= limits::kCharacters) return;
  document_.fail(element,
                 fmt::format("the text comes to more than {} characters", limits::kCharacters));
}

}  // namespace trapeze::svg
