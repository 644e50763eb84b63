// Values given at a few points, and interpolated over what is drawn.
//
// Each `shade` draws in place of the canvas's source, under its transform, clip and operator, as
// one shape without seams. Where triangles overlap, the later is over the earlier. Bad control
// points throw an `Error`, and nothing is drawn.
#pragma once

#include <trapeze/api.h>
#include <trapeze/canvas.h>
#include <trapeze/pixmap.h>
#include <trapeze/region.h>

#include <array>
#include <concepts>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <variant>
#include <vector>

namespace trapeze {

/// Where a control point is.
struct Location {
  Point position;    ///< In the user's coordinates, after any perspective.
  double depth = 0;  ///< Less is nearer. It is interpolated like any other value.
  double w = 1;      ///< What perspective divided the position by. Positive.

  /// Where an eye at the origin, looking along z, sees a point on the plane z = `focal_length`.
  static constexpr Location project(double x, double y, double z, double focal_length) {
    return {Point{x, y} * (focal_length / z), z, z};
  }
};

/// What control points are interpolated over.
///
/// A `Topology` makes triangles of them. Over a `Region`, such as a `Region::stroke`, three that
/// are not in line span a plane of values, and two that differ span a ramp from one to the other.
using Cover = std::variant<Topology, Region>;

/// The depth of what was drawn nearest at the centre of each of a target's pixels.
///
/// With one, `shade` draws just the pixels whose centres it covers, at that depth or nearer, and
/// records them. So edges are sharp, and the order of opaque shapes does not matter.
class DepthBuffer : public Pixmap<float> {
 public:
  /// The depth where nothing was drawn.
  static constexpr float kFar = std::numeric_limits<float>::infinity();

  /// Nothing is drawn beyond `size`.
  explicit DepthBuffer(Size size) : Pixmap(size, kFar) {}

  /// Forgets all that was drawn.
  void clear() { fill(kFar); }
};

/// A control point with the built-in values.
struct ControlPoint {
  Location at;
  Color color = Color::rgb(0xFFFFFF);     ///< Multiplies the texture.
  Color specular = Color::transparent();  ///< Brightens the result, as `Operator::screen` does.
  Point texture;                          ///< The point of the texture that lies here.
  Point light_map;                        ///< The same for the light map.
};

/// The sources that control points have coordinates in. One that is absent counts as white.
struct Material {
  std::optional<Source> texture;
  std::optional<Source> light_map;  ///< Multiplies the texture.
};

/// Draws texture × colour × light map, with the specular colour on top. The device reads the
/// sources. Colours that vary are worked out here, and uploaded.
TRAPEZE_API void shade(Canvas& canvas, std::span<const ControlPoint> points, const Cover& cover,
                       const Material& material = {}, DepthBuffer* depths = nullptr);

/// How much three of the control points count at the centre of a pixel, corrected for perspective.
/// The shares sum to 1. Beyond the points, as at a smooth edge, some are negative.
struct Weights {
  std::array<std::size_t, 3> points;
  std::array<double, 3> shares;

  /// The weighted sum of `value_of(index)`.
  template <std::invocable<std::size_t> Function>
  auto mix(Function value_of) const {
    return value_of(points[0]) * shares[0] + value_of(points[1]) * shares[1] +
           value_of(points[2]) * shares[2];
  }
};

/// Draws the colour that `shader` gives each pixel. It runs here, and the result is uploaded.
TRAPEZE_API void shade(Canvas& canvas, std::span<const Location> points, const Cover& cover,
                       const std::function<Color(const Weights&)>& shader,
                       DepthBuffer* depths = nullptr);

/// What can be scaled and summed, such as a `double`, a `Point` or a normal of the user's own.
template <typename T>
concept Interpolable = requires(const T& value, double share) {
  { value* share + value* share + value* share } -> std::convertible_to<T>;
};

/// A control point with a value of the user's own.
template <Interpolable T>
struct ValuePoint {
  Location at;
  T value;
};

/// Draws `shader(value)`, for the value interpolated at each pixel. Call it as `shade<T>(...)`.
template <Interpolable T, std::invocable<T> Shader>
void shade(Canvas& canvas, std::span<const ValuePoint<T>> points, const Cover& cover, Shader shader,
           DepthBuffer* depths = nullptr) {
  std::vector<Location> locations;
  locations.reserve(points.size());
  for (const ValuePoint<T>& point : points) locations.push_back(point.at);
  const auto color_at = [&](const Weights& weights) -> Color {
    return shader(static_cast<T>(weights.mix([&](std::size_t i) { return points[i].value; })));
  };
  shade(canvas, locations, cover, color_at, depths);
}

}  // namespace trapeze
