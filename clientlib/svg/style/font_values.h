#pragma once

#include "text_style.h"

// The grammars of the font's properties. Each reader gives nothing for a mistake.

namespace trapeze::svg {

/// The list as written, for a `Font`.
std::optional<std::string_view> read_font_family(Scanner& scanner);
/// A length, or a keyword such as `large` or `smaller`.
std::optional<Length> read_font_size(Scanner& scanner);
/// Zero for `none`.
std::optional<double> read_font_size_adjust(Scanner& scanner);
/// `font-style`. The angle of an oblique is passed over.
std::optional<Slant> read_font_slant(Scanner& scanner);
/// Whether it asks for small capitals.
std::optional<bool> read_font_variant(Scanner& scanner);
/// `bolder` and `lighter` start from `inherited`.
std::optional<int> read_font_weight(Scanner& scanner, int inherited);
/// A percentage. `wider` and `narrower` start from `inherited`.
std::optional<int> read_font_stretch(Scanner& scanner, int inherited);
/// `font-feature-settings`, in the syntax of `TextOptions::features`.
std::optional<std::vector<std::string>> read_font_features(Scanner& scanner);
/// `font-variation-settings`.
std::optional<std::map<std::string, double>> read_font_axes(Scanner& scanner);
/// It holds nothing for `normal`.
std::optional<std::optional<LineHeight>> read_line_height(Scanner& scanner);

/// The `font` shorthand: a style with what it names, and initial values otherwise.
std::optional<InheritedTextStyle> read_font(Scanner& scanner, const InheritedTextStyle& parent);

}  // namespace trapeze::svg
