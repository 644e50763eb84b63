#pragma once

#include <trapeze/api.h>
#include <trapeze/operand.h>
#include <trapeze/surface.h>

#include <initializer_list>
#include <memory>
#include <optional>
#include <vector>

namespace trapeze {

/// What a canvas draws with, or masks by: a colour, a surface or a gradient. Cheap to copy.
class TRAPEZE_API Source {
 public:
  /// One colour everywhere.
  Source(Color color = {}) : operand_{premultiply(color)} {}
  /// The pixels that `surface` has at the time of drawing, its top left corner at `origin`.
  /// Bilinear, and transparent beyond its edges.
  Source(Surface surface, Point origin = {});

  /// Becomes one colour everywhere.
  Source& operator=(Color color) {
    operand_.content = premultiply(color);
    operand_.to_content = {};
    surface_.reset();
    stops_.reset();
    weights_.reset();
    return *this;
  }

  /// Gradients are padded beyond their ends. They throw an `Error` for no stops, or for offsets
  /// that fall or leave the range from 0 to 1.
  static Source linear(Point start, Point end, std::vector<Stop> stops);
  /// From the circle `start` at offset 0 to the circle `end` at offset 1.
  static Source radial(const Circle& start, const Circle& end, std::vector<Stop> stops);
  /// From the centre of `circle` to its rim.
  static Source radial(const Circle& circle, std::vector<Stop> stops);

  /// Clockwise about `center`, from offset 0 at `start_degrees` to 1 after `sweep_degrees`.
  static Source sweep(Point center, std::vector<Stop> stops, double start_degrees = 0,
                      double sweep_degrees = 360);

  /// The same with stops in braces. Up to 16 of them go into memory that an earlier gradient has
  /// finished with, so a new gradient for each shape allocates nothing.
  static Source linear(Point start, Point end, std::initializer_list<Stop> stops);
  static Source radial(const Circle& start, const Circle& end, std::initializer_list<Stop> stops);
  static Source radial(const Circle& circle, std::initializer_list<Stop> stops);
  static Source sweep(Point center, std::initializer_list<Stop> stops, double start_degrees = 0,
                      double sweep_degrees = 360);

  /// This source, moved by `transform`, which may have perspective. A singular transform leaves an
  /// image or a gradient no area, so it becomes transparent.
  [[nodiscard]] Source transformed(const Projection& transform) const;
  /// This source, with something else beyond its edges or ends.
  [[nodiscard]] Source extended(Extend extend) const { return extended(extend, extend); }
  /// The same for each axis of an image. A gradient takes `x`.
  [[nodiscard]] Source extended(Extend x, Extend y) const;
  /// This source, read with another filter if it is an image.
  [[nodiscard]] Source with_quality(Quality quality) const;

  /// This image with a `Kernel` of those weights, or with a `Blur`, in place of any filter that it
  /// had. They throw an `Error` for a source that is no image, an empty kernel, and past the
  /// limits.
  [[nodiscard]] Source convolved(Size size, std::vector<double> weights) const;
  [[nodiscard]] Source blurred(double sigma_x, double sigma_y) const;

  /// The source as a composite request takes it. Valid while any copy of this source lives.
  const Operand& operand() const { return operand_; }
  /// The surface that it reads, if any.
  const std::optional<Surface>& surface() const { return surface_; }

 private:
  friend class Canvas;
  friend class Texture;

  template <typename Gradient>
  TRAPEZE_LOCAL static Source gradient(const Gradient& geometry,
                                       std::shared_ptr<const std::vector<Stop>> stops);
  TRAPEZE_LOCAL Source filtered(const Filter& filter) const;
  TRAPEZE_LOCAL void transform(const Projection& map);

  Operand operand_;
  std::optional<Surface> surface_;
  std::shared_ptr<const std::vector<Stop>> stops_;
  std::shared_ptr<const std::vector<double>> weights_;
};

}  // namespace trapeze
