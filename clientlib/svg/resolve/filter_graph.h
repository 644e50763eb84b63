#pragma once

#include "resolver.h"
#include "svg/tree/filters.h"

namespace trapeze::svg::filters {

/// The steps of one element's filters, while they are put together.
class Graph {
 public:
  /// For `element`, whose bounding box is `bounds`. It starts with only the content.
  Graph(Resolver& its_resolver, const Element& its_element, const Scope& its_scope,
        const Rect& its_bounds)
      : resolver(its_resolver), element(its_element), scope(its_scope), bounds(its_bounds) {}

  /// Accounts for one more primitive or function. Throws past the limit.
  void count_primitive();
  /// Returns the index of the new step.
  std::size_t add(Step step);
  /// Adds the steps that put a shadow under step `input`, and returns the last.
  std::size_t add_shadow(std::size_t input, Color color, Point deviation, Point shift,
                         ColorSpace space);
  /// The step that has the result so far.
  std::size_t last() const { return steps.size() - 1; }

  Resolver& resolver;
  const Element& element;
  const Scope& scope;
  const Rect bounds;
  std::vector<Step> steps{Step{Content{}}};
  bool reads_backdrop = false;

 private:
  std::size_t primitives_ = 0;
};

/// Adds the primitives of a `filter` element, and returns its region. Nothing if it draws nothing.
std::optional<Rect> add_filter_element(Graph& graph, const Element& filter);

}  // namespace trapeze::svg::filters
