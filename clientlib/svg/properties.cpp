// The properties of shapes, paints and groups.

#include "property.h"

#include <array>

namespace trapeze::svg {
namespace {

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

constexpr auto kProperties = std::to_array<Property>({
    {"clip-path", set<&Style::clip_path, read_reference>},
    {"clip-rule", set<&Style::clip_rule, read_rule>},
    {"color", set<&Style::color, read_color>},
    {"display", set<&Style::displayed, read_display>},
    {"fill", set<&Style::fill, read_paint>},
    {"fill-opacity", set<&Style::fill_opacity, read_fraction>},
    {"fill-rule", set<&Style::fill_rule, read_rule>},

    {"image-rendering", set<&Style::quality, read_image_rendering>},
    {"isolation", set<&Style::isolated, read_isolation>, false},
    {"marker", nullptr},
    {"marker-end", nullptr},
    {"marker-mid", nullptr},
    {"marker-start", nullptr},
    {"mask", set<&Style::mask, read_reference>},
    {"mask-type", set<&Style::mask_channel, read_mask_type>},
    {"mix-blend-mode", set<&Style::blend, read_blend_mode>, false},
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

}  // namespace

std::span<const Property> painting_properties() {
  return kProperties;
}

}  // namespace trapeze::svg
