#include "filter_graph.h"

#include "svg/limits/filters.h"

#include <fmt/core.h>

namespace trapeze::svg::filters {

void Graph::count_primitive() {
  if (++primitives_ > limits::kFilterPrimitives) {
    resolver.document().fail(element,
                             fmt::format("an element's filters have more than {} primitives",
                                         limits::kFilterPrimitives));
  }
}

std::size_t Graph::add(Step step) {
  steps.push_back(std::move(step));
  return last();
}

std::size_t Graph::add_shadow(std::size_t input, Color color, Point deviation, Point shift,
                              ColorSpace space) {
  add({Silhouette{color}, {input}});
  if (deviation != Point{}) add({GaussianBlur{deviation}, {last()}});
  add({Shift{shift}, {last()}});
  return add({Stack{}, {last(), input}, std::nullopt, space});
}

}  // namespace trapeze::svg::filters
