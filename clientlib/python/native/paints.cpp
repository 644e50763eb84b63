// What a canvas draws with: sources, patterns, operations and filters.

#include "arrays.h"
#include "bindings.h"

namespace trapeze::python {
namespace {

/// What `Source` and `Texture` have in common. `change` makes another from a function of the value.
template <typename Holder, typename Change>
void bind_adjustments(py::class_<Holder>& type, Change change) {
  type.def(
          "transformed",
          [=](const Holder& self, const Projection& map) {
            return change(self, [&](const auto& own) { return own.transformed(map); });
          },
          "transform"_a, "The same, moved by a transform or a projection.")
      .def(
          "extended",
          [=](const Holder& self, Extend x, std::optional<Extend> y) {
            return change(self, [&](const auto& own) { return own.extended(x, y.value_or(x)); });
          },
          "x"_a, "y"_a = py::none(), "The same, with something else beyond its edges or ends.")
      .def(
          "with_quality",
          [=](const Holder& self, Quality quality) {
            return change(self, [&](const auto& own) { return own.with_quality(quality); });
          },
          "quality"_a, "The same, read with another filter.");
}

void bind_source(py::module_& module) {
  using Stops = std::vector<Stop>;
  py::class_<PySource> type(
      module, "Source",
      "What a canvas draws with, or masks by: a colour, a surface or a gradient.");
  type.def(py::init([](Color color) { return PySource(nullptr, Source(color)); }), "color"_a)
      .def(py::init([](const PySurface& surface, Point origin) {
             const Turn turn(*surface.home());
             return PySource(surface.home(), Source(*surface, origin));
           }),
           "surface"_a, "origin"_a = Point{})
      .def_static(
          "linear",
          [](Point start, Point end, Stops stops) {
            return PySource(nullptr, Source::linear(start, end, std::move(stops)));
          },
          "start"_a, "end"_a, "stops"_a, "A gradient from offset 0 at start to 1 at end.")
      .def_static(
          "radial",
          [](Point center, double radius, Stops stops, std::optional<Point> start,
             double start_radius) {
            return PySource(nullptr, Source::radial({start.value_or(center), start_radius},
                                                    {center, radius}, std::move(stops)));
          },
          "center"_a, "radius"_a, "stops"_a, py::kw_only(), "start_center"_a = py::none(),
          "start_radius"_a = 0,
          "A gradient out to a circle's rim, from its centre or from another circle.")
      .def_static(
          "sweep",
          [](Point center, Stops stops, double start, double sweep) {
            return PySource(nullptr, Source::sweep(center, std::move(stops), start, sweep));
          },
          "center"_a, "stops"_a, "start"_a = 0, "sweep"_a = 360,
          "A gradient clockwise about a point.")
      .def(
          "convolved",
          [](const PySource& self, py::handle kernel) {
            const auto weights = numbers_of(kernel, "kernel", {-1, -1});
            const auto side = [&](int axis) {
              return static_cast<int>(std::min<py::ssize_t>(weights.shape(axis), INT_MAX));
            };
            return PySource(self.home(),
                            self->convolved({side(1), side(0)},
                                            {weights.data(), weights.data() + weights.size()}));
          },
          "kernel"_a, "This image, convolved with rows of weights.")
      .def(
          "blurred",
          [](const PySource& self, double x, std::optional<double> y) {
            return PySource(self.home(), self->blurred(x, y.value_or(x)));
          },
          "sigma_x"_a, "sigma_y"_a = py::none(), "This image with a Gaussian blur.");
  bind_adjustments(type, [](const PySource& self, const auto& adjust) {
    return PySource(self.home(), adjust(*self));
  });
  py::implicitly_convertible<PySurface, PySource>();
}

void bind_texture(py::module_& module) {
  py::class_<Texture> type(module, "Texture",
                           "What to draw with on any device. It is uploaded once to each.");
  type.def(py::init<Image>(), "image"_a)
      .def_static("checks", &Texture::checks, "side"_a, "first"_a, "second"_a, "Squares.")
      .def_static("bands", &Texture::bands, "width"_a, "first"_a, "second"_a, "Upright bands.")
      .def_static("dots", &Texture::dots, "spacing"_a, "radius"_a, "dot"_a, "ground"_a,
                  "A grid of dots.")
      .def_static("bricks", &Texture::bricks, "brick"_a, "joint"_a, "face"_a, "mortar"_a, "A wall.")
      .def_static("noise", &Texture::noise, "grain"_a, "low"_a, "high"_a, "seed"_a = 0, "Clouds.")
      .def(
          "on",
          [](const Texture& self, const PyDevice& device) {
            const Turn turn(*device.home);
            return PySource(device.home, self.on(device.home->device()));
          },
          "device"_a, "As a source on that device.");
  bind_adjustments(type, [](const Texture& self, const auto& adjust) { return adjust(self); });
}

void bind_operation(py::module_& module) {
  using Op = DrawOperation;
  py::class_<Op> type(module, "DrawOperation",
                      "A formula for one channel, for Canvas.set_operation.");
  for (const auto& [name, make] : std::initializer_list<std::pair<const char*, Op (*)()>>{
           {"source", Op::source},
           {"destination", Op::destination},
           {"zero", Op::zero},
           {"one", Op::one},
           {"add", Op::add},
           {"blend", Op::blend},
           {"dont_care", Op::dont_care},
           {"modulate", Op::modulate},
           {"glass", Op::glass},
           {"mask", Op::mask},
           {"invert_source", Op::invert_source},
           {"invert_destination", Op::invert_destination}})
    type.def_static(name, make, "The guide has its formula.");
  type.def_static("constant", &Op::constant, "value"_a, "That straight value, from 0 to 1.")
      .def_static("blend_constant_alpha", &Op::blend_constant_alpha, "share"_a,
                  "That share of the source, and the rest of the target.")
      .def_static("blend_constant_color", &Op::blend_constant_color, "color"_a,
                  "The source's shape in another colour.");
}

void bind_filter(py::module_& module) {
  py::class_<ImageFilter>(
      module, "ImageFilter",
      "Makes new pixels from old ones, for Canvas.apply. Lengths are in pixels.")
      .def_static("blur", &ImageFilter::blur, "sigma"_a, "A Gaussian blur.")
      .def_static("sharpen", &ImageFilter::sharpen, "amount"_a = 1, "Sharpens, by 0 to 15.")
      .def_static("emboss", &ImageFilter::emboss, "depth"_a = 1, "A relief, lit from the top left.")
      .def_static("rotate", &ImageFilter::rotate, "degrees"_a, "Turns about the middle.")
      .def_static("contrast", &ImageFilter::contrast, "factor"_a,
                  "Multiplies each distance from mid-grey.")
      .def_static("hue", &ImageFilter::hue, "degrees"_a, "Turns each hue.")
      .def_static("color_matrix", &ImageFilter::color_matrix, "matrix"_a,
                  "Mixes channels by four rows of five numbers, in one list.")
      .def_static("dilate", &ImageFilter::dilate, "radius_x"_a, "radius_y"_a, "Grows shapes.")
      .def_static("erode", &ImageFilter::erode, "radius_x"_a, "radius_y"_a, "Shrinks shapes.")
      .def("then", &ImageFilter::then, "next"_a, "This filter, and the next on its result.");
}

}  // namespace

void bind_paints(py::module_& module) {
  bind_source(module);
  bind_texture(module);
  bind_operation(module);
  bind_filter(module);
}

}  // namespace trapeze::python
