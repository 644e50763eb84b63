#include <trapeze/hsb.h>

#include <trapeze/error.h>

#include <algorithm>
#include <cmath>

namespace trapeze {

Hsb Hsb::of(Color color) {
  const auto [red, green, blue, alpha] = color;
  const auto [least, most] = std::minmax<int>({red, green, blue});
  const double chroma = most - least;
  Hsb hsb{0, most > 0 ? chroma / most : 0, most / 255.0, alpha / 255.0};
  if (chroma == 0) return hsb;
  const double sixths = most == red     ? (green - blue) / chroma
                        : most == green ? (blue - red) / chroma + 2
                                        : (red - green) / chroma + 4;
  hsb.hue = 60 * (sixths < 0 ? sixths + 6 : sixths);
  return hsb;
}

Color Hsb::color() const {
  if (!std::isfinite(hue)) throw Error("a hue must be finite");
  const double value = std::clamp(brightness, 0.0, 1.0);
  // A channel is full within 60 degrees of its own hue, and least from 120 away.
  const auto channel = [&](double own_hue) {
    const double away = std::abs(std::remainder(std::fmod(hue, 360) - own_hue, 360));
    return to_channel(value *
                      (1 - std::clamp(saturation, 0.0, 1.0) * std::clamp(away / 60 - 1, 0.0, 1.0)));
  };
  return {channel(0), channel(120), channel(240), to_channel(opacity)};
}

}  // namespace trapeze
