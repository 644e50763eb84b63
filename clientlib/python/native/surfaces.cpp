// Devices, and the surfaces and shapes on them.

#include "arrays.h"
#include "bindings.h"

namespace trapeze::python {
namespace {

PySurface upload(const PyDevice& device, const Image& image) {
  Turn turn(*device.home);
  turn.release_gil();
  return {device.home, Surface(device.home->device(), image)};
}

// The array stays with a device of its own, since any canvas there may keep the surface as a
// source.
PySurface borrow(const py::buffer& array, int threads) {
  const py::memoryview view(array);
  const MutableImageView pixels = pixels_in(py::buffer(view).request(true));
  const auto home = std::make_shared<Home>(Home::Kind::local, memory_device(threads), view);
  return {home, Surface::borrowing(home->device(), pixels)};
}

void write_pixels(const PySurface& surface, py::handle pixels, Offset origin) {
  const bool is_image = py::isinstance<Image>(pixels);
  const Image converted = is_image ? Image() : image_of(pixels, surface->format());
  const ImageView view = (is_image ? pixels.cast<const Image&>() : converted).view();
  Turn turn(*surface.home());
  turn.release_gil();
  surface->write(view, origin);
}

}  // namespace

Image read_pixels(const PySurface& surface, std::optional<Box> box) {
  return surface.home()->wait_for(
      [own = surface.shared(), box] { return box ? own->read(*box) : own->read(); });
}

void bind_surfaces(py::module_& module) {
  py::class_<PyDevice>(module, "Device",
                       "Where pixels are stored and drawn: memory, a display or a document.")
      .def(
          "flush",
          [](const PyDevice& self) {
            Turn turn(*self.home);
            turn.release_gil();
            self.home->device()->flush();
          },
          "Sends what is queued, and does not wait.")
      .def(
          "sync",
          [](const PyDevice& self) {
            self.home->wait_for([device = self.home->device()] { device->sync(); });
          },
          "Waits until all is drawn, and all that was presented is on the screen.")
      .def_property_readonly(
          "scale",
          [](const PyDevice& self) {
            const Turn turn(*self.home);
            return self.home->device()->scale();
          },
          "The pixels that a window has for each of its units.")
      .def(
          "__eq__", [](const PyDevice& a, const PyDevice& b) { return a.home == b.home; },
          py::is_operator())
      .def("__hash__",
           [](const PyDevice& self) { return std::hash<std::shared_ptr<Home>>()(self.home); });
  module.def(
      "memory_device",
      [](int threads) {
        return PyDevice{std::make_shared<Home>(Home::Kind::local, memory_device(threads))};
      },
      "threads"_a = 1,
      "A device that draws in this process. With 0 threads it has one for each core.");

  py::class_<PySurface>(module, "Surface", "Pixels on a device, to draw on and to draw with.")
      .def(py::init([](const PyDevice& device, Size extent, Format format, double scale) {
             const Turn turn(*device.home);
             return PySurface(device.home, Surface(device.home->device(), extent, format, scale));
           }),
           "device"_a, "extent"_a, "format"_a = Format::argb32, "scale"_a = 1,
           "A transparent surface.")
      .def(py::init(&upload), "device"_a, "image"_a, "A copy of an image.")
      .def_static(
          "from_numpy",
          [](const PyDevice& device, py::handle array, Format format) {
            return upload(device, image_of(array, format));
          },
          "device"_a, "array"_a, "format"_a = Format::argb32,
          "A copy of an array that Image takes.")
      .def_static(
          "from_file",
          [](const PyDevice& device, const std::filesystem::path& path, Profile profile) {
            const Turn turn(*device.home);
            return PySurface(device.home, Surface::from_file(device.home->device(), path, profile));
          },
          "device"_a, "path"_a, "profile"_a = Profile::applied,
          "The pixels of an image file. A document for print keeps a JPEG as it is.")
      .def_static(
          "seamless",
          [](const PyDevice& device, Size extent, double scale) {
            const Turn turn(*device.home);
            return PySurface(device.home, Surface::seamless(device.home->device(), extent, scale));
          },
          "device"_a, "extent"_a, "scale"_a = 1,
          "A transparent surface on which shapes that abut leave no seam.")
      .def_property_readonly("is_seamless", InTurn<&Surface::is_seamless, PySurface>::call,
                             "Whether it is such a one.")
      .def_static("borrowing", borrow, "array"_a, "threads"_a = 1,
                  "A surface that draws straight into an array of premultiplied BGRA, on a memory "
                  "device of its own.")
      .def_property_readonly(
          "device", [](const PySurface& self) { return PyDevice{self.home()}; }, "Where it lives.")
      .def_property_readonly(
          "id", [](const PySurface& self) { return static_cast<std::uint32_t>(self->id()); },
          "As events name a window.")
      .def_property_readonly("size", InTurn<&Surface::size, PySurface>::call, "In pixels.")
      .def_property_readonly("extent", InTurn<&Surface::extent, PySurface>::call, "In units.")
      .def_property_readonly("scale", InTurn<&Surface::scale, PySurface>::call,
                             "Pixels to each unit.")
      .def_property_readonly("format", InTurn<&Surface::format, PySurface>::call,
                             "What it holds for each pixel.")
      .def("write", write_pixels, "pixels"_a, "origin"_a = Offset{},
           "Replaces pixels with an Image, or an array that Image takes.")
      .def("read", read_pixels, "box"_a = py::none(), "A copy of the pixels, once all is drawn.")
      .def(
          "to_numpy", [](const PySurface& self) { return array_of(read_pixels(self)); },
          "Height x width x 4, uint8, RGBA with straight alpha.")
      .def("_repr_png_",
           [](const PySurface& self) { return bytes_of(encode_png(read_pixels(self))); });

  py::class_<PyShape>(module, "Shape", "Trapezoids that a device keeps, to draw many times.")
      .def(py::init([](const PyDevice& device, py::handle list) {
             const std::vector<Trapezoid> trapezoids = trapezoids_of(list);
             const Turn turn(*device.home);
             return PyShape(device.home, Shape(device.home->device(), trapezoids));
           }),
           "device"_a, "trapezoids"_a, "From what a Tessellator gives.");
}

}  // namespace trapeze::python
