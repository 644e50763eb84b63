#include "filters.h"

#include "filter_graph.h"
#include "svg/limits/filters.h"
#include "svg/tree/tint.h"

namespace trapeze::svg {
namespace {

using filters::Graph;

double pixels_of(Length length, const Scope& scope) {
  return std::clamp(scope.measures().x(length), -limits::kFilterNumber, limits::kFilterNumber);
}

// A function has no region, so it paints as far as it reaches.
void add_function(Graph& graph, const FilterValue& function, std::optional<Rect>& ink) {
  graph.count_primitive();
  graph.resolver.document().charge(graph.element, limits::kFilterPrimitiveBytes);
  double deviation = 0;
  Point shift;
  if (const auto* matrix = std::get_if<ColorMatrix>(&function)) {
    graph.add({*matrix, {graph.last()}});
  } else if (const auto* blur = std::get_if<BlurFunction>(&function)) {
    deviation = pixels_of(blur->deviation, graph.scope);
    graph.add({filters::GaussianBlur{{deviation, deviation}}, {graph.last()}});
  } else {
    const auto& shadow = std::get<ShadowFunction>(function);
    deviation = pixels_of(shadow.deviation, graph.scope);
    shift = {pixels_of(shadow.x, graph.scope), pixels_of(shadow.y, graph.scope)};
    graph.add_shadow(graph.last(), shadow.color.resolve(graph.scope.style.color),
                     {deviation, deviation}, shift, ColorSpace::srgb);
  }
  if (!ink) return;
  const double spread = 3 * deviation;
  ink = Rect{ink->x - spread + std::min(shift.x, 0.0), ink->y - spread + std::min(shift.y, 0.0),
             ink->width + 2 * spread + std::abs(shift.x),
             ink->height + 2 * spread + std::abs(shift.y)};
}

const Element* filter_at(std::string_view url, Resolver& resolver, const Element& element) {
  const Element* filter = resolver.follow(element, url);
  if (filter == nullptr || filter->name == "filter") return filter;
  resolver.document().warn_invalid(element, {"filter", url});
  return nullptr;
}

}  // namespace

bool add_filters(Resolver& resolver, Node& node, const Element& element, const Scope& scope) {
  if (scope.style.filters.empty()) return true;
  finish(node);
  Graph graph(resolver, element, scope, bounding_box(node).value_or(Rect{}));
  std::optional<Rect> ink = node.ink;
  for (const FilterValue& value : scope.style.filters) {
    const auto* url = std::get_if<std::string_view>(&value);
    if (url == nullptr) {
      add_function(graph, value, ink);
    } else if (const Element* filter = filter_at(*url, resolver, element)) {
      ink = add_filter_element(graph, *filter);
      if (!ink) return false;
    }
  }
  // SVG 1.1 draws no element whose filter is missing.
  if (graph.last() == 0) return false;

  node.filters = std::make_shared<const Filters>(
      Filters{std::move(graph.steps), node.ink, filters::tint_of(node)});
  node.ink = ink;
  node.reads_backdrop = graph.reads_backdrop;
  node.content_blends = false;
  return true;
}

}  // namespace trapeze::svg
