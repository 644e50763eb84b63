// The properties of shapes, paints and groups.

#include "clip_shapes.h"
#include "property.h"
#include "svg/parse/css.h"

#include <array>

namespace trapeze::svg {
namespace {

std::optional<PaintValue> read_paint(Scanner& scanner) {
  if (take_keyword(scanner, "context-fill")) return PaintValue{.context = &InheritedStyle::fill};
  if (take_keyword(scanner, "context-stroke"))
    return PaintValue{.context = &InheritedStyle::stroke};
  const auto url = read_url(scanner);
  PaintValue paint{{url.value_or("")}};
  if ((url && scanner.at_end()) || take_keyword(scanner, "none")) return paint;
  paint.color = read_color_value(scanner);
  return paint.color ? std::optional(paint) : std::nullopt;
}

std::optional<std::string_view> read_reference(Scanner& scanner) {
  return take_keyword(scanner, "none") ? "" : read_url(scanner);
}

std::optional<ClipValue> read_clip_path(Scanner& scanner) {
  if (const auto url = read_reference(scanner)) return ClipValue{*url};
  const ClipValue value{.shape = scanner.rest()};
  return read_clip_shape(scanner, {}, {}) ? std::optional(value) : std::nullopt;
}

std::optional<Reference> read_marker(Scanner& scanner) {
  const auto url = read_reference(scanner);
  return url ? std::optional(Reference{*url}) : std::nullopt;
}

bool set_markers(Style& style, const Style& parent, std::string_view text) {
  return set<&Style::start_marker, read_marker>(style, parent, text) &&
         set<&Style::mid_marker, read_marker>(style, parent, text) &&
         set<&Style::end_marker, read_marker>(style, parent, text);
}

bool set_color(Style& style, const Style& parent, std::string_view text) {
  const auto color =
      read_all(is_keyword(text, "inherit") ? "currentColor" : text, read_color_value);
  if (color) style.color = color->resolve(parent.color);
  return color.has_value();
}

// Only a root and HTML have a background, whatever a style sheet that is shared with HTML says.
bool set_background(Style& style, const Style& parent, std::string_view text) {
  set<&Style::background, read_color_value>(style, parent,
                                            is_keyword(text, "none") ? "transparent" : text);
  return true;
}

std::optional<bool> read_transform_box(Scanner& scanner) {
  return read_keyword<bool>(scanner,
                            {{"view-box", false}, {"fill-box", true}, {"content-box", true}});
}

std::optional<bool> read_vector_effect(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"none", true}, {"non-scaling-stroke", false}});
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
  return read_keyword<Join>(scanner, {{"miter", Join::miter},
                                      {"miter-clip", Join::miter_clip},
                                      {"round", Join::round},
                                      {"bevel", Join::bevel}});
}

std::optional<double> read_miter_limit(Scanner& scanner) {
  const auto limit = read_number(scanner);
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

std::optional<std::string_view> read_path_property(Scanner& scanner) {
  if (take_keyword(scanner, "none")) return "";
  if (!take_keyword(scanner, "path") || !scanner.take('(')) return {};
  std::string_view rest = trimmed(scanner.rest());
  const std::optional<std::string_view> data = take_string(rest);
  scanner = Scanner(rest);
  return scanner.take(')') ? data : std::nullopt;
}

std::optional<std::pair<Length, Length>> read_translate(Scanner& scanner) {
  const auto x = take_keyword(scanner, "none") ? Length{} : read_length(scanner);
  if (!x) return {};
  return std::pair(*x, read_length(scanner).value_or(Length{}));
}

std::optional<double> read_rotate(Scanner& scanner) {
  return take_keyword(scanner, "none") ? 0.0 : read_angle(scanner);
}

std::optional<Point> read_scale(Scanner& scanner) {
  const auto x = take_keyword(scanner, "none") ? 1.0 : read_share(scanner, 1);
  if (!x) return {};
  return Point{*x, read_share(scanner, 1).value_or(*x)};
}

std::optional<bool> read_isolation(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"auto", false}, {"isolate", true}});
}

std::optional<Mask::Channel> read_mask_type(Scanner& scanner) {
  using enum Mask::Channel;
  return read_keyword<Mask::Channel>(scanner, {{"alpha", alpha}, {"luminance", luminance}});
}

std::optional<PaintOrder> read_paint_order(Scanner& scanner) {
  if (take_keyword(scanner, "normal")) return PaintOrder{};
  std::string order;
  while (!scanner.at_end()) {
    const auto layer =
        read_keyword<char>(scanner, {{"fill", 'f'}, {"stroke", 's'}, {"markers", 'm'}});
    if (!layer || order.find(*layer) != order.npos) return {};
    order += *layer;
  }
  // Those that are left out follow in their usual order.
  for (const char layer : {'f', 's', 'm'}) {
    if (order.find(layer) == order.npos) order += layer;
  }
  return PaintOrder{order.find('s') < order.find('f'), static_cast<int>(order.find('m'))};
}

constexpr auto kProperties = std::to_array<Property>({
    {"background", set_background, false},
    {"background-color", set_background, false},
    {"clip", nullptr},
    {"clip-path", set<&Style::clip_path, read_clip_path>},
    {"clip-rule", set<&Style::clip_rule, read_rule>},
    {"color", set_color},
    {"color-interpolation", nullptr},
    {"d", set<&Style::path_data, read_path_property>, false},
    {"display", set<&Style::displayed, read_display>},
    {"fill", set<&Style::fill, read_paint>},
    {"fill-opacity", set<&Style::fill_opacity, read_fraction>},
    {"fill-rule", set<&Style::fill_rule, read_rule>},

    {"image-rendering", set<&Style::quality, read_image_rendering>},
    {"isolation", set<&Style::isolated, read_isolation>, false},
    {"marker", set_markers, false},
    {"marker-end", set<&Style::end_marker, read_marker>},
    {"marker-mid", set<&Style::mid_marker, read_marker>},
    {"marker-start", set<&Style::start_marker, read_marker>},
    {"mask", set<&Style::mask, read_reference>},
    {"mask-image", nullptr, false},
    {"mask-type", set<&Style::mask_channel, read_mask_type>},
    {"mix-blend-mode", set<&Style::blend, read_blend_mode>, false},
    {"offset-path", nullptr, false},
    {"opacity", set<&Style::opacity, read_fraction>},
    {"overflow", set<&Style::clips_overflow, read_overflow>},
    {"paint-order", set<&Style::paint_order, read_paint_order>},
    {"rotate", set<&Style::rotation, read_rotate>, false},
    {"scale", set<&Style::scaling, read_scale>, false},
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
    {"transform", set<&Style::transform, read_transform_list>},
    {"transform-box", set<&Style::turns_in_own_box, read_transform_box>},
    {"transform-origin", set<&Style::transform_origin, read_position>},
    {"translate", set<&Style::translation, read_translate>, false},
    {"vector-effect", set<&Style::stroke_scales, read_vector_effect>},
    {"visibility", set<&Style::visible, read_visibility>},
});

}  // namespace

std::span<const Property> painting_properties() {
  return kProperties;
}

}  // namespace trapeze::svg
