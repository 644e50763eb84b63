// Where a job's images show and which of their pixels it reads, on any back end.
#pragma once

#include <compositor/placement.h>

#include <compositor/backend.h>

#include <array>
#include <utility>

namespace trapeze::compositor {

/// Holds the pixels of `area` in which an operand's image may be other than transparent.
Box visible_part(const Operand& operand, Size image, const Placement& placement, const Box& area);

/// The part of an operand's filtered image that `area` reads. A filter spreads an image, except
/// along an axis on which it repeats: there the part is at most one tile, which then repeats.
Box filtered_part(const Operand& operand, Size image, const Placement& placement, const Box& area);

/// The part that serves any area.
Box whole_filtered_image(const Operand& operand, Size image);

/// The columns of an extended image to blur downwards, so that `part` can then be blurred across
/// with that `reach`. They are at most `width`, and what lies beside them is their extension.
std::pair<int, int> blurred_columns(Extend extend, int width, const Box& part, int reach);

/// The part of an operand's image to copy for `area`, if drawing is about to change that image.
Box copied_part(const Operand& operand, Size image, const Placement& placement, const Box& area);

/// Whether an operand is an image with a kernel or a blur.
inline bool has_filter(const Operand& operand) {
  const auto* content = std::get_if<SurfaceContent>(&operand.content);
  return content != nullptr && !std::holds_alternative<std::monostate>(content->filter);
}

/// How far a filter reads along each axis.
Size spread_of(const Filter& filter);

/// Whether each colour channel of a request's trapezoids has a coverage of its own.
inline bool has_stripes(const Composite& request) {
  return request.stripes != Stripes::none && request.depth != Depth::one;
}

/// The offset of the geometry for each of red, green and blue, if it has stripes.
std::array<FixedPoint, 3> stripe_offsets(const Composite& request);

}  // namespace trapeze::compositor
