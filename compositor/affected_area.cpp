#include "affected_area.h"

#include "filter_weights.h"

#include <trapeze/limits.h>

#include <algorithm>
#include <limits>
#include <tuple>

namespace trapeze::compositor {
namespace {

/// An image, and as far around it as its filter spreads it.
Box spread_bounds(const Operand& operand, Size image) {
  const auto [across, down] = spread_of(std::get<SurfaceContent>(operand.content).filter);
  return {-across, -down, image.width + across, image.height + down};
}

}  // namespace

Box visible_part(const Operand& operand, Size image, const Placement& placement, const Box& area) {
  const Box bounds = spread_bounds(operand, image);
  if (placement.origin) {
    Box box = bounds.moved(*placement.origin);
    if (operand.extend_x != Extend::none) box = {area.left, box.top, area.right, box.bottom};
    if (operand.extend_y != Extend::none) box = {box.left, area.top, box.right, area.bottom};
    return intersection(area, box);
  }
  if (operand.extend_x != Extend::none || operand.extend_y != Extend::none) return area;
  return placement.from(bounds.origin()).shows(bounds.size(), area);
}

Box filtered_part(const Operand& operand, Size image, const Placement& placement, const Box& area) {
  Box box = placement.reads(area, spread_bounds(operand, image));
  if (std::max(operand.extend_x, operand.extend_y) >= Extend::repeat) {
    constexpr int kFar = limits::kSurfaceSide / 2;
    const Box read = placement.reads(area, {-kFar, -kFar, kFar, kFar});
    const bool is_kernel =
        std::holds_alternative<Kernel>(std::get<SurfaceContent>(operand.content).filter);
    const auto along_tiles = [&](Extend extend, int first, int end, int tile) {
      // Filtering the extended image is the same as extending the filtered tile, except that a
      // kernel would have to be mirrored along with the tile.
      const bool commutes = extend == Extend::repeat || !is_kernel || (first >= 0 && end <= tile);
      const bool is_known = !placement.has_perspective() && -kFar < first && end < kFar;
      return is_known && commutes && end - first < tile ? std::pair(first, end)
                                                        : std::pair(0, tile);
    };
    if (operand.extend_x >= Extend::repeat) {
      std::tie(box.left, box.right) =
          along_tiles(operand.extend_x, read.left, read.right, image.width);
    }
    if (operand.extend_y >= Extend::repeat) {
      std::tie(box.top, box.bottom) =
          along_tiles(operand.extend_y, read.top, read.bottom, image.height);
    }
  }
  // Positions reach no further than a surface's side. What the filter spreads gives way to the
  // image's own pixels.
  const auto shorten = [](int& first, int& end) {
    first = std::max(first, std::min(0, end - limits::kSurfaceSide));
    end = std::min(end, first + limits::kSurfaceSide);
  };
  shorten(box.left, box.right);
  shorten(box.top, box.bottom);
  return box;
}

Box whole_filtered_image(const Operand& operand, Size image) {
  Box box = spread_bounds(operand, image);
  if (operand.extend_x >= Extend::repeat) box = {0, box.top, image.width, box.bottom};
  if (operand.extend_y >= Extend::repeat) box = {box.left, 0, box.right, image.height};
  return box;
}

std::pair<int, int> blurred_columns(Extend extend, int width, const Box& part, int reach) {
  const int left = part.left - reach;
  const int right = part.right + reach;
  if (extend < Extend::repeat) return {std::clamp(left, 0, width - 1), std::clamp(right, 1, width)};
  return right - left < width ? std::pair(left, right) : std::pair(0, width);
}

Box copied_part(const Operand& operand, Size image, const Placement& placement, const Box& area) {
  const bool repeats = std::max(operand.extend_x, operand.extend_y) >= Extend::repeat;
  const Box all = Box::of(image);
  if (!repeats) return placement.reads(area, all);
  // A reading that stays clear of the image's edges never wraps.
  const Box read = placement.reads(area, {-1, -1, all.right + 1, all.bottom + 1});
  return all.contains(read) && !placement.has_perspective() ? read : all;
}

// A channel's stripe is a third of a pixel off centre. Counting over a whole pixel around it is the
// filter against fringes, and keeps abutting shapes summing to one in every channel.
std::array<FixedPoint, 3> stripe_offsets(const Composite& request) {
  const auto offset_for = [&](int side) {
    using Range = std::numeric_limits<std::int32_t>;
    FixedPoint offset = request.geometry_offset;
    std::int32_t& along = (request.stripes >= Stripes::vertical_rgb ? offset.y : offset.x).raw;
    along = static_cast<std::int32_t>(std::clamp<std::int64_t>(
        std::int64_t{along} - side * (Fixed::kOne / 3), Range::min(), Range::max()));
    return offset;
  };
  const int red_side =
      request.stripes == Stripes::rgb || request.stripes == Stripes::vertical_rgb ? -1 : 1;
  return {offset_for(red_side), offset_for(0), offset_for(-red_side)};
}

Size spread_of(const Filter& filter) {
  if (const auto* kernel = std::get_if<Kernel>(&filter))
    return {kernel->size.width / 2, kernel->size.height / 2};
  if (const auto* blur = std::get_if<Blur>(&filter))
    return {SoftBox(blur->sigma_x).reach(), SoftBox(blur->sigma_y).reach()};
  return {};
}

}  // namespace trapeze::compositor
