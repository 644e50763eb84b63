#pragma once

#include "tree.h"

namespace trapeze::svg::filters {

/// `color` without its transparency.
constexpr Color opaque(Color color) {
  return {color.red, color.green, color.blue};
}

/// The opaque colour of all that the content of `node` paints, if it plainly has only one. To blur
/// or to move such content changes only alpha, which is the same in every colour space.
std::optional<Color> tint_of(const Node& node);

}  // namespace trapeze::svg::filters
