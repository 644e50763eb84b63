#pragma once

#include "cell.h"
#include "dice.h"

#include <cmath>
#include <span>

namespace trapeze::bench::matrix {

/// The loop that is timed, which is the same for every renderer. For each operation it makes one
/// `set_` call and one `draw_` call on a `Painter`, which turns them into the renderer's own.
template <typename Painter>
class CellRun final : public Run {
 public:
  explicit CellRun(const Cell& cell) : cell_(cell), size_(cell.size), painter_(cell) {}

  void draw() override {
    dice_ = Dice();
    for (std::size_t i = 0; i < cell_.count; ++i) {
      Point corner{dice_.up_to(kSurface.width - size_), dice_.up_to(kSurface.height - size_)};
      if (cell_.motif.form == Form::box) corner = {std::floor(corner.x), std::floor(corner.y)};
      if (cell_.motif.is_rotated)
        painter_.rotate({kSurface.width / 2.0, kSurface.height / 2.0}, dice_.up_to(360));
      set_paint(corner, i);
      draw_shape(corner);
      if (cell_.motif.is_rotated) painter_.reset_transform();
    }
    painter_.finish();
  }

  Image picture() override { return painter_.picture(); }

 private:
  void set_paint(Point corner, std::size_t index) {
    if (cell_.style == Style::color) return painter_.set_color(dice_.color());
    if (cell_.has_pattern()) return painter_.set_pattern(index % cell_.tiles.size(), corner);
    const auto along = [&](double part) { return corner + Point{size_, size_} * part; };
    const std::array colors{dice_.color(), dice_.color(), dice_.color()};
    if (cell_.style == Style::linear) return painter_.set_linear(along(0.2), along(0.8), colors);
    if (cell_.style == Style::conic) return painter_.set_conic(along(0.5), colors);
    painter_.set_radial(along(0.25), {along(0.5), size_ / 2}, colors);
  }

  void draw_shape(Point corner) {
    const Rect square{corner.x, corner.y, size_, size_};
    switch (cell_.motif.form) {
      case Form::box:
      case Form::rect:
        return painter_.draw_rect(square);
      case Form::rounded:
        return painter_.draw_rounded(square, std::min(4 + dice_.up_to(36), size_ / 2));
      case Form::figure:
        return painter_.draw_figure(corner);
      case Form::polygon:
        const std::span corners = std::span(corners_).first(cell_.motif.corners);
        for (Point& point : corners) point = corner + Point{dice_.up_to(size_), dice_.up_to(size_)};
        return painter_.draw_polygon(corners);
    }
  }

  Cell cell_;
  double size_;
  Painter painter_;
  Dice dice_;
  std::array<Point, kMostCorners> corners_;
};

/// A gradient's colours at offsets 0, 1/2 and 1. A conic one has them at thirds, and then the first
/// again.
using Colors = std::array<Color, 3>;

}  // namespace trapeze::bench::matrix
