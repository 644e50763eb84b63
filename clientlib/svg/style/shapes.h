#pragma once

#include "scope.h"

#include <trapeze/path_measure.h>

namespace trapeze::svg {

/// Whether `element` is a `path` or a basic shape.
bool is_shape(const Element& element);

/// The text of a `path`, from its style or else its attribute.
std::string_view path_data_of(const Element& path, const Style& style);

/// The path of such an element. Empty if its size turns it off.
Path shape_path(const Element& element, const Scope& scope, Document& document);

/// The pen that `style` describes.
Pen pen_of(const Style& style, const Measures& measures);

/// Scales the dashes of `shape` to the `pathLength` of its element, if that has one.
void calibrate_dashes(PaintedPath& shape, const Element& element, Document& document);

/// A path that is too large to measure is too large to draw, and counts as empty.
PathMeasure measure_path(const Path& path);

}  // namespace trapeze::svg
