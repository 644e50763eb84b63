// The built-in textures.

#include <trapeze/texture.h>

#include <trapeze/error.h>
#include <trapeze/tessellator.h>

#include <fmt/core.h>

#include <cmath>

namespace trapeze {
namespace {

void check_length(std::string_view name, int length, int most = 1024) {
  if (length < 1 || length > most) {
    throw Error(fmt::format("a pattern's {} must be from 1 to {}, not {}", name, most, length));
  }
}

int cell_of(double coordinate, int side) {
  return static_cast<int>(coordinate) / side;
}

double between(double from, double to, double share) {
  return from + (to - from) * share;
}

/// From 0 to 1, and as good as random.
double height_at(std::uint32_t column, std::uint32_t row, std::uint32_t seed) {
  std::uint32_t bits = column * 0x9E3779B1U ^ row * 0x85EBCA77U ^ seed * 0xC2B2AE3DU;
  for (const std::uint32_t odd : {0x7FEB352DU, 0x846CA68BU}) bits = (bits ^ bits >> 16) * odd;
  return (bits ^ bits >> 16) * 0x1p-32;
}

/// Smooth hills on a grid that repeats after `cells`.
double hills(Point at, std::uint32_t cells, std::uint32_t seed) {
  const auto column = static_cast<std::uint32_t>(at.x);
  const auto row = static_cast<std::uint32_t>(at.y);
  const auto ease = [](double t) { return t * t * (3 - 2 * t); };
  const auto along = [&](std::uint32_t y) {
    return between(height_at(column, y % cells, seed),
                   height_at((column + 1) % cells, y % cells, seed), ease(at.x - column));
  };
  return between(along(row), along(row + 1), ease(at.y - row));
}

/// A disc in the middle of a square. It replaces the ground, even where it is translucent.
Image dot_tile(int side, double radius, Color dot, Color ground) {
  const Surface tile(memory_device(), {side, side});
  const Box all = Box::of(tile.size());
  tile.device()->composite({tile.id(), Operator::src, all, {premultiply(ground)}});

  Tessellator tessellator;
  const Path disc = Path().add_circle({{side / 2.0, side / 2.0}, radius});
  Composite fill{tile.id(), Operator::src, all, {premultiply(dot)}};
  fill.geometry = tessellator.fill(disc, FillRule::nonzero, {{}, 0.1, all, Depth::eight, true});
  fill.mask_blends = true;
  tile.device()->composite(fill);
  return tile.read();
}

}  // namespace

Texture Texture::checks(int side, Color first, Color second) {
  check_length("side", side);
  return function({2 * side, 2 * side}, [=](Point at) {
    return cell_of(at.x, side) == cell_of(at.y, side) ? first : second;
  });
}

Texture Texture::bands(int width, Color first, Color second) {
  check_length("width", width);
  return function({2 * width, 1}, [=](Point at) { return at.x < width ? first : second; });
}

Texture Texture::dots(int spacing, double radius, Color dot, Color ground) {
  check_length("spacing", spacing);
  if (!(radius >= 0 && radius <= spacing)) {
    throw Error(fmt::format("a dot's radius must be from 0 to its spacing, not {}", radius));
  }
  return made_by([=] { return dot_tile(spacing, radius, dot, ground); }).extended(Extend::repeat);
}

Texture Texture::bricks(Size brick, int joint, Color face, Color mortar) {
  check_length("width", brick.width);
  check_length("height", brick.height);
  check_length("joint", joint, std::min(brick.width, brick.height));
  return function({brick.width, 2 * brick.height}, [=](Point at) {
    const int x = static_cast<int>(at.x) + cell_of(at.y, brick.height) * (brick.width / 2);
    const int y = static_cast<int>(at.y);
    return x % brick.width < joint || y % brick.height < joint ? mortar : face;
  });
}

Texture Texture::noise(int grain, Color low, Color high, std::uint32_t seed) {
  constexpr std::uint32_t kCells = 8;
  constexpr std::uint32_t kOctaves = 4;
  check_length("grain", grain, 256);
  const int side = grain * static_cast<int>(kCells);
  return function({side, side}, [=](Point at) {
    // Each octave is half as wide and half as high as the last.
    double sum = 0;
    double total = 0;
    for (std::uint32_t octave = 0; octave < kOctaves; ++octave) {
      const std::uint32_t fineness = 1U << octave;
      sum += hills(at * fineness / grain, kCells * fineness, seed * kOctaves + octave) / fineness;
      total += 1.0 / fineness;
    }
    const auto channel = [&](std::uint8_t Color::*which) {
      return to_channel(between(low.*which, high.*which, sum / total) / 255);
    };
    return Color{channel(&Color::red), channel(&Color::green), channel(&Color::blue),
                 channel(&Color::alpha)};
  });
}

}  // namespace trapeze
