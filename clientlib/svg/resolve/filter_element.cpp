// A `filter` element: its templates, its regions, and how its primitives feed one another.

#include "filter_graph.h"
#include "filter_primitives.h"
#include "svg/limits/filters.h"

#include <fmt/core.h>

#include <map>

namespace trapeze::svg::filters {
namespace {

/// A primitive that is one step, and whose attributes alone say what it does.
struct Kind {
  std::string_view name;
  Effect (PrimitiveReader::*read)() const;
  std::array<std::string_view, 2> inputs;  ///< The attributes that name them, in the step's order.
};

constexpr auto kKinds = std::to_array<Kind>({
    {"feBlend", &PrimitiveReader::blend, {"in2", "in"}},
    {"feColorMatrix", &PrimitiveReader::color_matrix, {"in"}},
    {"feComponentTransfer", &PrimitiveReader::component_transfer, {"in"}},
    {"feComposite", &PrimitiveReader::composite, {"in2", "in"}},
    {"feConvolveMatrix", &PrimitiveReader::convolve_matrix, {"in"}},
    {"feDiffuseLighting", &PrimitiveReader::diffuse_lighting, {"in"}},
    {"feDisplacementMap", &PrimitiveReader::displacement_map, {"in", "in2"}},
    {"feFlood", &PrimitiveReader::flood, {}},
    {"feGaussianBlur", &PrimitiveReader::gaussian_blur, {"in"}},
    {"feMorphology", &PrimitiveReader::morphology, {"in"}},
    {"feOffset", &PrimitiveReader::offset, {"in"}},
    {"feSpecularLighting", &PrimitiveReader::specular_lighting, {"in"}},
    {"feDropShadow", nullptr, {"in"}},
    {"feImage", nullptr, {}},
    {"feMerge", nullptr, {}},
    {"feTile", nullptr, {"in"}},
    {"feTurbulence", nullptr, {}},
});

const Kind* kind_of(const Element& element) {
  const auto* const kind = std::ranges::find(kKinds, element.name, &Kind::name);
  return kind == kKinds.end() ? nullptr : kind;
}

class FilterElement {
 public:
  FilterElement(Graph& graph, const Element& filter)
      : graph_(graph),
        document_(graph.resolver.document()),
        source_(graph.last()),
        templates_(document_.templates_of(
            filter, [](const Element& other) { return other.name == "filter"; })) {}

  std::optional<Rect> add() {
    const auto owner = std::ranges::find_if(templates_, [](const Element* filter) {
      return std::ranges::any_of(filter->children,
                                 [](const Element* child) { return kind_of(*child); });
    });
    if (owner == templates_.end()) return {};
    const Style style = style_in_place(**owner, document_);

    const Units units = units_of("filterUnits", Units::bounding_box);
    region_ = place(
        units, style, [&](std::string_view name) -> const Element& { return holder_of(name); },
        (units == Units::user_space ? onto({0, 0, graph_.scope.viewport.x, graph_.scope.viewport.y})
                                    : onto(graph_.bounds))
            .map_bounds({-0.1, -0.1, 1.2, 1.2}));
    primitive_units_ = units_of("primitiveUnits", Units::user_space);
    if (!has_area(region_) || !to_user_space(primitive_units_).inverse()) return {};

    for (const Element* child : (*owner)->children) {
      if (const Kind* kind = kind_of(*child)) {
        graph_.count_primitive();
        document_.charge(*child, limits::kFilterPrimitiveBytes);
        add_primitive(*child, *kind, compute_style(*child, style, document_));
      } else if (child->name.starts_with("fe")) {
        document_.warn_unsupported(*child, fmt::format("<{}> in a filter", child->name));
      }
    }
    return region_;
  }

 private:
  // The filter that an attribute comes from.
  const Element& holder_of(std::string_view name) const {
    const auto holder = std::ranges::find_if(
        templates_, [&](const Element* filter) { return filter->attribute(name).has_value(); });
    return holder == templates_.end() ? *templates_.front() : **holder;
  }

  Units units_of(std::string_view name, Units fallback) const {
    return document_.get(holder_of(name), name, read_units).value_or(fallback);
  }

  Transform to_user_space(Units units) const {
    return units == Units::user_space ? Transform{} : onto(graph_.bounds);
  }

  // `rect`, but for what `x`, `y`, `width` and `height` say. `holder` finds the element for each.
  template <typename Holder>
  Rect place(Units units, const Style& style, const Holder& holder, Rect rect) const {
    const Measures measures =
        style.measures(units == Units::user_space ? graph_.scope.viewport : Point{1, 1});
    const Transform map = to_user_space(units);
    const auto get = [&](std::string_view name) {
      return document_.get(holder(name), name, read_length);
    };
    if (const auto x = get("x")) rect.x = map.x0 + map.xx * measures.x(*x);
    if (const auto y = get("y")) rect.y = map.y0 + map.yy * measures.y(*y);
    if (const auto width = get("width")) rect.width = map.xx * measures.x(*width);
    if (const auto height = get("height")) rect.height = map.yy * measures.y(*height);
    if (rect.width < 0 || rect.height < 0) {
      document_.warn(holder("width"), "filter region",
                     "a filter's region has a negative size, and is empty");
    }
    return rect;
  }

  void add_primitive(const Element& element, const Kind& kind, const Style& style) {
    const std::vector<std::size_t> inputs = inputs_of(element, kind);
    Rect fallback = inputs.empty() || element.name == "feTile" ? region_ : Rect{};
    for (const std::size_t input : inputs) fallback = hull(fallback, subregions_.at(input));
    const Rect subregion = place(
        primitive_units_, style, [&](std::string_view) -> const Element& { return element; },
        fallback);

    const PrimitiveReader reader(document_, element, style, to_user_space(primitive_units_));
    const auto add = [&](Effect effect) {
      graph_.add({std::move(effect), inputs, {}, style.filter_space});
    };
    if (!has_area(subregion)) {
      add(PrimitiveReader::kNothing);
    } else if (kind.read != nullptr) {
      add((reader.*kind.read)());
    } else if (element.name == "feDropShadow") {
      graph_.add_shadow(inputs[0], reader.flood_color(), reader.deviation(2), reader.shift(2),
                        style.filter_space);
    } else if (element.name == "feImage") {
      add(image(element, style, subregion));
    } else if (element.name == "feTurbulence") {
      add(reader.turbulence(subregion));
    } else {
      element.name == "feTile" ? add(Tile{}) : add(Stack{});
    }
    previous_ = bound_last(subregion);
    const std::string_view result = trimmed(element.attribute("result").value_or(""));
    if (!result.empty()) results_[result] = *previous_;
  }

  // Gives the newest step its subregion.
  std::size_t bound_last(const Rect& subregion) {
    graph_.steps.back().subregion = overlap(subregion, region_);
    subregions_[graph_.last()] = subregion;
    return graph_.last();
  }

  std::vector<std::size_t> inputs_of(const Element& element, const Kind& kind) {
    std::vector<std::size_t> inputs;
    for (const std::string_view name : kind.inputs) {
      if (!name.empty()) inputs.push_back(input(element, name));
    }
    for (const Element* child : element.children) {
      if (element.name != "feMerge" || child->name != "feMergeNode") continue;
      graph_.count_primitive();
      document_.charge(*child);
      inputs.push_back(input(*child, "in"));
    }
    return inputs;
  }

  std::size_t input(const Element& element, std::string_view attribute) {
    const std::string_view name = trimmed(element.attribute(attribute).value_or(""));
    if (const auto step = standard_input(name)) return *step;
    if (const auto result = results_.find(name); result != results_.end()) return result->second;
    if (!name.empty()) document_.warn_invalid(element, {attribute, name});
    return previous_ ? *previous_ : *standard_input("SourceGraphic");
  }

  // Each is made on its first use.
  std::optional<std::size_t> standard_input(std::string_view name) {
    if (const auto known = standard_.find(name); known != standard_.end()) return known->second;
    if (name == "SourceGraphic") {
      graph_.add({Shift{}, {source_}});
    } else if (name == "SourceAlpha") {
      graph_.add({Silhouette{}, {source_}});
    } else if (name == "FillPaint" || name == "StrokePaint") {
      graph_.add({paint(name == "FillPaint" ? &PaintedPath::fill : &PaintedPath::stroke)});
    } else if (name == "BackgroundImage") {
      graph_.reads_backdrop = true;
      graph_.add({flood(Paint{Backdrop{}})});
    } else if (name == "BackgroundAlpha") {
      graph_.add({Silhouette{}, {*standard_input("BackgroundImage")}});
    } else {
      return {};
    }
    return standard_[name] = bound_last(region_);
  }

  // The region, filled with one of the element's paints.
  Drawing paint(std::optional<Paint> PaintedPath::*which) const {
    PaintedPath dressed;
    graph_.resolver.apply_paint(dressed, graph_.element, graph_.scope, graph_.bounds);
    return flood(dressed.*which);
  }

  Drawing flood(std::optional<Paint> paint) const {
    Node node{PaintedPath{{Path().add_rect(region_)}, std::move(paint)}};
    finish(node);
    return {{std::move(node)}};
  }

  Drawing image(const Element& element, const Style& style, const Rect& subregion) const {
    Resolver& resolver = graph_.resolver;
    const std::string_view href = trimmed(element.attribute("href").value_or(""));
    std::optional<Node> node;
    if (!href.starts_with('#')) {
      node = resolver.picture(element, graph_.scope.with(style), subregion);
    } else if (const Element* target = resolver.follow(element, href)) {
      const Style parent =
          target->parent != nullptr ? style_in_place(*target->parent, document_) : Style{};
      node = resolver.node_for(*target, graph_.scope.with(parent));
      if (node)
        node->transform = Transform::translation(subregion.x, subregion.y) * node->transform;
    }
    Drawing drawing;
    if (node) drawing.nodes.push_back(std::move(*node));
    return drawing;
  }

  Graph& graph_;
  Document& document_;
  std::size_t source_;                     ///< The step that this filter applies to.
  std::vector<const Element*> templates_;  ///< The filter, then those that it inherits from.
  Rect region_;
  Units primitive_units_ = Units::user_space;
  std::optional<std::size_t> previous_;  ///< The step with the last primitive's result.
  std::map<std::string_view, std::size_t> results_;
  std::map<std::string_view, std::size_t> standard_;
  std::map<std::size_t, Rect> subregions_;  ///< Of steps, before the region cuts them.
};

}  // namespace

std::optional<Rect> add_filter_element(Graph& graph, const Element& filter) {
  const Document::Visit visit(graph.resolver.document(), filter);
  return FilterElement(graph, filter).add();
}

}  // namespace trapeze::svg::filters
