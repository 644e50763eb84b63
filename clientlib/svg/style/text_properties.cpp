// The properties of fonts and text.

#include "font_values.h"
#include "property.h"

#include <array>
#include <tuple>

namespace trapeze::svg {
namespace {

std::optional<std::string_view> read_feature_settings(Scanner& scanner) {
  const std::string_view written = scanner.rest();
  return read_font_features(scanner) ? std::optional(written) : std::nullopt;
}

std::optional<std::string_view> read_variation_settings(Scanner& scanner) {
  const std::string_view written = scanner.rest();
  return read_font_axes(scanner) ? std::optional(written) : std::nullopt;
}

std::optional<FontSynthesis> read_font_synthesis(Scanner& scanner) {
  FontSynthesis allowed{false, false};
  bool ignored = false;
  do {
    const auto kind = read_keyword<bool*>(scanner, {{"weight", &allowed.weight},
                                                    {"style", &allowed.style},
                                                    {"none", &ignored},
                                                    {"small-caps", &ignored},
                                                    {"position", &ignored}});
    if (!kind) return {};
    **kind = true;
  } while (!scanner.at_end());
  return allowed;
}

std::optional<std::string_view> read_text_shadow(Scanner& scanner) {
  if (take_keyword(scanner, "none")) return "";
  const std::string_view written = scanner.rest();
  return read_shadows(scanner) ? std::optional(written) : std::nullopt;
}

std::optional<LetterCase> read_text_transform(Scanner& scanner) {
  using enum LetterCase;
  return read_keyword<LetterCase>(scanner, {{"none", as_written},
                                            {"uppercase", upper},
                                            {"lowercase", lower},
                                            {"capitalize", capitalized}});
}

std::optional<bool> read_font_kerning(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"auto", true}, {"normal", true}, {"none", false}});
}

// SVG 1.1 turns the font's kerning off with a length. Any but zero would also space the letters.
std::optional<bool> read_kerning(Scanner& scanner) {
  if (take_keyword(scanner, "auto")) return true;
  const auto length = read_length(scanner);
  return length && length->value == 0 ? std::optional(false) : std::nullopt;
}

std::optional<Length> read_spacing(Scanner& scanner) {
  return take_keyword(scanner, "normal") ? Length{} : read_length(scanner);
}

std::optional<WhiteSpace> read_white_space(Scanner& scanner) {
  return read_keyword<WhiteSpace>(scanner, {{"normal", {false, false, true}},
                                            {"nowrap", {false, false, false}},
                                            {"pre-line", {false, true, true}},
                                            {"pre", {true, true, false}},
                                            {"pre-wrap", {true, true, true}},
                                            {"break-spaces", {true, true, true}}});
}

// `text` heeds whichever of this and `xml:space` comes last, and HTML only this.
bool set_white_space(Style& style, const Style& parent, std::string_view text) {
  if (!set<&Style::white_space, read_white_space>(style, parent, text)) return false;
  style.keeps_spaces =
      is_keyword(text, "inherit") ? parent.keeps_spaces : style.white_space.keeps_spaces;
  return true;
}

std::optional<bool> read_xml_space(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"default", false}, {"preserve", true}});
}

std::optional<Anchor> read_anchor(Scanner& scanner) {
  using enum Anchor;
  return read_keyword<Anchor>(scanner, {{"start", start}, {"middle", middle}, {"end", end}});
}

std::optional<Baseline> read_baseline(Scanner& scanner) {
  using enum Baseline;
  return read_keyword<Baseline>(scanner, {{"auto", automatic},
                                          {"baseline", automatic},
                                          {"use-script", automatic},
                                          {"reset-size", automatic},
                                          {"alphabetic", alphabetic},
                                          {"hanging", hanging},
                                          {"mathematical", mathematical},
                                          {"central", central},
                                          {"middle", middle},
                                          {"ideographic", bottom},
                                          {"before-edge", top},
                                          {"text-before-edge", top},
                                          {"text-top", top},
                                          {"after-edge", bottom},
                                          {"text-after-edge", bottom},
                                          {"text-bottom", bottom}});
}

std::optional<BaselineShift> read_baseline_shift(Scanner& scanner) {
  using enum BaselineShift::Kind;
  if (const auto kind = read_keyword<BaselineShift::Kind>(
          scanner, {{"baseline", length}, {"sub", subscript}, {"super", superscript}})) {
    return BaselineShift{*kind};
  }
  const auto up = read_length(scanner);
  return up ? std::optional(BaselineShift{length, *up}) : std::nullopt;
}

// Whether it is from right to left.
std::optional<bool> read_direction(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"ltr", false}, {"rtl", true}});
}

std::optional<Bidi> read_bidi(Scanner& scanner) {
  using enum Bidi;
  return read_keyword<Bidi>(scanner, {{"normal", normal},
                                      {"embed", embed},
                                      {"bidi-override", override},
                                      {"isolate", isolate},
                                      {"isolate-override", isolate_override},
                                      {"plaintext", plaintext}});
}

// Whether it is vertical.
std::optional<bool> read_writing_mode(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"horizontal-tb", false},
                                      {"lr", false},
                                      {"lr-tb", false},
                                      {"rl", false},
                                      {"rl-tb", false},
                                      {"vertical-rl", true},
                                      {"vertical-lr", true},
                                      {"tb", true},
                                      {"tb-rl", true}});
}

std::optional<Orientation> read_orientation(Scanner& scanner) {
  using enum Orientation;
  return read_keyword<Orientation>(
      scanner, {{"mixed", mixed}, {"upright", upright}, {"sideways", sideways}});
}

std::optional<Orientation> read_glyph_orientation(Scanner& scanner) {
  if (take_keyword(scanner, "auto")) return Orientation::mixed;
  const auto angle = read_angle(scanner);
  if (angle == 0.0) return Orientation::upright;
  if (angle == 90.0) return Orientation::sideways;
  return {};
}

// Whether edges are sharp.
std::optional<bool> read_text_rendering(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"auto", false},
                                      {"optimizeLegibility", false},
                                      {"geometricPrecision", false},
                                      {"optimizeSpeed", true}});
}

// Takes the next of `lines`, if one comes.
bool take_line(Scanner& scanner, Decorations& lines) {
  bool ignored = false;
  const auto line = read_keyword<bool*>(scanner, {{"underline", &lines.under},
                                                  {"overline", &lines.over},
                                                  {"line-through", &lines.through},
                                                  {"none", &ignored},
                                                  {"blink", &ignored}});
  if (!line) return false;
  **line = true;
  scanner.take(',');
  return true;
}

std::optional<Decorations> read_decorations(Scanner& scanner) {
  Decorations lines;
  do {
    if (!take_line(scanner, lines)) return {};
  } while (!scanner.at_end());
  return lines;
}

// A style or a thickness: empty for the usual one.
std::optional<std::string_view> read_decoration_look(Scanner& scanner) {
  const std::string_view rest = scanner.rest();
  const auto is_usual = read_keyword<bool>(scanner, {{"solid", true},
                                                     {"auto", true},
                                                     {"from-font", true},
                                                     {"double", false},
                                                     {"dotted", false},
                                                     {"dashed", false},
                                                     {"wavy", false}});
  if (!is_usual && !read_size(scanner)) return {};
  return is_usual == true ? "" : trimmed(rest.substr(0, rest.size() - scanner.rest().size()));
}

void add_outer_lines(Style& style, const Style& parent) {
  const Decorations own = style.decorations;
  const Decorations outer = parent.all_decorations;
  style.all_decorations = {own.under || outer.under, own.over || outer.over,
                           own.through || outer.through};
}

bool set_decoration_lines(Style& style, const Style& parent, std::string_view text) {
  if (!set<&Style::decorations, read_decorations>(style, parent, text)) return false;
  add_outer_lines(style, parent);
  return true;
}

bool set_decoration(Style& style, const Style& parent, std::string_view text) {
  if (is_keyword(text, "inherit")) return set_decoration_lines(style, parent, text);
  Decorations lines;
  ColorValue color{.pending = "currentColor"};
  std::string_view look;
  Scanner scanner(text);
  do {
    if (take_line(scanner, lines)) continue;
    if (const auto asked = read_decoration_look(scanner))
      look = asked->empty() ? look : *asked;
    else if (const auto given = read_color_value(scanner))
      color = *given;
    else
      return false;
  } while (!scanner.at_end());
  std::tie(style.decorations, style.decoration_color, style.decoration_look) =
      std::tie(lines, color, look);
  add_outer_lines(style, parent);
  return true;
}

bool set_dominant_baseline(Style& style, const Style& parent, std::string_view text) {
  return set<&Style::dominant_baseline, read_baseline>(
      style, parent, is_keyword(text, "no-change") ? "inherit" : text);
}

bool set_language(Style& style, const Style& /*parent*/, std::string_view text) {
  constexpr std::size_t kLongestTag = 64;
  style.language = text.substr(0, kLongestTag);
  return true;
}

// For a property with values that step from the parent's.
template <auto kMember, auto kRead>
bool set_relative(Style& style, const Style& parent, std::string_view text) {
  const auto read = [&](Scanner& scanner) { return kRead(scanner, parent.*kMember); };
  const auto value = is_keyword(text, "inherit") ? parent.*kMember : read_all(text, read);
  if (value) style.*kMember = *value;
  return value.has_value();
}

bool set_font(Style& style, const Style& parent, std::string_view text) {
  const auto longhands = [](auto& of) {
    return std::tie(of.font_family, of.font_size, of.font_size_adjust, of.font_weight,
                    of.font_slant, of.font_stretch, of.small_caps, of.kerning, of.font_features,
                    of.font_axes, of.line_height);
  };
  const auto read = [&](Scanner& scanner) { return read_font(scanner, parent); };
  const auto font = is_keyword(text, "inherit") ? std::optional<InheritedTextStyle>(parent)
                                                : read_all(text, read);
  if (font) longhands(style) = longhands(*font);
  return font.has_value();
}

constexpr auto kTextProperties = std::to_array<Property>({
    {"alignment-baseline", set<&Style::alignment_baseline, read_baseline>},
    {"baseline-shift", set<&Style::baseline_shift, read_baseline_shift>},
    {"direction", set<&Style::right_to_left, read_direction>},
    {"dominant-baseline", set_dominant_baseline},
    {"font", set_font, false},
    {"font-family", set<&Style::font_family, read_font_family>},
    {"font-feature-settings", set<&Style::font_features, read_feature_settings>, false},
    {"font-kerning", set<&Style::kerning, read_font_kerning>, false},
    {"font-size", set<&Style::font_size, read_font_size>},
    {"font-size-adjust", set<&Style::font_size_adjust, read_font_size_adjust>},
    {"font-stretch", set_relative<&Style::font_stretch, read_font_stretch>},
    {"font-style", set<&Style::font_slant, read_font_slant>},
    {"font-synthesis", set<&Style::synthesis, read_font_synthesis>, false},
    {"font-variant", set<&Style::small_caps, read_font_variant>},
    {"font-variant-caps", set<&Style::small_caps, read_font_variant>, false},
    {"font-variation-settings", set<&Style::font_axes, read_variation_settings>, false},
    {"font-weight", set_relative<&Style::font_weight, read_font_weight>},
    {"glyph-orientation-vertical", set<&Style::orientation, read_glyph_orientation>},
    {"inline-size", nullptr, false},
    {"kerning", set<&Style::kerning, read_kerning>},
    {"lang", set_language},
    {"letter-spacing", set<&Style::letter_spacing, read_spacing>},
    {"shape-inside", nullptr, false},
    {"text-anchor", set<&Style::anchor, read_anchor>},
    {"text-decoration", set_decoration},
    {"text-decoration-color", set<&Style::decoration_color, read_color_value>, false, true},
    {"text-decoration-line", set_decoration_lines, false},
    {"text-decoration-style", set<&Style::decoration_look, read_decoration_look>, false},
    {"text-orientation", set<&Style::orientation, read_orientation>, false},
    {"text-rendering", set<&Style::sharp_text, read_text_rendering>},
    {"text-shadow", set<&Style::text_shadows, read_text_shadow>, false},
    {"text-transform", set<&Style::letter_case, read_text_transform>, false},
    {"unicode-bidi", set<&Style::bidi, read_bidi>},
    {"white-space", set_white_space},
    {"word-spacing", set<&Style::word_spacing, read_spacing>},
    {"writing-mode", set<&Style::vertical, read_writing_mode>},
    {"xml:lang", set_language},
    {"xml:space", set<&Style::keeps_spaces, read_xml_space>},
});

}  // namespace

std::span<const Property> text_properties() {
  return kTextProperties;
}

}  // namespace trapeze::svg
