#include "patterns.h"

#include <algorithm>

namespace trapeze::svg {

std::optional<Paint> pattern_paint(Resolver& resolver, const Element& pattern, const Scope& scope,
                                   const Rect& box, const std::optional<Paint>& fallback) {
  Document& document = resolver.document();
  const Document::Visit visit(resolver.document(), pattern);
  const std::vector<const Element*> chain =
      document.templates_of(pattern, [](const Element& other) { return other.name == "pattern"; });
  const auto get = [&](std::string_view name, const auto& read) {
    return document.get(chain, name, read);
  };

  Style style = style_in_place(pattern, document);
  style.transform = get("patternTransform", read_transform).value_or(style.transform);
  const bool is_relative = get("patternUnits", read_units) != Units::user_space;
  if (is_relative && !has_area(box)) return fallback;
  const Measures measures = style.measures(is_relative ? Point{1, 1} : scope.viewport);
  const auto length = [&](std::string_view name) {
    return get(name, read_length).value_or(Length{});
  };
  Rect tile{measures.x(length("x")), measures.y(length("y")), measures.x(length("width")),
            measures.y(length("height"))};
  if (!has_area(tile)) return {};
  if (is_relative) tile = onto(box).map_bounds(tile);

  Transform to_tile;
  Point viewport = scope.viewport;
  if (const auto view_box = get("viewBox", read_view_box)) {
    if (!has_area(*view_box)) return {};
    viewport = {view_box->width, view_box->height};
    const Fit fit = get("preserveAspectRatio", read_fit).value_or(Fit{});
    to_tile = fit.map(*view_box, {0, 0, tile.width, tile.height});
  } else if (get("patternContentUnits", read_units) == Units::bounding_box) {
    if (!has_area(box)) return fallback;
    to_tile = Transform::scaling(box.width, box.height);
  }
  const Transform to_user =
      style.placement(scope.viewport) * Transform::translation(tile.x, tile.y);
  const auto owner = std::ranges::find_if(chain, [](auto* it) { return !it->children.empty(); });
  if (owner == chain.end() || !to_user.inverse()) return {};

  const Style inherited = *owner == &pattern ? style : style_in_place(**owner, document);
  Scope inside = scope.with(inherited).under(to_user * to_tile);
  inside.viewport = viewport;
  Node content = group_node(resolver.children_of(**owner, inside), to_tile);
  if (!content.ink) return {};
  return Paint{Pattern{
      std::make_shared<const Node>(std::move(content)), {tile.width, tile.height}, to_user}};
}

}  // namespace trapeze::svg
