#include "gradients.h"

#include <trapeze/limits.h>

#include <fmt/core.h>

#include <algorithm>

namespace trapeze::svg {
namespace {

std::optional<Extend> read_spread(Scanner& scanner) {
  return read_keyword<Extend>(
      scanner, {{"pad", Extend::pad}, {"repeat", Extend::repeat}, {"reflect", Extend::reflect}});
}

}  // namespace

bool Gradients::is_gradient(const Element& element) {
  return element.name == "linearGradient" || element.name == "radialGradient";
}

std::shared_ptr<const std::vector<Stop>> Gradients::stops_of(const Element& gradient) {
  auto& known = stops_[&gradient];
  if (known) return known;

  const Style inherited = style_in_place(gradient, document_);
  std::vector<Stop> stops;
  for (const Element* child : gradient.children) {
    if (child->name != "stop") continue;
    const Style style = compute_style(*child, inherited, document_);
    const double offset = document_.get(*child, "offset", read_fraction).value_or(0);
    stops.push_back({std::max(offset, stops.empty() ? 0 : stops.back().offset),
                     style.stop_color.resolve(style.color).faded(style.stop_opacity)});
  }
  if (constexpr auto kMost = trapeze::limits::kGradientStops; stops.size() > kMost) {
    document_.fail(gradient, fmt::format("a gradient has more than {} stops", kMost));
  }
  return known = std::make_shared<const std::vector<Stop>>(std::move(stops));
}

const Gradients::Definition& Gradients::define(const Element& gradient) {
  const auto [entry, is_new] = definitions_.try_emplace(&gradient);
  Definition& it = entry->second;
  if (!is_new) return it;

  it.chain = document_.templates_of(gradient, is_gradient);
  it.style = style_in_place(gradient, document_);
  // From the far end, so that nearer gradients override.
  for (auto link = it.chain.rbegin(); link != it.chain.rend(); ++link) {
    const Element& element = **link;
    if (auto stops = stops_of(element); !it.stops || !stops->empty()) it.stops = std::move(stops);
    it.units = document_.get(element, "gradientUnits", read_units).value_or(it.units);
    it.extend = document_.get(element, "spreadMethod", read_spread).value_or(it.extend);
    it.style.transform =
        document_.get(element, "gradientTransform", read_transform).value_or(it.style.transform);
  }
  return it;
}

Length Gradients::coordinate(const Definition& definition, std::string_view name,
                             Length otherwise) {
  for (const Element* link : definition.chain) {
    if (link->name != definition.chain.front()->name) continue;
    if (const auto value = document_.get(*link, name, read_length)) return *value;
  }
  return otherwise;
}

std::optional<Paint> Gradients::paint(const Element& gradient, const Rect& box, Point viewport,
                                      const std::optional<Paint>& fallback) {
  const Definition& it = define(gradient);
  if (it.stops->empty()) return fallback;
  const Paint last_color{it.stops->back().color};
  if (it.stops->size() == 1) return last_color;

  Gradient result{
      .stops = it.stops, .extend = it.extend, .transform = it.style.placement(viewport)};
  if (it.units == Units::bounding_box) {
    if (box.width == 0 || box.height == 0) return fallback;
    result.transform = onto(box) * result.transform;
    viewport = {1, 1};
  }
  if (!result.transform.inverse()) return std::nullopt;

  const Measures measures = it.style.measures(viewport);
  const auto get = [&](std::string_view name, Length otherwise = {}) {
    return coordinate(it, name, otherwise);
  };
  if (gradient.name == "linearGradient") {
    const Point start{measures.x(get("x1")), measures.y(get("y1"))};
    const Point end{measures.x(get("x2", Length::percent(100))), measures.y(get("y2"))};
    result.geometry = Gradient::Linear{start, end};
  } else {
    constexpr Length kHalf = Length::percent(50);
    const Length cx = get("cx", kHalf);
    const Length cy = get("cy", kHalf);
    const Circle rim{{measures.x(cx), measures.y(cy)}, measures.diagonal(get("r", kHalf))};
    const Circle focus{{measures.x(get("fx", cx)), measures.y(get("fy", cy))},
                       std::max(0.0, measures.diagonal(get("fr")))};
    if (rim.radius <= 0) return last_color;
    result.geometry = Gradient::Radial{focus, rim};
  }
  return Paint{std::move(result)};
}

}  // namespace trapeze::svg
