#include "style.h"

#include "property.h"

#include <unordered_map>

namespace trapeze::svg {
namespace {

const Property* find_property(std::string_view name) {
  static const auto by_name = [] {
    std::unordered_map<std::string_view, const Property*> all;
    for (const auto table : {painting_properties(), text_properties(), filter_properties()}) {
      for (const Property& row : table) all.emplace(row.name, &row);
    }
    return all;
  }();
  const auto found = by_name.find(name);
  return found == by_name.end() ? nullptr : found->second;
}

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
  const auto declare = [&](const Property& row, std::string_view value) {
    if (row.set == nullptr) {
      if (!has_no_effect(value)) document.warn_unsupported(element, row.name);
    } else if (!row.set(style, parent, value)) {
      document.warn_invalid(element, {row.name, value});
    }
  };
  for (const auto& [name, value] : element.attributes) {
    const Property* row = find_property(name);
    if (row != nullptr && row->is_attribute) declare(*row, trimmed(value));
  }
  for (const auto& [name, value] : element.declarations) {
    if (const Property* row = find_property(lowered(name))) declare(*row, value);
  }

  style.font_size = {style.font_size.resolve(parent.font_size.value, parent.font_size.value)};
  style.compute_spacing();
  return style;
}

Style style_in_place(const Element& element, Document& document) {
  const Element* parent = element.parent;
  return compute_style(element, parent ? style_in_place(*parent, document) : Style{}, document);
}

}  // namespace trapeze::svg
