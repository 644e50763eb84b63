// Phong's model, on the relief that an alpha channel makes.

#include "color_space.h"
#include "pixel_effects.h"
#include "svg/math/color_spaces.h"
#include "svg/math/power.h"

namespace trapeze::svg::filters {
namespace {

Vector3 operator-(Vector3 a, Vector3 b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

double dot(Vector3 a, Vector3 b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

Vector3 unit(Vector3 v) {
  const double square = dot(v, v);
  const double scale = square > 0 ? 1 / std::sqrt(square) : 0;
  return {v.x * scale, v.y * scale, v.z * scale};
}

/// One power of cosines, interpolated in a table. What is not positive gives 0.
class Falloff {
 public:
  explicit Falloff(double exponent) {
    if (exponent == 1) return;
    for (int i = 0; i <= kSteps; ++i) table_.push_back(power(1.0 * i / kSteps, exponent));
  }

  double operator()(double cosine) const {
    if (!(cosine > 0)) return 0;
    if (table_.empty()) return cosine;
    const double place = std::min(cosine, 1.0) * kSteps;
    const int before = std::min(static_cast<int>(place), kSteps - 1);
    return table_[before] + (place - before) * (table_[before + 1] - table_[before]);
  }

 private:
  static constexpr int kSteps = 2048;
  std::vector<double> table_;
};

/// A light and a material, in the grid's pixels.
class Shader {
 public:
  Shader(const Lighting& effect, const Grid& grid, ColorSpace space)
      : effect_(effect),
        position_(effect.light.is_distant ? effect.light.position
                                          : place(effect.light.position, grid)),
        beam_falloff_(effect.light.beam ? effect.light.beam->exponent : 1),
        highlight_(effect.shininess.value_or(1)) {
    if (effect.light.beam) axis_ = unit(position_ - place(effect.light.beam->target, grid));
    const auto level = [&](int srgb) {
      return static_cast<float>(
          effect.gain * (space == ColorSpace::linear ? 255 * srgb_to_light(srgb / 255.0) : srgb));
    };
    color_ =
        Channels{level(effect.color.red), level(effect.color.green), level(effect.color.blue), 0};
  }

  Premultiplied operator()(Vector3 point, Vector3 normal) const {
    const Vector3 to_light = effect_.light.is_distant ? position_ : unit(position_ - point);
    const Vector3 mirror = effect_.shininess ? unit(to_light - Vector3{0, 0, -1}) : to_light;
    double strength = highlight_(dot(normal, mirror));
    if (const auto& beam = effect_.light.beam) {
      const double cosine = dot(to_light, axis_);
      strength *= cosine < beam->least_cosine ? 0 : beam_falloff_(cosine);
    }
    Color lit = color_of(color_ * static_cast<float>(strength));
    lit.alpha = effect_.shininess ? std::max({lit.red, lit.green, lit.blue}) : 255;
    return pixel_of(lit);
  }

 private:
  static Vector3 place(Vector3 user, const Grid& grid) {
    const Point point = grid.from_user({user.x, user.y});
    return {point.x, point.y, user.z * depth_scale(grid.from_user)};
  }

  const Lighting& effect_;
  Vector3 position_;
  Vector3 axis_;  ///< Of a beam, towards the light.
  Falloff beam_falloff_;
  Falloff highlight_;
  Channels color_{};
};

/// A position and its neighbours along one axis. One that lies beyond the edge has no weight, and
/// the position stands in for it.
struct Neighbours {
  int before;
  int after;
  int before_weight;
  int after_weight;

  Neighbours(int at, int stride, int start, int end)
      : before(at - stride >= start ? at - stride : at),
        after(at + stride < end ? at + stride : at),
        before_weight(before != at ? 1 : 0),
        after_weight(after != at ? 1 : 0) {}

  int span() const { return before_weight + after_weight; }
};

// Sobel's operator. The specification's eight kernels for edges and corners are what is left of it
// without the missing neighbours, scaled to give the same for an even slope.
Point slope_at(const Pixels& relief, int x, int y, Offset stride) {
  const Box& box = relief.box();
  const Neighbours h(x, stride.x, box.left, box.right);
  const Neighbours v(y, stride.y, box.top, box.bottom);
  const auto across = [&](int row) {
    return relief.at(h.after, row).alpha() - relief.at(h.before, row).alpha();
  };
  const auto down = [&](int column) {
    return relief.at(column, v.after).alpha() - relief.at(column, v.before).alpha();
  };
  const auto scaled = [](int rise, const Neighbours& along, const Neighbours& beside) {
    return rise == 0 ? 0 : 2.0 * rise / (along.span() * (2 + beside.span()));
  };
  return {
      scaled(v.before_weight * across(v.before) + 2 * across(y) + v.after_weight * across(v.after),
             h, v),
      scaled(h.before_weight * down(h.before) + 2 * down(x) + h.after_weight * down(h.after), v,
             h)};
}

}  // namespace

void illuminate(const Lighting& effect, const Grid& grid, ColorSpace space, const Pixels& input,
                Pixels& result) {
  const Shader shade(effect, grid, space);
  const Offset stride = grid.stride(effect.spacing);
  const double rise = effect.height / 255;
  constexpr Vector3 kUp{0, 0, 1};
  const Premultiplied level_ground = shade({}, kUp);
  const Box box = result.box();
  for (int y = box.top; y < box.bottom; ++y) {
    for (int x = box.left; x < box.right; ++x) {
      const Point slope = slope_at(input, x, y, stride) * rise;
      const bool is_level = slope == Point{};
      result.at(x, y) =
          is_level && effect.light.is_distant
              ? level_ground
              : shade({1.0 * x, 1.0 * y, rise * grid.density * input.at(x, y).alpha()},
                      is_level ? kUp : unit({-slope.x, -slope.y, 1}));
    }
  }
}

}  // namespace trapeze::svg::filters
