// Two textured triangles that pass through each other, against rays cast in three dimensions.

#include <trapeze/control_points.h>
#include <trapeze/display.h>
#include <trapeze/gl.h>

#include <gtest/gtest.h>

#include <cmath>
#include <valarray>

#include "support/running_daemon.h"

namespace trapeze {
namespace {

constexpr Size kView{96, 80};
constexpr Point kCenter{48, 40};
constexpr double kFocalLength = 60;

using Vector = std::valarray<double>;

/// In the eye's space.
struct Corner {
  Vector position;
  Point texture;
  Color color;
  Color specular;
};
using Triangle = std::array<Corner, 3>;

const std::array<Triangle, 2> kTriangles{
    Triangle{{{{-1.5, -1.1, 2}, {0, 0}, {255, 255, 255}, {0, 0, 0}},
              {{4.3, -0.7, 6}, {16, 1}, {255, 200, 90}, {0, 0, 0}},
              {{-1.2, 1.5, 2.5}, {2, 16}, {120, 255, 255}, {90, 60, 30}}}},
    Triangle{{{{1.4, -1.2, 2.1}, {16, 0}, {255, 255, 255}, {0, 0, 120}},
              {{1.1, 1.3, 2.2}, {15, 16}, {200, 120, 255}, {0, 0, 0}},
              {{-5, 0.4, 7}, {0, 7}, {255, 255, 255}, {0, 0, 0}}}}};

Color texel(int x, int y) {
  return (x / 2 + y / 2) % 2 == 0 ? Color::rgb(0xF0E0C0) : Color::rgb(0x206000 + 15 * x);
}

Image draw(const std::shared_ptr<Device>& device) {
  const Surface texture(device, to_image(Pixmap<Color>::generate({16, 16}, texel)));
  const Material material{
      Source(texture).extended(Extend::pad),
      Source::linear({0, 0}, {0, 16}, {{0, Color::rgb(0xFFFFFF)}, {1, Color::rgb(0x808080)}})};
  const Surface surface(device, kView);
  Canvas canvas(surface);
  canvas.translate(kCenter.x, kCenter.y);
  DepthBuffer depths(kView);
  for (const Triangle& triangle : kTriangles) {
    std::vector<ControlPoint> points;
    for (const auto& [at, uv, color, specular] : triangle) {
      const Location seen = Location::project(at[0], at[1], at[2], kFocalLength);
      points.push_back({seen, color, specular, uv, {uv.y, uv.x}});
    }
    shade(canvas, points, Topology::triangles, material, &depths);
  }
  return surface.read();
}

Vector channels(Color color) {
  return {color.red / 255.0, color.green / 255.0, color.blue / 255.0};
}

Vector bilinear(Point uv) {
  Vector sum(3);
  for (int y = -1; y <= 16; ++y) {
    for (int x = -1; x <= 16; ++x) {
      const double weight =
          std::max(0.0, 1 - std::abs(x + 0.5 - uv.x)) * std::max(0.0, 1 - std::abs(y + 0.5 - uv.y));
      if (weight > 0) sum += channels(texel(std::clamp(x, 0, 15), std::clamp(y, 0, 15))) * weight;
    }
  }
  return sum;
}

double volume(const Vector& a, const Vector& b, const Vector& c) {
  return (a * (b.cshift(1) * c.cshift(2) - b.cshift(2) * c.cshift(1))).sum();
}

struct Hit {
  double z;
  Vector color;
};

std::optional<Hit> cast(const Vector& ray, const Triangle& triangle) {
  const auto& [a, b, c] = triangle;
  Vector shares{volume(ray, b.position, c.position), volume(a.position, ray, c.position),
                volume(a.position, b.position, ray)};
  shares /= shares.sum();
  if (shares.min() < 0) return std::nullopt;
  double z = 0;
  Point uv;
  Vector color(3);
  Vector specular(3);
  for (int i = 0; i < 3; ++i) {
    z += triangle[i].position[2] * shares[i];
    uv = uv + triangle[i].texture * shares[i];
    color += channels(triangle[i].color) * shares[i];
    specular += channels(triangle[i].specular) * shares[i];
  }
  const Vector lit = bilinear(uv) * color * std::lerp(1.0, 128 / 255.0, uv.x / 16);
  return Hit{z, lit + specular - lit * specular};
}

TEST(Perspective, IntersectingTexturedTrianglesMatchCastRays) {
  const Image image = draw(memory_device());
  std::array<int, 2> hides_the_other{};
  for (int y = 0; y < kView.height; ++y) {
    for (int x = 0; x < kView.width; ++x) {
      const Vector ray{x + 0.5 - kCenter.x, y + 0.5 - kCenter.y, kFocalLength};
      const std::array hits{cast(ray, kTriangles[0]), cast(ray, kTriangles[1])};
      const int nearer = !hits[0] || (hits[1] && hits[1]->z < hits[0]->z) ? 1 : 0;
      if (hits[0] && hits[1]) ++hides_the_other[nearer];
      const Premultiplied pixel = image.pixel(x, y);
      ASSERT_EQ(pixel.alpha(), hits[nearer] ? 255 : 0) << x << ", " << y;
      if (!hits[nearer]) continue;
      // Seven roundings to 8 bits lie on the way, and two of weights to 1/256.
      const Vector error = (channels(unpremultiply(pixel)) - hits[nearer]->color) * 255.0;
      ASSERT_LE(std::max(error.max(), -error.min()), 2.5) << x << ", " << y;
    }
  }
  EXPECT_GT(std::ranges::min(hides_the_other), 200);
}

TEST(Perspective, TheBytesAreTheSameInMemoryThroughTheDaemonAndOnOpenGl) {
  const Image expected = draw(memory_device());
  const test::RunningDaemon daemon;
  EXPECT_TRUE(draw(connect(daemon.address())) == expected);
  const std::shared_ptr<GlDevice> gl = gl_device();
  EXPECT_TRUE(draw(gl) == expected);
  EXPECT_GT(gl->counters().draw_calls, 0U);
  EXPECT_EQ(gl->counters().fallbacks, 0U);
}

}  // namespace
}  // namespace trapeze
