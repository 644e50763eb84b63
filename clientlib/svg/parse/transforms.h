#pragma once

#include "values.h"

namespace trapeze::svg {

/// A list of transforms. CSS may translate by percentages and ems, which only add to its offset.
struct TransformList {
  Transform fixed;
  /// What each unit of the reference box's size, and of the font's, adds.
  Point per_width{};
  Point per_height{};
  Point per_em{};

  bool is_fixed() const {
    return per_width == Point{} && per_height == Point{} && per_em == Point{};
  }
  Transform resolve(const Measures& measures) const;
};

/// In the syntax of the attribute or of CSS. A 3D transform counts if it keeps to the plane.
std::optional<TransformList> read_transform_list(Scanner& scanner);
/// The same with no relative lengths, as attributes must have it.
std::optional<TransformList> read_transform(Scanner& scanner);

}  // namespace trapeze::svg
