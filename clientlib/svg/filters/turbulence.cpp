// Perlin's noise with the lattice and the random numbers that Filter Effects 1 prescribes. All four
// channels share the lattice, so they are made together, and what depends on only the column or
// only the row is found once.

#include "pixel_effects.h"

#include <trapeze/trigonometry.h>

#include <numeric>
#include <random>

namespace trapeze::svg::filters {
namespace {

constexpr int kPeriod = 256;
/// Keeps the coordinates of ordinary drawings positive.
constexpr double kLatticeOrigin = 4096;

/// Where a coordinate lies between two lines of the lattice.
struct Cell {
  std::array<int, 2> lines;
  float along;
  float eased;
};

class Lattice {
 public:
  explicit Lattice(int seed) {
    // Park and Miller's generator, which the standard defines to the bit.
    std::minstd_rand0 random(seed > 0 ? seed : 1 - seed);
    const auto component = [&] {
      return static_cast<int>(random() % (2 * std::uint64_t{kPeriod})) - kPeriod;
    };
    for (int channel = 0; channel < 4; ++channel) {
      for (Gradient& gradient : gradients_) {
        const Point vector{1.0 * component(), 1.0 * component()};
        const Point unit = vector == Point{} ? vector : vector / length(vector);
        gradient.x[channel] = static_cast<float>(unit.x);
        gradient.y[channel] = static_cast<float>(unit.y);
      }
    }
    std::iota(shuffle_.begin(), shuffle_.end(), 0);
    for (int i = kPeriod - 1; i > 0; --i) std::swap(shuffle_[i], shuffle_[random() % kPeriod]);
  }

  Channels noise(const Cell& x, const Cell& y) const {
    const auto corner = [&](int i, int j) {
      const Gradient& gradient =
          gradients_[shuffle_[(shuffle_[x.lines[i]] + y.lines[j]) & (kPeriod - 1)]];
      return gradient.x * (x.along - static_cast<float>(i)) +
             gradient.y * (y.along - static_cast<float>(j));
    };
    const auto mix = [](Channels a, Channels b, float share) { return a + share * (b - a); };
    return mix(mix(corner(0, 0), corner(1, 0), x.eased), mix(corner(0, 1), corner(1, 1), x.eased),
               y.eased);
  }

 private:
  struct Gradient {
    Channels x;
    Channels y;
  };

  std::array<Gradient, kPeriod> gradients_{};
  std::array<int, kPeriod> shuffle_{};
};

/// One axis of the noise, in the user's coordinates.
class Axis {
 public:
  explicit Axis(double frequency) : frequency_(frequency) {}

  /// Takes the nearest frequency that fits a tile a whole number of times, and wraps at its end.
  void stitch(double start, double length) {
    if (frequency_ == 0) return;
    const double lower = std::floor(length * frequency_) / length;
    const double higher = std::ceil(length * frequency_) / length;
    frequency_ = lower > 0 && frequency_ / lower < higher / frequency_ ? lower : higher;
    period_ = std::round(length * frequency_);
    end_ = std::floor(start * frequency_) + period_;
  }

  Cell cell(double coordinate, int octave) const {
    const double zoom = 1 << octave;
    const double place = coordinate * frequency_ * zoom + kLatticeOrigin;
    // So far out, a double holds only multiples of the period.
    if (!(std::abs(place) < 0x1p62)) return {};
    const double line = std::floor(place);
    const auto index = [&](double at) {
      if (period_ > 0 && at >= end_ * zoom + kLatticeOrigin)
        at -= std::fmod(period_ * zoom, kPeriod);
      return static_cast<int>(static_cast<std::int64_t>(at) & (kPeriod - 1));
    };
    const auto along = static_cast<float>(place - line);
    return {{index(line), index(line + 1)}, along, along * along * (3 - 2 * along)};
  }

 private:
  double frequency_;
  double period_ = 0;  ///< Of a stitched tile, in cells of the first octave.
  double end_ = 0;
};

}  // namespace

void make_noise(const Turbulence& effect, const Grid& grid, Pixels& result) {
  const Lattice lattice(effect.seed);
  Axis across(effect.frequency.x);
  Axis down(effect.frequency.y);
  if (effect.tile) {
    across.stitch(effect.tile->x, effect.tile->width);
    down.stitch(effect.tile->y, effect.tile->height);
  }
  const Transform& map = grid.from_user;
  const Box box = result.box();
  std::vector<Cell> columns;
  for (int octave = 0; octave < effect.octaves; ++octave) {
    for (int x = box.left; x < box.right; ++x)
      columns.push_back(across.cell((x - map.x0) / map.xx, octave));
  }

  const float middle = effect.is_fractal ? 127.5F : 0;
  std::vector<Channels> sums;
  for (int y = box.top; y < box.bottom; ++y) {
    sums.assign(box.width(), Channels{} + middle);
    const Cell* column = columns.data();
    for (int octave = 0; octave < effect.octaves; ++octave) {
      const Cell row = down.cell((y - map.y0) / map.yy, octave);
      const float amplitude = (255 - middle) / static_cast<float>(1 << octave);
      for (Channels& sum : sums) {
        const Channels noise = lattice.noise(*column++, row) * amplitude;
        sum += effect.is_fractal ? noise : (noise > -noise ? noise : -noise);
      }
    }
    std::ranges::transform(sums, &result.at(box.left, y),
                           [](Channels sum) { return premultiply(color_of(sum)); });
  }
}

}  // namespace trapeze::svg::filters
