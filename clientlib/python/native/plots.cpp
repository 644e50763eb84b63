// The loops of trapeze.mpl that run once for each point of a plot. They take matplotlib's arrays as
// they are, in the pixels of a canvas that has no transform.

#include "arrays.h"
#include "bindings.h"

#include <algorithm>
#include <cmath>

namespace trapeze::python {
namespace {

enum PathCode : std::uint8_t {
  stop = 0,
  move = 1,
  line = 2,
  curve3 = 3,
  curve4 = 4,
  close_polygon = 79
};

bool is_finite(Point point) {
  return std::isfinite(point.x) && std::isfinite(point.y);
}

// A point that is not finite leaves a gap. One that is beyond a canvas's reach comes nearer.
Path plot_path(py::handle vertex_list, py::handle code_list) {
  std::vector<Point> points = points_of(vertex_list, "vertices");
  for (Point& point : points) {
    constexpr double kFar = 1e50;
    if (is_finite(point))
      point = {std::clamp(point.x, -kFar, kFar), std::clamp(point.y, -kFar, kFar)};
  }
  const std::vector<std::uint32_t> codes = code_list.is_none()
                                               ? std::vector<std::uint32_t>(points.size(), line)
                                               : indices_of(code_list, "codes");
  if (codes.size() != points.size()) throw Error("each vertex needs a code");
  Path path;
  bool is_open = false;
  bool has_gap = false;
  Point start = points.empty() ? Point{} : points.front();
  for (std::size_t i = 0, count = 0; i < points.size() && codes[i] != stop; i += count) {
    const std::uint32_t code = codes[i];
    count = code == curve3 ? 2 : code == curve4 ? 3 : 1;
    if (i + count > points.size()) break;
    const std::span own(&points[i], count);
    has_gap &= code != move;
    if (code == move) start = own[0];
    if (code == close_polygon) {
      if (is_open && !has_gap) path.close();
      if (is_open && has_gap && is_finite(start)) path.line_to(start);
    } else if (!std::ranges::all_of(own, is_finite)) {
      is_open = false;
      has_gap = true;
    } else if (!std::exchange(is_open, true) || code == move) {
      path.move_to(own.back());
    } else {
      code == curve4   ? path.cubic_to(own[0], own[1], own[2])
      : code == curve3 ? path.quadratic_to(own[0], own[1])
                       : path.line_to(own[0]);
    }
  }
  return path;
}

/// A dense line runs up and down each narrow column many times, and its stroke there is that of the
/// first, highest, lowest and last points alone. A path with curves stays as it is.
Path thinned(const Path& path, double column) {
  const std::span verbs = path.verbs();
  const std::span points = path.points();
  if (std::ranges::any_of(verbs, [](Path::Verb verb) { return verb > Path::Verb::line; }))
    return path;
  Path result;
  for (std::size_t first = 0, last = 0; first < points.size(); first = ++last) {
    std::size_t top = first;
    std::size_t bottom = first;
    while (last + 1 < points.size() && verbs[last + 1] == Path::Verb::line &&
           std::abs(points[last + 1].x - points[first].x) < column) {
      if (points[++last].y < points[top].y) top = last;
      if (points[last].y > points[bottom].y) bottom = last;
    }
    verbs[first] == Path::Verb::move ? result.move_to(points[first])
                                     : result.line_to(points[first]);
    std::size_t done = first;
    for (const std::size_t next : {std::min(top, bottom), std::max(top, bottom), last}) {
      if (std::exchange(done, next) != next) result.line_to(points[next]);
    }
  }
  return result;
}

/// A dense line that is thinner than a pixel grows darker where it passes more often, as in
/// matplotlib's other back ends. So its segments are summed, where a stroke would cover once.
void plot_thin_line(PyCanvas& canvas, const Path& path, double width) {
  const std::span points = path.points();
  if (points.size() != path.verbs().size()) throw Error("a thin line has only straight segments");
  std::vector<Point> corners;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Point along = points[i] - points[i - 1];
    if (path.verbs()[i] != Path::Verb::line || along == Point{}) continue;
    const Point aside = Point{-along.y, along.x} * (width / 2 / length(along));
    corners.insert(corners.end(), {points[i - 1] - aside, points[i - 1] + aside, points[i] + aside,
                                   points[i - 1] - aside, points[i] + aside, points[i] - aside});
  }
  Turn turn(*canvas.home());
  turn.release_gil();
  // Each request stays well within a daemon's quota.
  constexpr std::size_t kMostCorners = 6 << 14;
  for (std::size_t first = 0; first < corners.size(); first += kMostCorners)
    canvas->fill(std::span(corners).subspan(first, std::min(kMostCorners, corners.size() - first)),
                 Topology::triangles);
}

/// matplotlib puts the corners of a short path on the grid if all its lines are level or upright.
bool is_rectilinear(const Path& path) {
  if (path.points().size() > 1024) return false;
  const Point* point = path.points().data();
  for (const Path::Verb verb : path.verbs()) {
    if (verb == Path::Verb::close) continue;
    if (verb > Path::Verb::line) return false;
    if (verb == Path::Verb::line &&
        std::min(std::abs(point->x - point[-1].x), std::abs(point->y - point[-1].y)) >= 1e-4)
      return false;
    ++point;
  }
  return true;
}

/// For a rectilinear path. A line of odd width runs through the centres of pixels.
Path snapped(const Path& path, double width) {
  const double inset = std::fmod(std::floor(width + 0.5), 2) / 2;
  Path result;
  const Point* point = path.points().data();
  for (const Path::Verb verb : path.verbs()) {
    if (verb == Path::Verb::close) {
      result.close();
      continue;
    }
    const Point corner{std::floor(point->x + 0.5) + inset, std::floor(point->y + 0.5) + inset};
    verb == Path::Verb::move ? result.move_to(corner) : result.line_to(corner);
    ++point;
  }
  return result;
}

/// Without antialiasing, matplotlib's lines take each pixel that they touch, and not only those
/// whose centres they cover.
Pen sharp_pen(Pen pen) {
  pen.width += 0.99;
  for (double& length : pen.dashes) length = std::floor(length) + 0.5;
  return pen;
}

std::vector<Transform> transforms_of(py::handle list) {
  const auto matrices = numbers_of(list, "transforms", {-1, 3, 3});
  std::vector<Transform> transforms(matrices.shape(0));
  for (const double* m = matrices.data(); Transform & transform : transforms) {
    transform = {m[0], m[3], m[1], m[4], m[2], m[5]};
    m += 9;
  }
  return transforms;
}

/// Each list repeats for as long as there are paths or offsets.
struct Collection {
  void draw(Canvas& canvas) const {
    const auto at = [](const auto& list, std::size_t i) -> const auto& {
      return list[i % list.size()];
    };
    const Rect view = rect_of(canvas.clip_bounds());
    const Color none = Color::transparent();
    Path placed;
    std::optional<Shape> inside;
    std::optional<Shape> rim;
    // A scatter plot is one shape over and over, which is tessellated and sent once.
    const bool is_uniform =
        paths.size() == 1 && transforms.size() == 1 && pens.size() == 1 && offsets.size() > 1;

    for (std::size_t i = 0; i < std::max(paths.size(), offsets.size()); ++i) {
      const Point offset = at(offsets, i);
      const Transform& transform = at(transforms, i);
      const Pen& pen = at(pens, i);
      const Color face = faces.empty() ? none : at(faces, i);
      const Color edge = edges.empty() || pen.width <= 0 ? none : at(edges, i);
      if (!is_finite(offset) || !transform.is_finite()) continue;
      if (i == 0 || !is_uniform || placed.empty()) {
        placed.clear();
        placed.add_path(at(paths, i), transform);
      }
      const Rect box = placed.bounds();
      const double reach = pen.width * pen.reach() + 1;
      // A huge box loses its near sides to rounding.
      const bool is_huge = !Fixed::holds(box.width + box.height);
      if (!is_huge &&
          (box.x + offset.x > view.right() + reach || box.right() + offset.x < view.x - reach ||
           box.y + offset.y > view.bottom() + reach || box.bottom() + offset.y < view.y - reach))
        continue;

      const bool is_smooth = at(smooth, i) != 0;
      canvas.set_edges(is_smooth ? Edges::smooth : Edges::sharp);
      const bool snaps = may_snap && is_rectilinear(placed);
      const bool is_kept =
          is_uniform && is_smooth && !snaps &&
          Fixed::holds(2 * (std::abs(box.x) + std::abs(box.y) + box.width + box.height + reach));
      if (is_kept && !inside) {
        inside.emplace(canvas.target().device(), Tessellator().fill(placed));
        if (pen.width > 0) rim.emplace(canvas.target().device(), Tessellator().stroke(placed, pen));
      }
      Path moved;
      if (!is_kept) moved.add_path(placed, Transform::translation(offset.x, offset.y));
      if (snaps) moved = snapped(moved, edges.empty() ? 0 : pen.width);
      if (face.alpha > 0) {
        canvas.set_source(face);
        is_kept ? canvas.fill(*inside, offset) : canvas.fill(moved);
      }
      if (edge.alpha == 0) continue;
      canvas.set_source(edge);
      if (!is_kept) canvas.set_pen(is_smooth ? pen : sharp_pen(pen));
      is_kept ? canvas.fill(*rim, offset) : canvas.stroke(moved);
    }
  }

  std::vector<Path> paths;
  std::vector<Transform> transforms;
  std::vector<Point> offsets;
  std::vector<Color> faces;
  std::vector<Color> edges;
  std::vector<Pen> pens;
  std::vector<std::uint32_t> smooth;
  bool may_snap;
};

void plot_collection(PyCanvas& canvas, std::vector<Path> paths, py::handle transforms,
                     py::handle offsets, py::handle faces, py::handle edges, std::vector<Pen> pens,
                     py::handle smooth, bool may_snap) {
  const Collection all{std::move(paths),
                       transforms_of(transforms),
                       points_of(offsets, "offsets"),
                       colors_of(faces, "faces"),
                       colors_of(edges, "edges"),
                       std::move(pens),
                       indices_of(smooth, "smooth"),
                       may_snap};
  if (all.paths.empty() || all.transforms.empty() || all.offsets.empty() || all.pens.empty() ||
      all.smooth.empty())
    return;
  Turn turn(*canvas.home());
  turn.release_gil();
  const Canvas::Scope restores = canvas->scope();
  all.draw(*canvas);
}

/// Paints `stamp` with its corner at each position, rounded down.
void plot_stamps(PyCanvas& canvas, const PySurface& stamp, py::handle position_list) {
  const std::vector<Point> positions = points_of(position_list, "positions");
  if (stamp.home() != canvas.home()) throw Error("the stamp is on another device");
  Turn turn(*canvas.home());
  turn.release_gil();
  const Canvas::Scope restores = canvas->scope();
  const Box view = canvas->clip_bounds();
  const auto [width, height] = stamp->size();
  for (const auto [x, y] : positions) {
    if (!(x > view.left - width && x < view.right && y > view.top - height && y < view.bottom))
      continue;
    canvas->set_source(Source(*stamp, {std::floor(x), std::floor(y)}));
    canvas->paint();
  }
}

/// A colour for each cell of a grid of corners, with sharp edges.
void plot_cells(PyCanvas& canvas, py::handle corner_list, const Transform& transform,
                py::handle color_list) {
  const auto grid = numbers_of(corner_list, "corners", {-1, -1, 2});
  const std::vector<Color> colors = colors_of(color_list, "colors");
  const py::ssize_t rows = grid.shape(0) - 1;
  const py::ssize_t columns = grid.shape(1) - 1;
  if (colors.empty() || columns < 1) return;
  const double* const numbers = grid.data();
  const auto read_row = [&](py::ssize_t row, std::vector<Point>& corners) {
    const double* in = numbers + 2 * row * (columns + 1);
    for (Point& corner : corners) {
      corner = transform({in[0], in[1]});
      in += 2;
    }
  };

  Turn turn(*canvas.home());
  turn.release_gil();
  const Rect view = rect_of(canvas->clip_bounds());
  std::vector<Point> above(columns + 1);
  std::vector<Point> below(columns + 1);
  std::vector<MeshVertex> vertices;
  std::vector<std::uint32_t> indices;
  for (py::ssize_t row = 0; row < rows; ++row) {
    read_row(row, above);
    read_row(row + 1, below);
    for (py::ssize_t column = 0; column < columns; ++column) {
      const std::array cell{above[column], above[column + 1], below[column + 1], below[column]};
      const Color color = colors[(row * columns + column) % colors.size()];
      const auto [left, right] = std::minmax({cell[0].x, cell[1].x, cell[2].x, cell[3].x});
      const auto [top, bottom] = std::minmax({cell[0].y, cell[1].y, cell[2].y, cell[3].y});
      if (color.alpha == 0 || !std::ranges::all_of(cell, is_finite) || right < view.x ||
          left > view.right() || bottom < view.y || top > view.bottom())
        continue;
      if (std::max(right - left, bottom - top) > limits::kSurfaceSide) {
        const Canvas::Scope restores = canvas->scope();
        canvas->set_edges(Edges::sharp);
        canvas->set_source(color);
        canvas->fill(Path().add_polygon(cell));
        continue;
      }
      // A dense grid has more cells than pixels, and those between the centres of pixels draw
      // nothing.
      const auto center_after = [](double position) {
        return static_cast<int>(position + (2 * limits::kSurfaceSide + 0.5));
      };
      constexpr double kRounding = 1.0 / 128;
      if (center_after(left - kRounding) == center_after(right + kRounding) ||
          center_after(top - kRounding) == center_after(bottom + kRounding))
        continue;
      const auto first = static_cast<std::uint32_t>(vertices.size());
      for (const Point corner : cell) vertices.push_back({corner, color});
      indices.insert(indices.end(), {first, first + 1, first + 2, first, first + 2, first + 3});
    }
    canvas->draw_mesh(vertices, indices);
    vertices.clear();
    indices.clear();
  }
}

}  // namespace

void bind_plots(py::module_& module) {
  module.def("_plot_path", plot_path)
      .def("_plot_thinned", thinned)
      .def("_plot_thin_line", plot_thin_line)
      .def("_plot_sharp_pen", sharp_pen)
      .def("_plot_collection", plot_collection)
      .def("_plot_stamps", plot_stamps)
      .def("_plot_cells", plot_cells);
}

}  // namespace trapeze::python
