#include "flatten.h"

#include "walk.h"

namespace trapeze::tessellation {
namespace {

struct Flattener {
  void move(Point point) { points.assign(1, point); }
  void line(Point end) { points.push_back(end); }

  template <typename Curve>
  void curve(const Curve& whole) {
    const auto is_hidden = [&](const auto& hull) {
      Extent extent;
      for (const Point point : hull) extent.include(point);
      return extent.misses(view.extent);
    };
    divide(whole, view.flatness, is_hidden, [&](const Curve& piece, int chords) {
      const double step = 1.0 / std::max(chords, 1);
      for (int i = 1; i < chords; ++i) points.push_back(piece.at((chords - i) * step, i * step));
      points.push_back(piece.end);
    });
  }

  void end_contour(bool /*closed*/) {
    if (points.size() > 1 && points.back() == points.front()) points.pop_back();
    polygon.add_contour(points, view.extent);
  }

  const View& view;
  std::vector<Point>& points;
  Polygon& polygon;
};

}  // namespace

void flatten(const Path& path, const View& view, std::vector<Point>& scratch, Polygon& polygon) {
  Flattener flattener{view, scratch, polygon};
  walk(path, view.transform, flattener);
}

}  // namespace trapeze::tessellation
