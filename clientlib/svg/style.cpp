#include "style.h"

#include "color.h"

#include <algorithm>
#include <array>

namespace trapeze::svg {
namespace {

std::optional<ColorValue> read_color_value(Scanner& scanner) {
  if (take_keyword(scanner, "currentColor")) return ColorValue{.is_current = true};
  const auto color = read_color(scanner);
  if (!color) return {};
  // The sRGB colour stands in for one from a profile.
  if (take_keyword(scanner, "icc-color")) scanner = Scanner("");
  return ColorValue{*color};
}

std::optional<PaintValue> read_paint(Scanner& scanner) {
  const auto url = read_url(scanner);
  PaintValue paint{url.value_or("")};
  if ((url && scanner.at_end()) || take_keyword(scanner, "none")) return paint;
  paint.color = read_color_value(scanner);
  return paint.color ? std::optional(paint) : std::nullopt;
}

std::optional<std::string_view> read_reference(Scanner& scanner) {
  return take_keyword(scanner, "none") ? "" : read_url(scanner);
}

std::optional<FillRule> read_rule(Scanner& scanner) {
  using enum FillRule;
  return read_keyword<FillRule>(scanner, {{"nonzero", nonzero}, {"evenodd", evenodd}});
}

std::optional<Cap> read_cap(Scanner& scanner) {
  return read_keyword<Cap>(scanner,
                           {{"butt", Cap::butt}, {"round", Cap::round}, {"square", Cap::square}});
}

std::optional<Join> read_join(Scanner& scanner) {
  return read_keyword<Join>(
      scanner, {{"miter", Join::miter}, {"round", Join::round}, {"bevel", Join::bevel}});
}

std::optional<double> read_miter_limit(Scanner& scanner) {
  const auto limit = scanner.number();
  return limit >= 1.0 ? limit : std::nullopt;
}

std::optional<std::vector<Length>> read_dashes(Scanner& scanner) {
  std::vector<Length> dashes;
  if (take_keyword(scanner, "none")) return dashes;
  do {
    const auto dash = read_size(scanner);
    if (!dash) return {};
    dashes.push_back(*dash);
    scanner.take(',');
  } while (!scanner.at_end());
  return dashes;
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
                                                    {"smaller", {1 / 1.2, kEm}},
                                                    {"larger", {1.2, kEm}}});
  return named ? named : read_size(scanner);
}

std::optional<bool> read_display(Scanner& scanner) {
  return !is_keyword(scanner.word(), "none");
}

std::optional<bool> read_visibility(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"visible", true}, {"hidden", false}, {"collapse", false}});
}

std::optional<bool> read_overflow(Scanner& scanner) {
  return read_keyword<bool>(
      scanner,
      {{"hidden", true}, {"scroll", true}, {"clip", true}, {"visible", false}, {"auto", false}});
}

std::optional<Edges> read_shape_rendering(Scanner& scanner) {
  return read_keyword<Edges>(scanner, {{"auto", Edges::smooth},
                                       {"geometricPrecision", Edges::smooth},
                                       {"crispEdges", Edges::sharp},
                                       {"optimizeSpeed", Edges::sharp}});
}

std::optional<Quality> read_image_rendering(Scanner& scanner) {
  using enum Quality;
  return read_keyword<Quality>(scanner, {{"auto", best},
                                         {"optimizeQuality", best},
                                         {"smooth", best},
                                         {"high-quality", best},
                                         {"optimizeSpeed", fast},
                                         {"crisp-edges", fast},
                                         {"pixelated", fast}});
}

std::optional<Operator> read_blend_mode(Scanner& scanner) {
  const std::string name = lowered(scanner.word());
  if (name == "normal") return Operator::over;
  for (const OperatorInfo& row : operators()) {
    if (row.blends && name == row.name.substr(row.name.starts_with("hsl-") ? 4 : 0)) return row.op;
  }
  return {};
}

std::optional<bool> read_isolation(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"auto", false}, {"isolate", true}});
}

std::optional<Mask::Channel> read_mask_type(Scanner& scanner) {
  using enum Mask::Channel;
  return read_keyword<Mask::Channel>(scanner, {{"alpha", alpha}, {"luminance", luminance}});
}

// Whether the stroke comes before the fill.
std::optional<bool> read_paint_order(Scanner& scanner) {
  if (take_keyword(scanner, "normal")) return false;
  std::optional<bool> stroke_first;
  while (!scanner.at_end()) {
    if (take_keyword(scanner, "markers")) continue;
    const auto is_stroke = read_keyword<bool>(scanner, {{"fill", false}, {"stroke", true}});
    if (!is_stroke) return {};
    if (!stroke_first) stroke_first = is_stroke;
  }
  return stroke_first.value_or(false);
}

std::optional<std::pair<Length, Length>> read_origin(Scanner& scanner) {
  constexpr Length kStart = Length::percent(0);
  constexpr Length kCenter = Length::percent(50);
  constexpr Length kEnd = Length::percent(100);
  std::array<Length, 2> values{kCenter, kCenter};
  bool swapped = false;
  for (std::size_t i = 0; i < values.size() && !scanner.at_end(); ++i) {
    const auto x = read_keyword<Length>(scanner, {{"left", kStart}, {"right", kEnd}});
    const auto y = x ? x : read_keyword<Length>(scanner, {{"top", kStart}, {"bottom", kEnd}});
    const auto value = y ? y : take_keyword(scanner, "center") ? kCenter : read_length(scanner);
    if (!value) return {};
    values[i] = *value;
    // A side names its own axis, wherever it stands.
    swapped |= i == 0 ? y && !x : x.has_value();
  }
  return swapped ? std::pair(values[1], values[0]) : std::pair(values[0], values[1]);
}

struct Property {
  std::string_view name;
  /// Sets the property from its text, and returns whether that was valid.
  bool (*set)(Style& style, const Style& parent, std::string_view text);
};

template <auto kMember, auto kRead>
bool set(Style& style, const Style& parent, std::string_view text) {
  if (is_keyword(text, "inherit")) {
    style.*kMember = parent.*kMember;
    return true;
  }
  auto value = read_all(text, kRead);
  if (value) style.*kMember = std::move(*value);
  return value.has_value();
}

// The properties without `set` would change the picture, so they get a warning.
constexpr auto kProperties = std::to_array<Property>({
    {"clip-path", set<&Style::clip_path, read_reference>},
    {"clip-rule", set<&Style::clip_rule, read_rule>},
    {"color", set<&Style::color, read_color>},
    {"display", set<&Style::displayed, read_display>},
    {"fill", set<&Style::fill, read_paint>},
    {"fill-opacity", set<&Style::fill_opacity, read_fraction>},
    {"fill-rule", set<&Style::fill_rule, read_rule>},
    {"filter", nullptr},
    {"font-size", set<&Style::font_size, read_font_size>},
    {"image-rendering", set<&Style::quality, read_image_rendering>},
    {"isolation", set<&Style::isolated, read_isolation>},
    {"marker", nullptr},
    {"marker-end", nullptr},
    {"marker-mid", nullptr},
    {"marker-start", nullptr},
    {"mask", set<&Style::mask, read_reference>},
    {"mask-type", set<&Style::mask_channel, read_mask_type>},
    {"mix-blend-mode", set<&Style::blend, read_blend_mode>},
    {"opacity", set<&Style::opacity, read_fraction>},
    {"overflow", set<&Style::clips_overflow, read_overflow>},
    {"paint-order", set<&Style::stroke_first, read_paint_order>},
    {"shape-rendering", set<&Style::edges, read_shape_rendering>},
    {"stop-color", set<&Style::stop_color, read_color_value>},
    {"stop-opacity", set<&Style::stop_opacity, read_fraction>},
    {"stroke", set<&Style::stroke, read_paint>},
    {"stroke-dasharray", set<&Style::dashes, read_dashes>},
    {"stroke-dashoffset", set<&Style::dash_offset, read_length>},
    {"stroke-linecap", set<&Style::cap, read_cap>},
    {"stroke-linejoin", set<&Style::join, read_join>},
    {"stroke-miterlimit", set<&Style::miter_limit, read_miter_limit>},
    {"stroke-opacity", set<&Style::stroke_opacity, read_fraction>},
    {"stroke-width", set<&Style::stroke_width, read_size>},
    {"transform", set<&Style::transform, read_transform>},
    {"transform-box", nullptr},
    {"transform-origin", set<&Style::transform_origin, read_origin>},
    {"vector-effect", nullptr},
    {"visibility", set<&Style::visible, read_visibility>},
});
static_assert(std::ranges::is_sorted(kProperties, {}, &Property::name));

bool has_no_effect(std::string_view value) {
  return is_keyword(value, "none") || is_keyword(value, "normal") || is_keyword(value, "inherit");
}

}  // namespace

Transform Style::placement(Point viewport) const {
  const Point origin{measures(viewport).x(transform_origin.first),
                     measures(viewport).y(transform_origin.second)};
  return Transform::translation(origin.x, origin.y) * transform *
         Transform::translation(-origin.x, -origin.y);
}

Style compute_style(const Element& element, const Style& parent, Document& document) {
  document.charge(element, parent.dashes.size() * sizeof(Length) + parent.fill.url.size() +
                               parent.stroke.url.size());
  Style style{static_cast<const InheritedStyle&>(parent)};
  // Going from the weakest to the strongest, an invalid value leaves the one before it standing.
  const auto declare = [&](std::string_view name, std::string_view value) {
    const auto* row = std::ranges::lower_bound(kProperties, name, {}, &Property::name);
    if (row == kProperties.end() || row->name != name) return;
    if (row->set == nullptr) {
      if (!has_no_effect(value)) document.warn_unsupported(element, name);
    } else if (!row->set(style, parent, value)) {
      document.warn_invalid(element, {name, value});
    }
  };
  for (const auto& [name, value] : element.attributes) {
    // These two exist only in CSS.
    if (name != "mix-blend-mode" && name != "isolation") declare(name, trimmed(value));
  }
  for (const auto& [name, value] : element.declarations) declare(lowered(name), value);

  style.font_size = {style.font_size.resolve(parent.font_size.value, parent.font_size.value)};
  return style;
}

Style style_in_place(const Element& element, Document& document) {
  const Element* parent = element.parent;
  return compute_style(element, parent ? style_in_place(*parent, document) : Style{}, document);
}

}  // namespace trapeze::svg
