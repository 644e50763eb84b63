#include "style.h"

#include "property.h"

#include <values/lifetime.h>

#include <algorithm>
#include <array>
#include <unordered_map>

namespace trapeze::svg {
namespace {

const Property* find_property(std::string_view name) {
  static const auto* const by_name = immortal([] {
    std::unordered_map<std::string_view, const Property*> all;
    for (const auto table :
         {painting_properties(), text_properties(), filter_properties(), flow_properties()}) {
      for (const Property& row : table) all.emplace(row.name, &row);
    }
    return all;
  }());
  const auto found = by_name->find(name);
  return found == by_name->end() ? nullptr : found->second;
}

bool set_property(const Property& row, std::string_view value, Style& style, const Style& parent) {
  if (is_keyword(value, "initial")) return row.set(style, Style{}, "inherit");
  if (is_keyword(value, "unset") || is_keyword(value, "revert")) {
    return row.set(style, Style{static_cast<const InheritedStyle&>(parent)}, "inherit");
  }
  return row.set(style, parent, value);
}

bool has_no_effect(std::string_view value) {
  return std::ranges::any_of(std::array{"none", "normal", "auto", "sRGB", "inherit", "initial"},
                             [&](const char* keyword) { return is_keyword(value, keyword); });
}

}  // namespace

Transform Style::placement(Point viewport) const {
  const Point origin{measures(viewport).x(transform_origin.first),
                     measures(viewport).y(transform_origin.second)};
  const Point shift{measures(viewport).x(translation.first),
                    measures(viewport).y(translation.second)};
  return Transform::translation(origin.x + shift.x, origin.y + shift.y) *
         Transform::rotation(rotation) * Transform::scaling(scaling.x, scaling.y) *
         transform.resolve(measures(viewport)) * Transform::translation(-origin.x, -origin.y);
}

Transform Style::placement_in(const Rect& box) const {
  return Transform::translation(box.x, box.y) * placement({box.width, box.height}) *
         Transform::translation(-box.x, -box.y);
}

Style compute_style(const Element& element, const Style& parent, Document& document) {
  document.charge(element, parent.dashes.size() * sizeof(Length) + parent.fill.server.url.size() +
                               parent.stroke.server.url.size() + parent.start_marker.url.size() +
                               parent.mid_marker.url.size() + parent.end_marker.url.size());
  Style style{static_cast<const InheritedStyle&>(parent)};
  style.clips_overflow = (element.name == "svg" && element.parent != nullptr) ||
                         element.name == "symbol" || element.name == "marker" ||
                         element.name == "image" || element.name == "foreignObject" ||
                         element.name == "feImage";
  if (element.parent == nullptr)
    style.transform_origin = {Length::percent(50), Length::percent(50)};
  style.variables = variables_of(element, std::move(style.variables));
  // Going from the weakest to the strongest, an invalid value leaves the one before it standing.
  const auto declare = [&](const Property& row, std::string_view written) {
    const auto value = substitute(written, style.variables.get(), element, document);
    if (row.set == nullptr) {
      if (!has_no_effect(written)) document.warn_unsupported(element, row.name);
    } else if (!value || !set_property(row, *value, style, parent)) {
      if (element.is_foreign || !row.is_for_html)
        document.warn_invalid(element, {row.name, written});
    }
  };
  for (const auto& [name, value] : element.attributes) {
    const Property* row = find_property(name);
    if (row != nullptr && row->is_attribute && !element.is_foreign) declare(*row, trimmed(value));
  }
  // Only CSS may have relative lengths there.
  if (!style.transform.is_fixed())
    style.transform = document.get(element, "transform", read_transform).value_or(TransformList{});
  for (const auto& [name, value] : element.declarations) {
    if (const Property* row = find_property(lowered(name))) declare(*row, value);
  }
  for (const auto& [name, value] : element.frozen) {
    const Property* row = find_property(name);
    if (row != nullptr && row->is_attribute) declare(*row, value);
  }

  style.font_size = {parent.measures({}).resolve(style.font_size, parent.font_size.value)};
  style.compute_spacing();
  if (element.parent == nullptr) style.root_font_size = style.font_size.value;
  for (Reference* reference : {&style.fill.server, &style.stroke.server, &style.start_marker,
                               &style.mid_marker, &style.end_marker}) {
    if (reference->from == nullptr) reference->from = &element;
  }
  return style;
}

Style style_in_place(const Element& element, Document& document) {
  if (element.parent == nullptr) {
    Style outside;
    outside.page = document.page();
    return compute_style(element, outside, document);
  }
  std::shared_ptr<const Style>& parent = document.known_style(*element.parent);
  if (!parent) parent = std::make_shared<const Style>(style_in_place(*element.parent, document));
  return compute_style(element, *parent, document);
}

}  // namespace trapeze::svg
