#include "color_spaces.h"

#include "power.h"

#include <trapeze/trigonometry.h>

#include <algorithm>
#include <cmath>

namespace trapeze::svg {
namespace {

/// A linear map of coordinates, by rows.
struct Basis {
  std::array<Coordinates, 3> rows;

  constexpr Coordinates operator()(Coordinates c) const {
    const auto dot = [&](const Coordinates& row) {
      return row[0] * c[0] + row[1] * c[1] + row[2] * c[2];
    };
    return {dot(rows[0]), dot(rows[1]), dot(rows[2])};
  }

  constexpr Basis inverse() const {
    const auto cofactor = [&](int row, int column) {
      const auto at = [&](int down, int right) {
        return rows[(row + down) % 3][(column + right) % 3];
      };
      return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
    };
    const double determinant = (*this)({cofactor(0, 0), cofactor(0, 1), cofactor(0, 2)})[0];
    Basis result{};
    for (int i = 0; i < 9; ++i) result.rows[i / 3][i % 3] = cofactor(i % 3, i / 3) / determinant;
    return result;
  }
};

// The XYZ of a chromaticity, at a luminance of 1.
constexpr Coordinates white_at(Point xy) {
  return {xy.x / xy.y, 1, (1 - xy.x - xy.y) / xy.y};
}

constexpr Coordinates kD50 = white_at({0.3457, 0.3585});
constexpr Coordinates kD65 = white_at({0.3127, 0.3290});

// From linear RGB to XYZ: the primaries' chromaticities, each as bright as `white` needs it.
constexpr Basis primaries(Point red, Point green, Point blue, Coordinates white = kD65) {
  Basis basis{{{{red.x, green.x, blue.x},
                {red.y, green.y, blue.y},
                {1 - red.x - red.y, 1 - green.x - green.y, 1 - blue.x - blue.y}}}};
  const Coordinates brightness = basis.inverse()(white);
  for (int i = 0; i < 9; ++i) basis.rows[i / 3][i % 3] *= brightness[i % 3];
  return basis;
}

constexpr Basis kSrgb = primaries({0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06});
constexpr Basis kDisplayP3 = primaries({0.68, 0.32}, {0.265, 0.69}, {0.15, 0.06});
constexpr Basis kAdobeRgb = primaries({0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06});
constexpr Basis kRec2020 = primaries({0.708, 0.292}, {0.17, 0.797}, {0.131, 0.046});
constexpr Basis kProPhoto =
    primaries({0.734699, 0.265301}, {0.159597, 0.840403}, {0.036598, 0.000105}, kD50);

// From XYZ to the responses of the cones, in Bradford's model and in Oklab's.
constexpr Basis kBradford{
    {{{0.8951, 0.2664, -0.1614}, {-0.7502, 1.7135, 0.0367}, {0.0389, -0.0685, 1.0296}}}};
constexpr Basis kOklabCones{{{{0.8190224380, 0.3619062601, -0.1288737815},
                              {0.0329836539, 0.9292868616, 0.0361446664},
                              {0.0481771894, 0.2642395318, 0.6335478285}}}};
// From the cube roots of the latter to Oklab.
constexpr Basis kOklab{{{{0.2104542683, 0.7936177747, -0.0040720430},
                         {1.9779985324, -2.4285922420, 0.4505937096},
                         {0.0259040425, 0.7827717125, -0.8086757549}}}};

// A conversion is a chain of steps. Each goes towards XYZ by `up`, and away from it by `down`.

template <typename... Steps>
struct Chain {
  static Coordinates up(Coordinates c) { return c; }
  static Coordinates down(Coordinates c) { return c; }
};

template <typename First, typename... Rest>
struct Chain<First, Rest...> {
  static Coordinates up(Coordinates c) { return Chain<Rest...>::up(First::up(c)); }
  static Coordinates down(Coordinates c) { return First::down(Chain<Rest...>::down(c)); }
};

template <typename Step>
struct Reversed {
  static Coordinates up(Coordinates c) { return Step::down(c); }
  static Coordinates down(Coordinates c) { return Step::up(c); }
};

template <const Basis& kBasis>
struct Linear {
  static Coordinates up(Coordinates c) { return kBasis(c); }
  static Coordinates down(Coordinates c) { return kBasis.inverse()(c); }
};

// A transfer function on each coordinate, mirrored below zero for colours outside the gamut.
template <double (*kUp)(double), double (*kDown)(double)>
struct Curve {
  static Coordinates each(Coordinates c, double (*curve)(double)) {
    for (double& value : c) value = std::copysign(curve(std::abs(value)), value);
    return c;
  }
  static Coordinates up(Coordinates c) { return each(c, kUp); }
  static Coordinates down(Coordinates c) { return each(c, kDown); }
};

template <int kNumerator, int kDenominator>
double raised(double value) {
  return power(value, static_cast<double>(kNumerator) / kDenominator);
}

template <int kNumerator, int kDenominator>
using Gamma = Curve<raised<kNumerator, kDenominator>, raised<kDenominator, kNumerator>>;

double prophoto_to_light(double channel) {
  return channel <= 1.0 / 32 ? channel / 16 : power(channel, 1.8);
}
double light_to_prophoto(double light) {
  return light <= 1.0 / 512 ? light * 16 : power(light, 1 / 1.8);
}

double rec2020_to_light(double channel) {
  return channel < 0.0812429 ? channel / 4.5 : power((channel + 0.0992968) / 1.0992968, 1 / 0.45);
}
double light_to_rec2020(double light) {
  return light < 0.018054 ? light * 4.5 : 1.0992968 * power(light, 0.45) - 0.0992968;
}

// From XYZ with a D50 white.
struct Adapted {
  static Coordinates adapt(Coordinates c, Coordinates from, Coordinates to) {
    c = kBradford(c);
    for (int i = 0; i < 3; ++i) c[i] *= kBradford(to)[i] / kBradford(from)[i];
    return kBradford.inverse()(c);
  }
  static Coordinates up(Coordinates c) { return adapt(c, kD50, kD65); }
  static Coordinates down(Coordinates c) { return adapt(c, kD65, kD50); }
};

// From CIE Lab to XYZ with a D50 white. Its cube root is a straight line near black.
struct CieLab {
  static constexpr double kKnee = 6.0 / 29;
  static constexpr double kSlope = 3 * kKnee * kKnee;

  static Coordinates up(Coordinates c) {
    const double y = (c[0] + 16) / 116;
    const auto cube = [](double t) { return t > kKnee ? t * t * t : kSlope * (t - 4.0 / 29); };
    return {kD50[0] * cube(y + c[1] / 500), cube(y), kD50[2] * cube(y - c[2] / 200)};
  }
  static Coordinates down(Coordinates c) {
    const auto root = [](double t) {
      return t > kKnee * kKnee * kKnee ? power(t, 1.0 / 3) : t / kSlope + 4.0 / 29;
    };
    const double y = root(c[1]);
    return {116 * y - 16, 500 * (root(c[0] / kD50[0]) - y), 200 * (y - root(c[2] / kD50[2]))};
  }
};

// From lightness, chroma and hue to lightness and two opponent axes.
struct Polar {
  static Coordinates up(Coordinates c) {
    const Point axes = direction(c[2]) * c[1];
    return {c[0], axes.x, axes.y};
  }
  static Coordinates down(Coordinates c) {
    return {c[0], length({c[1], c[2]}), angle_of({c[1], c[2]})};
  }
};

double hue_of(Coordinates rgb) {
  const auto [least, most] = std::ranges::minmax(rgb);
  if (least == most) return 0;
  const int top = rgb[0] == most ? 0 : rgb[1] == most ? 1 : 2;
  return 120 * top + 60 * (rgb[(top + 1) % 3] - rgb[(top + 2) % 3]) / (most - least);
}

struct Hsl {
  static Coordinates up(Coordinates c) { return hsl_to_srgb(c[0], c[1] / 100, c[2] / 100); }
  static Coordinates down(Coordinates c) {
    const auto [least, most] = std::ranges::minmax(c);
    const double lightness = (least + most) / 2;
    const double room = std::min(lightness, 1 - lightness);
    return {hue_of(c), room > 1e-9 ? 100 * (most - lightness) / room : 0, 100 * lightness};
  }
};

struct Hwb {
  static Coordinates up(Coordinates c) {
    const double all = std::max(100.0, c[1] + c[2]);
    Coordinates rgb = hsl_to_srgb(c[0], 1, 0.5);
    for (double& channel : rgb) channel = (channel * (all - c[1] - c[2]) + c[1]) / all;
    return rgb;
  }
  static Coordinates down(Coordinates c) {
    const auto [least, most] = std::ranges::minmax(c);
    return {hue_of(c), 100 * least, 100 * (1 - most)};
  }
};

using SrgbCurve = Curve<srgb_to_light, light_to_srgb>;
using Srgb = Chain<SrgbCurve, Linear<kSrgb>>;
using Oklab = Chain<Reversed<Linear<kOklab>>, Gamma<3, 1>, Reversed<Linear<kOklabCones>>>;

template <typename... Steps>
constexpr CssSpace space(std::string_view name, Coordinates wholes = {1, 1, 1},
                         bool (*is_grey)(Coordinates) = nullptr) {
  return {name, Chain<Steps...>::up, Chain<Steps...>::down, wholes, is_grey};
}

constexpr auto kCssSpaces = std::to_array<CssSpace>({
    space<Srgb>("srgb"),
    space<Linear<kSrgb>>("srgb-linear"),
    space<SrgbCurve, Linear<kDisplayP3>>("display-p3"),
    space<Gamma<563, 256>, Linear<kAdobeRgb>>("a98-rgb"),
    space<Curve<prophoto_to_light, light_to_prophoto>, Linear<kProPhoto>, Adapted>("prophoto-rgb"),
    space<Curve<rec2020_to_light, light_to_rec2020>, Linear<kRec2020>>("rec2020"),
    space<>("xyz"),
    space<>("xyz-d65"),
    space<Adapted>("xyz-d50"),
    space<CieLab, Adapted>("lab", {100, 125, 125}),
    space<Oklab>("oklab", {1, 0.4, 0.4}),
    space<Polar, CieLab, Adapted>("lch", {100, 150, 0}, [](Coordinates c) { return c[1] < 1e-3; }),
    space<Polar, Oklab>("oklch", {1, 0.4, 0}, [](Coordinates c) { return c[1] < 1e-5; }),
    space<Hsl, Srgb>("hsl", {0, 100, 100}, [](Coordinates c) { return c[1] < 1e-3; }),
    space<Hwb, Srgb>("hwb", {0, 100, 100}, [](Coordinates c) { return c[1] + c[2] > 99.999; }),
});

}  // namespace

const CssSpace* find_color_space(std::string_view name) {
  const auto* found = std::ranges::find(kCssSpaces, name, &CssSpace::name);
  return found == kCssSpaces.end() ? nullptr : found;
}

Coordinates convert(Coordinates color, const CssSpace& from, const CssSpace& to) {
  return &from == &to ? color : to.from_xyz(from.to_xyz(color));
}

Coordinates hsl_to_srgb(double degrees, double saturation, double lightness) {
  const double amplitude = saturation * std::min(lightness, 1 - lightness);
  // Each channel is the same trapezoidal wave around the twelve hours of the colour wheel.
  const auto channel = [&](double phase) {
    const double hour = std::fmod(std::fmod(degrees, 360) / 30 + 12 + phase, 12);
    return lightness - amplitude * std::clamp(std::min(hour - 3, 9 - hour), -1.0, 1.0);
  };
  return {channel(0), channel(8), channel(4)};
}

double srgb_to_light(double channel) {
  return channel <= 0.04045 ? channel / 12.92 : power((channel + 0.055) / 1.055, 2.4);
}

double light_to_srgb(double light) {
  return light <= 0.0031308 ? 12.92 * light : 1.055 * power(light, 1 / 2.4) - 0.055;
}

}  // namespace trapeze::svg
