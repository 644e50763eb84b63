#include <compositor/placement.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace trapeze::compositor {
namespace {

/// The pixels from `first` up to `end` that a ramp's values in `area` read, or are nearest to.
std::pair<int, int> span_of(const Ramp& ramp, const Box& area, int margin, int first, int end) {
  std::int64_t low = end;
  std::int64_t high = first;
  for (const int y : {area.top - 1, area.bottom}) {
    for (const int x : {area.left - 1, area.right}) {
      const std::int64_t value = ramp.at(x, y);
      if (value == kNowhere) return {first, end};
      low = std::min(low, (value >> 16) - margin);
      high = std::max(high, (value >> 16) + 2 + margin);
    }
  }
  return {static_cast<int>(std::clamp<std::int64_t>(low, first, end - 1)),
          static_cast<int>(std::clamp<std::int64_t>(high, first + 1, end))};
}

/// The general case. With one result, it is built where its caller wants it.
Placement by_ramps(const Projection& to_content, Quality quality) {
  const Transform& map = to_content.numerator;
  // Where nothing shrinks, `best` takes one sample, which `good` finds far sooner.
  if (quality == Quality::best && to_content.is_affine() &&
      std::max({std::abs(map.xx), std::abs(map.xy), std::abs(map.yx), std::abs(map.yy)}) <= 1) {
    quality = Quality::good;
  }
  // A filter measures from pixels' centres, and rounds its weights to 1/256.
  const double shift = quality == Quality::fast ? 0 : 0x1p-9 - 0.5;
  Placement placement{Ramp::of({{1, 0}, shift}, to_content), Ramp::of({{0, 1}, shift}, to_content),
                      quality};
  const LinearForm& u = placement.u.form;
  const LinearForm& v = placement.v.form;
  const bool whole = quality == Quality::fast || ((u.origin | v.origin) & 0xFF000000) == 0;
  if (placement.only_moves() && whole) {
    placement.origin = {-static_cast<int>(u.origin >> 32), -static_cast<int>(v.origin >> 32)};
  }
  return placement;
}

}  // namespace

Placement Placement::of(const Projection& to_content, Quality quality) {
  const Transform& map = to_content.numerator;
  const auto is_whole = [](double value) {
    return std::abs(value) < 0x1p24 && value == static_cast<int>(value);
  };
  if (map.xx == 1 && map.yy == 1 && map.xy == 0 && map.yx == 0 && to_content.is_affine() &&
      is_whole(map.x0) && is_whole(map.y0)) {
    return at({-static_cast<int>(map.x0), -static_cast<int>(map.y0)});
  }
  return by_ramps(to_content, quality);
}

Placement Placement::at(Offset origin) {
  return {{{kUnitSlope, 0, -origin.x * kUnitSlope}},
          {{0, kUnitSlope, -origin.y * kUnitSlope}},
          Quality::fast,
          origin};
}

Placement Placement::from(Offset corner) const {
  return {u.plus(-corner.x), v.plus(-corner.y), quality,
          origin ? std::optional(*origin + corner) : std::nullopt};
}

Box Placement::shows(Size image, const Box& area) const {
  const auto real = [](std::int64_t coefficient) {
    return static_cast<double>(coefficient) * 0x1p-32;
  };
  const Transform to_image{real(u.form.per_x), real(v.form.per_x),  real(u.form.per_y),
                           real(v.form.per_y), real(u.form.origin), real(v.form.origin)};
  const std::optional<Transform> back = to_image.inverse();
  // Beyond a certain squeeze, doubles no longer place the corners to within a pixel.
  if (has_perspective() || !back || back->largest_scale() * to_image.largest_scale() > 1e6)
    return area;
  const auto [x, y, width, height] =
      back->map_bounds({-1, -1, image.width + 1.0, image.height + 1.0});
  const auto column = [&](double at) {
    return static_cast<int>(std::clamp<double>(at, area.left, area.right));
  };
  const auto row = [&](double at) {
    return static_cast<int>(std::clamp<double>(at, area.top, area.bottom));
  };
  const double margin = quality == Quality::best ? 2 : 0.5;
  return intersection(area, {column(x - margin), row(y - margin), column(x + width + 1 + margin),
                             row(y + height + 1 + margin)});
}

Box Placement::reads(const Box& area, const Box& within) const {
  // Under perspective, the steps of `best` are longer on the far side than they are measured.
  const int margin = quality == Quality::best && has_perspective() ? kLongestStep : 1;
  const auto [left, right] = span_of(u, area, margin, within.left, within.right);
  const auto [top, bottom] = span_of(v, area, margin, within.top, within.bottom);
  return {left, top, right, bottom};
}

}  // namespace trapeze::compositor
