#include "color_mix.h"

#include <cmath>

namespace trapeze::svg {
namespace {

const CssSpace& srgb_space() {
  return *find_color_space("srgb");
}

// The degrees to turn by, from one hue to another.
double turn_between(double from, double to, HueArc arc) {
  const double up = std::fmod(std::fmod(to - from, 360) + 360, 360);
  switch (arc) {
    case HueArc::shorter:
      return up > 180 ? up - 360 : up;
    case HueArc::longer:
      return up == 0 ? 360 : up < 180 ? up - 360 : up;
    case HueArc::increasing:
      return up;
    case HueArc::decreasing:
      return up == 0 ? 0 : up - 360;
  }
  return 0;
}

}  // namespace

SpaceColor SpaceColor::of(Color color) {
  return {&srgb_space(),
          {color.red / 255.0, color.green / 255.0, color.blue / 255.0},
          color.alpha / 255.0};
}

SpaceColor SpaceColor::in(const CssSpace& other) const {
  if (space == &other) return *this;
  const auto& [first, second, third] = coordinates;
  const Coordinates converted =
      convert({first.value_or(0), second.value_or(0), third.value_or(0)}, *space, other);
  SpaceColor result{&other, {}, alpha};
  for (int i = 0; i < 3; ++i) {
    if (other.wholes[i] != 0 || !other.is_grey(converted)) result.coordinates[i] = converted[i];
  }
  return result;
}

Color SpaceColor::rounded() const {
  const auto [red, green, blue] = in(srgb_space()).coordinates;
  return {to_channel(red.value_or(0)), to_channel(green.value_or(0)), to_channel(blue.value_or(0)),
          to_channel(alpha)};
}

SpaceColor mix(const SpaceColor& a, const SpaceColor& b, double share, HueArc arc) {
  SpaceColor result{a.space, {}, a.alpha * (1 - share) + b.alpha * share};
  const double weight = result.alpha > 0 ? b.alpha * share / result.alpha : share;
  for (int i = 0; i < 3; ++i) {
    const std::optional<double> from = a.coordinates[i];
    const std::optional<double> to = b.coordinates[i];
    if (!from || !to) {
      result.coordinates[i] = from ? from : to;
    } else if (a.space->wholes[i] == 0) {
      result.coordinates[i] = *from + turn_between(*from, *to, arc) * share;
    } else {
      result.coordinates[i] = *from + (*to - *from) * weight;
    }
  }
  return result;
}

}  // namespace trapeze::svg
