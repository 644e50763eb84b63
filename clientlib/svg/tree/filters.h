#pragma once

#include "tree.h"

#include <trapeze/image_filter.h>

#include <array>
#include <cmath>

// All the filters of an element, as one list of steps. Lengths and positions are in the coordinates
// of the node, and nothing is left of names, units or defaults.

namespace trapeze::svg {

/// What the levels of a colour channel stand for.
enum class ColorSpace : std::uint8_t { srgb, linear };

namespace filters {

/// What the node would draw without filters.
struct Content {};

/// Other nodes.
struct Drawing {
  Group nodes;
};

/// One colour everywhere.
struct Flood {
  Color color;
};

/// One colour, through the alpha of the input.
struct Silhouette {
  Color color;
};

/// The input, moved.
struct Shift {
  Point by;
};

/// The input's subregion, again and again.
struct Tile {};

/// The inputs from the bottom up, each drawn on those before it.
struct Stack {
  Operator op = Operator::over;
};

/// `k[0]·a·b + k[1]·a + k[2]·b + k[3]` of two inputs.
struct Arithmetic {
  std::array<double, 4> k{};
};

struct GaussianBlur {
  Point deviation;
  Extend edges = Extend::none;  ///< What lies beyond the input's subregion.
};

struct Morphology {
  Point radius;
  bool dilates = false;
};

/// A table of levels for each of straight red, green, blue and alpha.
struct Transfer {
  using Table = std::array<std::uint8_t, 256>;
  /// Where three more start, which do the same to the light of colours that are in sRGB.
  static constexpr std::size_t kForSrgb = 4;

  std::vector<Table> tables;
};

struct Convolution {
  Size order;
  std::vector<double> weights;  ///< Already divided, and in the order of the pixels under them.
  Offset target;                ///< The weight that lies over the pixel being made.
  double bias = 0;
  Extend edges = Extend::pad;
  bool keeps_alpha = false;
  std::optional<Point> spacing;  ///< Of the weights. Without one, a pixel of the target.
};

/// The first input, read as far away as two channels of the second say.
struct Displacement {
  Point scale;
  std::uint8_t Color::*x_channel = &Color::alpha;
  std::uint8_t Color::*y_channel = &Color::alpha;
};

struct Turbulence {
  Point frequency;
  int octaves = 1;
  int seed = 0;
  bool is_fractal = false;
  std::optional<Rect> tile;  ///< Where opposite edges must match.
};

/// A position or a direction, with z towards the viewer.
struct Vector3 {
  double x = 0;
  double y = 0;
  double z = 0;
};

/// How much an upright `transform` stretches z: the root mean square of what it does to x and y.
inline double depth_scale(const Transform& transform) {
  return std::sqrt((transform.xx * transform.xx + transform.yy * transform.yy) / 2);
}

struct Light {
  /// What narrows a light to a spot.
  struct Beam {
    Vector3 target;
    double exponent = 1;
    double least_cosine = 0;  ///< Of the angle from its axis.
  };

  Vector3 position;  ///< Of a distant light, the unit vector towards it.
  bool is_distant = false;
  std::optional<Beam> beam;
};

/// The input's alpha as a relief under a light.
struct Lighting {
  Light light;
  Color color;
  double height = 1;  ///< Of an opaque pixel, in pixels of the target.
  double gain = 1;
  std::optional<double> shininess;  ///< Makes the reflection specular, rather than diffuse.
  std::optional<Point> spacing;     ///< Of the samples for a slope. Without one, a target's pixel.
};

using Effect = std::variant<Content, Drawing, Flood, Silhouette, Shift, Tile, Stack, Arithmetic,
                            GaussianBlur, Morphology, ColorMatrix, Transfer, Convolution,
                            Displacement, Turbulence, Lighting>;

struct Step {
  Effect effect;
  std::vector<std::size_t> inputs;  ///< Earlier steps.
  std::optional<Rect> subregion;    ///< Beyond it, the result is transparent.
  ColorSpace space = ColorSpace::srgb;
};

}  // namespace filters

struct Filters {
  /// The first is the content, and the last is what shows.
  std::vector<filters::Step> steps;
  /// Holds all that the content paints.
  std::optional<Rect> content_ink;
  /// The colour of all that it paints, whatever the alpha, if it is known to have only one.
  std::optional<Color> content_tint;
};

}  // namespace trapeze::svg
