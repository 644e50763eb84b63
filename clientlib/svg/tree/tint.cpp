#include "tint.h"

#include <algorithm>

namespace trapeze::svg::filters {
namespace {

/// Holds the first colour that it meets. Each test is whether there is no other.
class Search {
 public:
  std::optional<Color> tint;

  bool matches(const Node& node) {
    if (const auto* shape = std::get_if<PaintedPath>(&node.content)) {
      // Glyphs may bring colours of their own.
      return !shape->glyphs && matches(shape->fill) && matches(shape->stroke);
    }
    const auto* group = std::get_if<Group>(&node.content);
    return group != nullptr && std::ranges::all_of(*group, [&](const Node& child) {
             return !child.filters && child.blend == Operator::over && matches(child);
           });
  }

 private:
  bool matches(const std::optional<Paint>& paint) {
    if (!paint) return true;
    if (const auto* color = std::get_if<Color>(&paint->source)) return matches(*color);
    const auto* gradient = std::get_if<Gradient>(&paint->source);
    return gradient != nullptr && std::ranges::all_of(*gradient->stops, [&](const Stop& stop) {
             return matches(stop.color);
           });
  }

  bool matches(Color color) {
    if (!tint) tint = opaque(color);
    return tint == opaque(color);
  }
};

}  // namespace

std::optional<Color> tint_of(const Node& node) {
  Search search;
  return search.matches(node) ? search.tint : std::nullopt;
}

}  // namespace trapeze::svg::filters
