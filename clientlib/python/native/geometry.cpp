// Paths, regions and tessellation.

#include "arrays.h"
#include "bindings.h"

#include <fmt/core.h>

namespace trapeze::python {
namespace {

Path path_from_arrays(py::handle verb_list, py::handle point_list, py::handle weight_list) {
  const std::vector<Point> points = points_of(point_list, "points");
  const auto weights = numbers_of(weight_list, "weights", {-1});
  auto point = points.begin();
  py::ssize_t weight = 0;
  const auto take = [&](std::ptrdiff_t count) {
    if (points.end() - point < count) throw Error("the verbs take more points than there are");
    return std::exchange(point, point + count);
  };

  Path path;
  for (const std::uint32_t verb : indices_of(verb_list, "verbs")) {
    if (verb > static_cast<std::uint32_t>(Path::Verb::close))
      throw Error(fmt::format("verbs: {} is no Verb", verb));
    constexpr std::array kPointsOfVerb{1, 1, 2, 2, 3, 0};
    const auto own = take(kPointsOfVerb.at(verb));
    switch (static_cast<Path::Verb>(verb)) {
      case Path::Verb::move:
        path.move_to(own[0]);
        break;
      case Path::Verb::line:
        path.line_to(own[0]);
        break;
      case Path::Verb::quadratic:
        path.quadratic_to(own[0], own[1]);
        break;
      case Path::Verb::arc:
        if (weight == weights.size()) throw Error("there are more arcs than weights");
        path.conic_to(own[0], own[1], weights.data()[weight++]);
        break;
      case Path::Verb::cubic:
        path.cubic_to(own[0], own[1], own[2]);
        break;
      case Path::Verb::close:
        path.close();
    }
  }
  if (point != points.end() || weight != weights.size())
    throw Error("the verbs leave points or weights over");
  return path;
}

py::tuple arrays_of_path(
    Path path) {  // NOLINT(performance-unnecessary-value-param): numpy may release the GIL.
  return py::make_tuple(
      py::array_t<std::uint8_t>(std::ssize(path.verbs()),
                                reinterpret_cast<const std::uint8_t*>(path.verbs().data())),
      py::array_t<double>({std::ssize(path.points()), py::ssize_t{2}},
                          reinterpret_cast<const double*>(path.points().data())),
      py::array_t<double>(std::ssize(path.weights()), path.weights().data()));
}

void bind_path(py::module_& module) {
  // These return the very object, so that calls chain.
  constexpr auto kSelf = py::return_value_policy::reference;
  py::class_<Path>(module, "Path", "Contours of lines and curves. Angles are degrees, clockwise.")
      .def(py::init<>())
      .def(py::init(&parse_path), "data"_a, "From SVG path data.")
      .def_static("from_arrays", path_from_arrays, "verbs"_a, "points"_a, "weights"_a = py::tuple(),
                  "From a Verb for each step, their points as (N, 2), and a weight for each arc.")
      .def("to_arrays", arrays_of_path, "The three arrays that from_arrays takes.")
      .def("move_to", &Path::move_to, "point"_a, kSelf, "Starts a contour.")
      .def("line_to", &Path::line_to, "end"_a, kSelf, "Adds a line.")
      .def("quadratic_to", &Path::quadratic_to, "control"_a, "end"_a, kSelf,
           "Adds a quadratic curve.")
      .def("cubic_to", &Path::cubic_to, "control1"_a, "control2"_a, "end"_a, kSelf,
           "Adds a cubic curve.")
      .def(
          "arc_to",
          [](Path& path, Point radii, Point end, double rotation, bool large,
             bool clockwise) -> Path& {
            return path.arc_to({radii, rotation, large, clockwise, end});
          },
          "radii"_a, "end"_a, py::kw_only(), "rotation"_a = 0, "large"_a = false,
          "clockwise"_a = false, kSelf, "Adds an elliptical arc, as SVG's path data gives one.")
      .def(
          "arc",
          [](Path& path, Point center, double radius, double start, double sweep) -> Path& {
            return path.arc({center, radius}, start, sweep);
          },
          "center"_a, "radius"_a, "start"_a, "sweep"_a, kSelf,
          "Adds up to a turn of a circle, and a line to its start.")
      .def("close", &Path::close, kSelf, "Joins the contour's end to its start.")
      .def("add_rect", &Path::add_rect, "rect"_a, kSelf, "Adds a closed rectangle.")
      .def("add_rounded_rect", &Path::add_rounded_rect, "rect"_a, "radii"_a, kSelf,
           "Adds one with round corners.")
      .def("add_ellipse", &Path::add_ellipse, "center"_a, "radii"_a, kSelf,
           "Adds a closed ellipse.")
      .def(
          "add_circle",
          [](Path& path, Point center, double radius) -> Path& {
            return path.add_circle({center, radius});
          },
          "center"_a, "radius"_a, kSelf, "Adds a closed circle.")
      .def(
          "add_polygon",
          [](Path& path, py::handle corners) -> Path& {
            return path.add_polygon(points_of(corners, "corners"));
          },
          "corners"_a, kSelf, "Adds a closed contour through (N, 2) corners.")
      .def(
          "add_polyline",
          [](Path& path, py::handle list) -> Path& {
            bool is_first = true;
            for (const Point point : points_of(list, "points"))
              std::exchange(is_first, false) ? path.move_to(point) : path.line_to(point);
            return path;
          },
          "points"_a, kSelf, "Adds an open contour through (N, 2) points.")
      .def("add_path", &Path::add_path, "other"_a, "transform"_a = Transform{}, kSelf,
           "Adds another's contours.")
      .def("clear", &Path::clear, "Empties it.")
      .def("bounds", &Path::bounds, "transform"_a = Transform{},
           "The smallest rectangle around the curves.")
      .def_property_readonly("empty", &Path::empty, "Whether it has no contour.")
      .def_property_readonly("current_point", &Path::current_point,
                             "Where the next segment would start.")
      .def(
          "__eq__", [](const Path& a, const Path& b) { return a == b; }, py::is_operator())
      .def(py::pickle(&arrays_of_path, [](const py::tuple& state) {
        return path_from_arrays(state[0], state[1], state[2]);
      }));
}

void bind_region(py::module_& module) {
  const auto flatness = "flatness"_a = Region::kFlatness;
  py::class_<Region>(module, "Region", "A set of points, to combine with | & - and ^.")
      .def(py::init<>())
      .def(py::init<Path, FillRule, double>(), "path"_a, "rule"_a = FillRule::nonzero, flatness,
           "The inside of a path.")
      .def(py::init<const Rect&>(), "rect"_a)
      .def_static("ellipse", &Region::ellipse, "center"_a, "radii"_a, flatness,
                  "The inside of an ellipse.")
      .def_static("stroke", &Region::stroke, "path"_a, "pen"_a, flatness,
                  "The points that a pen passes over.")
      .def(
          "__or__", [](const Region& a, const Region& b) { return a | b; }, py::is_operator())
      .def(
          "__and__", [](const Region& a, const Region& b) { return a & b; }, py::is_operator())
      .def(
          "__sub__", [](const Region& a, const Region& b) { return a - b; }, py::is_operator())
      .def(
          "__xor__", [](const Region& a, const Region& b) { return a ^ b; }, py::is_operator())
      .def(
          "__eq__", [](const Region& a, const Region& b) { return a == b; }, py::is_operator())
      .def("__contains__", py::overload_cast<Point>(&Region::contains, py::const_), "point"_a)
      .def("transformed", &Region::transformed, "transform"_a, "Its image under a transform.")
      .def("bounds", &Region::bounds, "The smallest rectangle around it.")
      .def("path", &Region::path, "An outline that either rule fills.")
      .def_property_readonly("empty", &Region::empty, "Whether it has no points.");
}

/// A Python object may be shared among threads, so each call has a tessellator of its own.
struct PyTessellator {
  Tessellation how;
};

void bind_tessellator(py::module_& module) {
  py::class_<PyTessellator>(
      module, "Tessellator",
      "Turns paths into trapezoids, as rows of ten numbers, and measures them.")
      .def(py::init([](const Transform& transform, double flatness, Depth depth) {
             return PyTessellator{{.transform = transform, .flatness = flatness, .depth = depth}};
           }),
           "transform"_a = Transform{}, "flatness"_a = 0.1, "depth"_a = Depth::eight)
      .def(
          "fill",
          [](const PyTessellator& self, const Path& path, FillRule rule) {
            return array_of(Tessellator().fill(path, rule, self.how));
          },
          "path"_a, "rule"_a = FillRule::nonzero, "The inside of a path.")
      .def(
          "stroke",
          [](const PyTessellator& self, const Path& path, const Pen& pen) {
            return array_of(Tessellator().stroke(path, pen, self.how));
          },
          "path"_a, "pen"_a, "What a pen passes over.")
      .def(
          "outline",
          [](const PyTessellator& self, const Path& path, const Pen& pen) {
            return Tessellator().outline(path, pen, self.how);
          },
          "path"_a, "pen"_a, "The rim of that stroke, as a path to fill.")
      .def(
          "hits",
          [](const PyTessellator& self, Point point, const Path& path,
             const std::variant<FillRule, Pen>& how) {
            return std::visit(
                [&](const auto& way) { return Tessellator().hits(point, path, way, self.how); },
                how);
          },
          "point"_a, "path"_a, "how"_a = FillRule::nonzero,
          "Whether the fill by that rule, or the stroke by that pen, covers a point.");
}

}  // namespace

void bind_geometry(py::module_& module) {
  bind_path(module);
  bind_region(module);
  bind_tessellator(module);
  module.def("parse_color", &parse_color, "text"_a, "A CSS colour as (red, green, blue, alpha).");
  module.def(
      "hsb",
      [](double hue, double saturation, double brightness, double opacity) {
        return Hsb{hue, saturation, brightness, opacity}.color();
      },
      "hue"_a, "saturation"_a = 1, "brightness"_a = 1, "opacity"_a = 1,
      "A colour by its hue in degrees. The rest run from 0 to 1.");

  // For the methods of trapeze/_values.py.
  module.def("_rotation", &Transform::rotation)
      .def("_skew", &Transform::skew)
      .def("_onto", &Projection::onto);
  module.def("_inverse", [](const Transform& transform) { return transform.inverse(); });
  module.def("_stippled", [](Pen pen, const std::vector<bool>& bits, double bit_length) {
    pen.set_stipple(bits, bit_length);
    return pen;
  });
}

}  // namespace trapeze::python
