#pragma once

#include "reference/coverage.h"
#include "reference/dice.h"

#include <trapeze/trapeze.h>
#include <values/grid.h>
#include <values/trapezoids.h>

namespace trapeze::test {

/// A random drawing with shared edges, clips, groups and every operator, and the slow definition of
/// what it gives when it is seamless: the mean of 255 ordinary pictures, one for each sample.
class SeamlessScene {
 public:
  explicit SeamlessScene(reference::Dice& dice)
      : size_{dice.pick({5, 19, 70}), dice.between(2, 6)}, start_(dice), dice_(dice) {
    drawn_on(memory_device());
    dice = dice_;
  }

  Image drawn_on(const std::shared_ptr<Device>& device) {
    sample_.reset();
    Canvas canvas(Surface(device, size_));
    canvas.begin_seamless();
    draw(canvas);
    canvas.end_group();
    return canvas.target().read();
  }

  Image expected() {
    const std::shared_ptr<Device> device = memory_device();
    Image mean(size_);
    std::vector<int> sums(mean.bytes().size());
    for (int i = 0; i < kFineGrid.full(); ++i) {
      sample_ = {{1928 + 3855 * (i % 17)}, {2185 + 4369 * (i / 17)}};
      Canvas canvas(Surface(device, size_));
      draw(canvas);
      const Image picture = canvas.target().read();
      for (std::size_t at = 0; at < sums.size(); ++at)
        sums[at] += std::to_integer<int>(picture.bytes()[at]);
    }
    for (std::size_t at = 0; at < sums.size(); ++at)
      mean.mutable_view().data[at] = static_cast<std::byte>((sums[at] + 127) / 255);
    return mean;
  }

 private:
  void draw(Canvas& canvas) {
    dice_ = start_;
    corners_.clear();
    for (int steps = dice_.between(1, 8); steps > 0; --steps) step(canvas, 0);
  }

  void step(Canvas& canvas, int depth) {
    const Canvas::Scope restores = canvas.scope();
    canvas.set_source(source(canvas));
    canvas.set_operator(dice_.one_in(3) ? static_cast<Operator>(dice_.between(0, 52))
                                        : Operator::over);
    const auto inner_steps = [&] {
      for (int steps = dice_.between(1, 3); steps > 0; --steps) step(canvas, depth + 1);
    };
    const double opacity = dice_.pick({1.0, 1.0, 0.4});
    switch (dice_.between(0, depth < 3 ? 11 : 7)) {
      case 0:
        return draw_alike(canvas);
      case 1:
        return fill_trapezoids(canvas);
      case 2:
        // So many translucent edges that each sample has a colour of its own.
        for (int count = dice_.pick({2, 2, 40}); count > 0; --count) {
          canvas.set_source(dice_.color());
          fill(canvas, polygon(3), FillRule::nonzero, 0.5);
        }
        return;
      case 3: {
        const Path path = polygon(dice_.between(2, 4));
        canvas.set_pen({.width = dice_.pick({0.02, 0.6, 2.0})});
        return sample_ ? canvas.fill(pixels_in(Tessellator().stroke(path, canvas.pen())),
                                     FillRule::nonzero, opacity)
                       : canvas.stroke(path, opacity);
      }
      case 8:
      case 9: {
        const Path path = polygon(dice_.between(3, 5));
        canvas.clip(sample_ ? pixels_in(Tessellator().fill(path)) : path);
        return inner_steps();
      }
      case 10:
      case 11:
        return canvas.group(opacity, inner_steps);
      default: {
        canvas.set_linear_light(dice_.one_in(9));
        const Path path = polygon(dice_.pick({3, 3, 4, 9, 90}));
        return fill(canvas, path, dice_.pick({FillRule::nonzero, FillRule::evenodd}), opacity);
      }
    }
  }

  /// What acts on all of a pixel's samples alike.
  void draw_alike(Canvas& canvas) {
    switch (dice_.between(0, 4)) {
      case 0:
        return canvas.mask(source(canvas), dice_.pick({MaskBy::alpha, MaskBy::components}));
      case 1:
        canvas.set_stripes(dice_.pick({Stripes::none, Stripes::rgb}));
        return canvas.fill_text("Wg", point(), Font("DejaVu Sans", 7));
      case 2:
        canvas.set_depth(dice_.pick({Depth::one, Depth::four, Depth::sixteen}));
        return canvas.fill(polygon(3));
      case 3: {
        const std::array vertices{MeshVertex{point(), dice_.color()}, MeshVertex{point()},
                                  MeshVertex{point()}};
        return canvas.draw_mesh(vertices, std::array{0U, 1U, 2U});
      }
      default:
        return canvas.paint();
    }
  }

  void fill(Canvas& canvas, const Path& path, FillRule rule, double opacity) const {
    sample_ ? canvas.fill(pixels_in(Tessellator().fill(path, rule)), FillRule::nonzero, opacity)
            : canvas.fill(path, rule, opacity);
  }

  void fill_trapezoids(Canvas& canvas) {
    std::vector<Trapezoid> list(dice_.between(1, 4));
    for (Trapezoid& trapezoid : list) trapezoid = dice_.trapezoid(size_);
    const bool is_kept = dice_.one_in(2);
    if (sample_) return canvas.fill(pixels_in(list));
    is_kept ? canvas.fill(Shape(canvas.target().device(), list)) : canvas.fill(list);
  }

  /// The whole pixels whose present sample is inside.
  Path pixels_in(std::span<const Trapezoid> shape) const {
    const FixedPoint sample = sample_.value_or(FixedPoint{});
    Path path;
    for (int y = 0; y < size_.height; ++y) {
      for (int x = 0; x < size_.width; ++x) {
        if (reference::count_at(
                shape, {{x * Fixed::kOne + sample.x.raw}, {y * Fixed::kOne + sample.y.raw}}) > 0)
          path.add_rect(rect_of(Box::of({1, 1}, {x, y})));
      }
    }
    return path;
  }

  Source source(const Canvas& canvas) {
    switch (dice_.between(0, 5)) {
      case 0:
        return Source::linear({1, 0}, {9, 5}, {{0, dice_.color()}, {1, dice_.color()}});
      case 1:
        return Source(Surface(canvas.target().device(), dice_.image({4, 3})),
                      {dice_.pick({0.0, 0.25}), 1})
            .extended(Extend::repeat);
      case 2:
        return dice_.color();
      default:
        return Color::rgb(dice_.between(0, 0xFFFFFF));
    }
  }

  Point point() {
    const auto [x, y] = dice_.corner(size_);
    return {x.to_double(), y.to_double()};
  }

  /// Often with an edge of the one before.
  Path polygon(int count) {
    if (corners_.size() > 2) corners_.erase(corners_.begin(), corners_.end() - dice_.pick({0, 2}));
    while (std::ssize(corners_) < count) corners_.push_back(point());
    return Path().add_polygon(corners_);
  }

  Size size_;
  reference::Dice start_;
  reference::Dice dice_;
  std::optional<FixedPoint> sample_;  ///< Within a pixel. Without one, the drawing is the real one.
  std::vector<Point> corners_;
};

}  // namespace trapeze::test
