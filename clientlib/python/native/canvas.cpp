// The canvas. A call keeps the GIL if it is brief, since taking that back can cost far more than a
// small shape does.

#include "arrays.h"
#include "bindings.h"

#include <fmt/core.h>

namespace trapeze::python {
namespace {

using CanvasType = py::class_<PyCanvas>;

template <auto kMember>
constexpr auto kBriefly = InTurn<kMember, PyCanvas>::call;
template <typename... Arguments>
using Call = void (Canvas::*)(Arguments...);

bool is_large(const Rect& pixels) {
  return pixels.width * pixels.height > 256 * 256;
}

/// Calls `draw`, which may take long, and reads no mutable Python object.
void at_length(PyCanvas& canvas, const std::function<void(Canvas&)>& draw) {
  Turn turn(*canvas.home());
  turn.release_gil();
  draw(*canvas);
}

/// Calls `draw` with the path, or with a copy that no other thread can change.
template <typename Draw>
void with_path(PyCanvas& canvas, const Path& path, const Draw& draw) {
  Turn turn(*canvas.home());
  if (path.points().size() <= 64 && !is_large(path.bounds(canvas->transform()))) return draw(path);
  const Path copy = path;  // NOLINT(performance-unnecessary-copy-initialization)
  turn.release_gil();
  draw(copy);
}

/// What `with` takes, for a scope or a group. Blocks end in the reverse order of their starts.
class Block {
 public:
  Block(PyCanvas& canvas, std::optional<double> opacity, std::optional<Rect> bounds,
        bool is_seamless = false)
      : open_(canvas.home(), std::make_shared<Open>()),
        canvas_(canvas.home(), canvas.shared()),
        opacity_(opacity),
        bounds_(bounds),
        is_seamless_(is_seamless) {}

  void enter() {
    const Turn turn(*canvas_.home());
    if (open_->scope) throw Error("this block has begun already");
    open_->canvas = canvas_.shared();
    // NOLINTNEXTLINE(modernize-make-unique): a scope cannot move.
    open_->scope.reset(new Canvas::Scope(canvas_->scope()));
    if (opacity_) is_seamless_ ? canvas_->begin_seamless(bounds_) : canvas_->begin_group(bounds_);
  }

  void exit(bool has_failed) {
    Turn turn(*canvas_.home());
    const std::unique_ptr<Canvas::Scope> ends = std::move(open_->scope);
    if (!ends || !opacity_ || has_failed) return;
    turn.release_gil();
    canvas_->end_group(*opacity_);
  }

 private:
  struct Open {
    std::shared_ptr<Canvas> canvas;  ///< Outlives the scope.
    std::unique_ptr<Canvas::Scope> scope;
  };

  Resident<Open> open_;
  PyCanvas canvas_;
  std::optional<double> opacity_;  ///< Only a group has one.
  std::optional<Rect> bounds_;
  bool is_seamless_;
};

template <auto kMember>
PySource source_from(PyCanvas& canvas) {
  const Turn turn(*canvas.home());
  return {canvas.home(), (*canvas.*kMember)()};
}

void bind_state(CanvasType& type) {
  type.def(py::init([](const PySurface& target) {
             const Turn turn(*target.home());
             return PyCanvas(target.home(), Canvas(*target));
           }),
           "target"_a)
      .def_property_readonly(
          "target", [](PyCanvas& self) { return PySurface(self.home(), self->target()); },
          "The surface that it was made for.")
      .def("save", kBriefly<&Canvas::save>, "Remembers the whole state.")
      .def("restore", kBriefly<&Canvas::restore>, "Goes back to the state of the matching save.")
      .def(
          "scope", [](PyCanvas& self) { return Block(self, {}, {}); },
          "For `with`: the state is put back at the end of the block.")
      .def(
          "child",
          [](PyCanvas& self, const Rect& area) {
            const Turn turn(*self.home());
            return PyCanvas(self.home(), self->child(area));
          },
          "area"_a, "A canvas whose origin and clip are those of the area.")
      .def("translate", kBriefly<&Canvas::translate>, "x"_a, "y"_a, "Moves the origin.")
      .def(
          "scale",
          [](PyCanvas& self, double x, std::optional<double> y) {
            kBriefly<&Canvas::scale>(self, x, y.value_or(x));
          },
          "x"_a, "y"_a = py::none(), "Scales the coordinates.")
      .def("rotate", kBriefly<&Canvas::rotate>, "degrees"_a, "Turns the coordinates clockwise.")
      .def("concat", kBriefly<&Canvas::concat>, "transform"_a,
           "Applies a transform before the present one.")
      .def("set_transform", kBriefly<&Canvas::set_transform>, "transform"_a,
           "Replaces the transform.")
      .def("reset_transform", kBriefly<&Canvas::reset_transform>,
           "Goes back to the first transform.")
      .def("set_source", kBriefly<Call<Color>(&Canvas::set_source)>, "source"_a,
           "Sets what to draw with.")
      .def("set_source", kBriefly<Call<const Texture&>(&Canvas::set_source)>, "source"_a)
      .def(
          "set_source",
          [](PyCanvas& self, const PySource& source) {
            kBriefly<Call<const Source&>(&Canvas::set_source)>(self, *source);
          },
          "source"_a)
      .def("set_pen", kBriefly<&Canvas::set_pen>, "pen"_a,
           "Replaces the whole pen, by a Pen or by its keywords.")
      .def("set_pen",
           [](PyCanvas& self, const py::kwargs& pen) {
             kBriefly<&Canvas::set_pen>(self, options_of("Pen", pen).cast<Pen>());
           })
      .def("set_operator", kBriefly<&Canvas::set_operator>, "op"_a,
           "Sets how the source combines with the target.")
      .def(
          "set_operation",
          [](PyCanvas& self, const DrawOperation& color,
             const std::optional<DrawOperation>& alpha) {
            const Turn turn(*self.home());
            self->set_operation(color, alpha.value_or(color));
          },
          "color"_a, "alpha"_a = py::none(), "Sets formulas in place of the operator.")
      .def("set_quality", kBriefly<&Canvas::set_quality>, "quality"_a,
           "Overrides the quality of every image. None ends the override.")
      .def("set_edges", kBriefly<&Canvas::set_edges>, "edges"_a, "Turns antialiasing on or off.")
      .def("set_depth", kBriefly<&Canvas::set_depth>, "depth"_a,
           "Sets the samples that smooth edges count.")
      .def("set_stripes", kBriefly<&Canvas::set_stripes>, "stripes"_a,
           "Sets subpixel antialiasing for an LCD.")
      .def("set_linear_light", kBriefly<&Canvas::set_linear_light>, "linear"_a,
           "Combines colours as amounts of light.")
      .def("set_mode", kBriefly<&Canvas::set_mode>, "mode"_a,
           "Lets OpenGL trade exact pixels for speed.")
      .def("set_flatness", kBriefly<&Canvas::set_flatness>, "pixels"_a,
           "Sets how far a flattened curve may stray.")
      .def("set_hinting", kBriefly<&Canvas::set_hinting>, "hinting"_a,
           "Fits small glyphs to the pixels.")
      .def_property_readonly("transform", kBriefly<&Canvas::transform>,
                             "From the user's coordinates to the target's pixels.")
      .def_property_readonly("source", source_from<&Canvas::source>, "In the present coordinates.")
      .def_property_readonly("pen", kBriefly<&Canvas::pen>, "What strokes.")
      .def_property_readonly("op", kBriefly<&Canvas::op>, "The operator.")
      .def_property_readonly("clip_bounds", kBriefly<&Canvas::clip_bounds>,
                             "Pixels beyond this box are clipped away.");
}

void bind_clips_and_groups(CanvasType& type) {
  type.def(
          "clip",
          [](PyCanvas& self, const Path& path, FillRule rule) {
            with_path(self, path, [&](const Path& own) { self->clip(own, rule); });
          },
          "path"_a, "rule"_a = FillRule::nonzero,
          "Narrows the clip to a path, a region or the alpha of a source.")
      .def("clip", kBriefly<Call<const Region&>(&Canvas::clip)>, "region"_a)
      .def(
          "clip",
          [](PyCanvas& self, const PySource& mask) {
            at_length(self, [&](Canvas& own) { own.clip(*mask); });
          },
          "mask"_a)
      .def(
          "clip_boxes",
          [](PyCanvas& self, py::handle boxes) {
            kBriefly<Call<std::span<const Box>>(&Canvas::clip)>(self, boxes_of(boxes));
          },
          "boxes"_a, "Narrows it to (N, 4) boxes of the target's pixels.")
      .def(
          "clip_trapezoids",
          [](PyCanvas& self, py::handle list) {
            at_length(self, [all = trapezoids_of(list)](Canvas& own) { own.clip(all); });
          },
          "trapezoids"_a, "Narrows it to (N, 10) trapezoids in the target's pixels.")
      .def(
          "clip_triangles",
          [](PyCanvas& self, py::handle list, Topology topology) {
            at_length(self, [&, all = points_of(list, "corners")](Canvas& own) {
              own.clip(all, topology);
            });
          },
          "corners"_a, "topology"_a = Topology::triangles, "Narrows it to triangles.")
      .def(
          "group",
          [](PyCanvas& self, double opacity, std::optional<Rect> bounds) {
            return Block(self, opacity, bounds);
          },
          "opacity"_a = 1, "bounds"_a = py::none(),
          "For `with`: the block is drawn as one layer, or not at all if it raises.")
      .def(
          "seamless",
          [](PyCanvas& self, double opacity, std::optional<Rect> bounds) {
            return Block(self, opacity, bounds, true);
          },
          "opacity"_a = 1, "bounds"_a = py::none(),
          "The same for a group in which shapes that abut leave no seam.")
      .def("begin_seamless", kBriefly<&Canvas::begin_seamless>, "bounds"_a = py::none(),
           "Begins such a group, which ends as any does.")
      .def("begin_group", kBriefly<&Canvas::begin_group>, "bounds"_a = py::none(),
           "Saves the state, and draws on a transparent layer.")
      .def(
          "end_group",
          [](PyCanvas& self, double opacity) {
            at_length(self, [&](Canvas& own) { own.end_group(opacity); });
          },
          "opacity"_a = 1, "Restores that state, and paints the layer.")
      .def("take_group", source_from<&Canvas::take_group>,
           "Restores that state, and returns the layer as a source.")
      .def("take_luminance", source_from<&Canvas::take_luminance>,
           "The same, but the source's alpha is the layer's luminance.")
      .def("add_link", kBriefly<&Canvas::add_link>, "area"_a, "url"_a,
           "Makes an area a link in a PDF.")
      .def("backdrop", source_from<&Canvas::backdrop>,
           "A copy of what is drawn so far, as a source.");
}

void bind_drawing(CanvasType& type) {
  const auto opacity = "opacity"_a = 1.0;
  type.def(
          "fill",
          [](PyCanvas& self, const Path& path, FillRule rule, double share) {
            with_path(self, path, [&](const Path& own) { self->fill(own, rule, share); });
          },
          "path"_a, "rule"_a = FillRule::nonzero, opacity,
          "Draws the source inside a path, a text, a region or a kept shape.")
      .def("fill", kBriefly<Call<const Text&, Point, double>(&Canvas::fill)>, "text"_a, "origin"_a,
           opacity)
      .def(
          "fill",
          [](PyCanvas& self, const Region& region, double share) {
            at_length(self, [&](Canvas& own) { own.fill(region, share); });
          },
          "region"_a, opacity)
      .def(
          "fill",
          [](PyCanvas& self, const PyShape& shape, Point offset) {
            kBriefly<Call<const Shape&, Point>(&Canvas::fill)>(self, *shape, offset);
          },
          "shape"_a, "offset"_a = Point{})
      .def(
          "fill_rect",
          [](PyCanvas& self, const Rect& rect, double share) {
            Turn turn(*self.home());
            if (is_large(self->transform().map_bounds(rect))) turn.release_gil();
            self->fill_rect(rect, share);
          },
          "rect"_a, opacity, "Draws the source inside a rectangle.")
      .def(
          "stroke",
          [](PyCanvas& self, const Path& path, double share) {
            with_path(self, path, [&](const Path& own) { self->stroke(own, share); });
          },
          "path"_a, opacity, "Draws the source where the pen passes along a path.")
      .def(
          "paint",
          [](PyCanvas& self, double share) {
            at_length(self, [&](Canvas& own) { own.paint(share); });
          },
          opacity, "Draws the source over the whole clip.")
      .def(
          "clear",
          [](PyCanvas& self, Color color) {
            at_length(self, [&](Canvas& own) { own.clear(color); });
          },
          "color"_a = Color::transparent(), "Replaces all that is inside the clip.")
      .def(
          "mask",
          [](PyCanvas& self, const PySource& mask, MaskBy by) {
            at_length(self, [&](Canvas& own) { own.mask(*mask, by); });
          },
          "mask"_a, "by"_a = MaskBy::alpha, "Draws the source through a mask.")
      .def(
          "draw_image",
          [](PyCanvas& self, const PySurface& image, const Rect& to, std::optional<Rect> part,
             double share) {
            if (image.home() != self.home()) throw Error("the image is on another device");
            at_length(self, [&](Canvas& own) {
              part ? own.draw_image(*image, *part, to, share) : own.draw_image(*image, to, share);
            });
          },
          "image"_a, "to"_a, py::kw_only(), "part"_a = py::none(), opacity,
          "Fills a rectangle with an image, or with a part of it.")
      .def("fill_text", kBriefly<&Canvas::fill_text>, "text"_a, "origin"_a, "font"_a,
           "Draws a string from the left end of its baseline.")
      .def(
          "fill_paragraph",
          [](PyCanvas& self, const Paragraph& text, Point corner, double share) {
            at_length(self, [&](Canvas& own) { own.fill_paragraph(text, corner, share); });
          },
          "paragraph"_a, "corner"_a, opacity, "Draws a paragraph from its top left corner.")
      .def(
          "apply",
          [](PyCanvas& self, const ImageFilter& filter) {
            at_length(self, [&](Canvas& own) { own.apply(filter); });
          },
          "filter"_a, "Filters the pixels inside the clip.");
}

/// Sets one member of every vertex.
template <typename Vertex, typename Value>
void fill_in(std::vector<Vertex>& vertices, Value Vertex::*member, const std::vector<Value>& values,
             std::string_view name) {
  if (values.size() != vertices.size())
    throw Error(
        fmt::format("there are {} positions and {} {}", vertices.size(), values.size(), name));
  for (std::size_t i = 0; i < values.size(); ++i) vertices[i].*member = values[i];
}

template <typename Vertex>
std::vector<Vertex> vertices_of(py::handle positions, py::handle colors) {
  const std::vector<Point> points = points_of(positions, "positions");
  std::vector<Vertex> vertices(points.size());
  fill_in(vertices, &Vertex::position, points, "positions");
  if (!colors.is_none()) fill_in(vertices, &Vertex::color, colors_of(colors, "colors"), "colors");
  return vertices;
}

void draw_mesh(PyCanvas& canvas, py::handle positions, py::handle index_list, py::handle colors,
               const PySurface* texture, py::handle texels) {
  std::vector<MeshVertex> vertices = vertices_of<MeshVertex>(positions, colors);
  if (texture != nullptr)
    fill_in(vertices, &MeshVertex::texel, points_of(texels, "texels"), "texels");
  const std::vector<std::uint32_t> indices = indices_of(index_list, "indices");
  at_length(canvas, [&](Canvas& own) {
    texture != nullptr ? own.draw_mesh(vertices, indices, **texture)
                       : own.draw_mesh(vertices, indices);
  });
}

void interpolate(PyCanvas& canvas, const std::vector<py::object>& list,
                 const std::variant<Topology, Region>& cover, const PySource* texture,
                 const PySource* light_map, DepthBuffer* depths) {
  std::vector<ControlPoint> points;
  points.reserve(list.size());
  for (const py::object& point : list) {
    points.push_back({{field<Point>(point, "position"), field<double>(point, "depth"),
                       field<double>(point, "w")},
                      field<Color>(point, "color"),
                      field<Color>(point, "specular"),
                      field<Point>(point, "texture"),
                      field<Point>(point, "light_map")});
  }
  const auto source = [](const PySource* given) {
    return given != nullptr ? std::optional(**given) : std::nullopt;
  };
  Turn turn(*canvas.home());
  if (depths == nullptr) turn.release_gil();
  shade(*canvas, points, cover, {source(texture), source(light_map)}, depths);
}

void bind_triangles(CanvasType& type) {
  const auto topology = "topology"_a = Topology::triangles;
  type.def(
          "fill_trapezoids",
          [](PyCanvas& self, py::handle list) {
            at_length(self, [all = trapezoids_of(list)](Canvas& own) { own.fill(all); });
          },
          "trapezoids"_a, "Draws the source through (N, 10) trapezoids in the target's pixels.")
      .def(
          "fill_triangles",
          [](PyCanvas& self, py::handle list, Topology how) {
            at_length(self,
                      [&, all = points_of(list, "corners")](Canvas& own) { own.fill(all, how); });
          },
          "corners"_a, topology, "Draws the source through triangles, with no seams.")
      .def(
          "shade",
          [](PyCanvas& self, py::handle positions, py::handle colors, Topology how) {
            at_length(self, [&, all = vertices_of<Vertex>(positions, colors)](Canvas& own) {
              own.shade(all, how);
            });
          },
          "positions"_a, "colors"_a, topology,
          "Draws smooth triangles in the colours of their corners.")
      .def("draw_mesh", draw_mesh, "positions"_a, "indices"_a, "colors"_a = py::none(),
           py::kw_only(), "texture"_a = py::none(), "texels"_a = py::none(),
           "Draws triangles as a GPU does: one over another, with sharp edges, and fast.");
}

}  // namespace

void bind_canvas(py::module_& module) {
  py::class_<Block>(module, "_Block")
      .def("__enter__", &Block::enter)
      .def("__exit__", [](Block& self, py::handle type, py::handle /*value*/,
                          py::handle /*traceback*/) { self.exit(!type.is_none()); });
  CanvasType type(module, "Canvas", "Draws on a surface, with the same bytes on every device.");
  bind_state(type);
  bind_clips_and_groups(type);
  bind_drawing(type);
  bind_triangles(type);

  py::class_<DepthBuffer>(module, "DepthBuffer",
                          "The depth of what shade has drawn nearest at each pixel.")
      .def(py::init<Size>(), "size"_a)
      .def("clear", &DepthBuffer::clear, "Forgets all that was drawn.");
  module.def("shade", interpolate, "canvas"_a, "points"_a, "cover"_a = Topology::triangles,
             py::kw_only(), "texture"_a = py::none(), "light_map"_a = py::none(),
             "depths"_a = py::none(), "Interpolates ControlPoints over triangles or a region.");
}

}  // namespace trapeze::python
