// Images and their files.

#include "arrays.h"
#include "bindings.h"

#include <cstring>

namespace trapeze::python {
namespace {

py::bytes png_of(const Image& image, Tones tones) {
  return bytes_of([&] {
    const WithoutGil released;
    return encode_png(image, tones);
  }());
}

Image unpickle_image(const py::tuple& state) {
  Image image(state[0].cast<Size>(), state[1].cast<Format>());
  const auto bytes = state[2].cast<std::string_view>();
  if (bytes.size() != image.bytes().size())
    throw Error("the pickled image has the wrong number of bytes");
  std::memcpy(image.mutable_view().data, bytes.data(), bytes.size());
  return image;
}

}  // namespace

void bind_images(py::module_& module) {
  py::class_<Image>(module, "Image", "Pixels in this process's memory. It never changes.")
      .def(py::init(&image_of), "array"_a, "format"_a = Format::argb32,
           "From grey, RGB or RGBA with straight alpha. A format that has only alpha takes "
           "(height, width).")
      .def_property_readonly("size", &Image::size, "The width and the height.")
      .def_property_readonly("format", &Image::format, "What it holds for each pixel.")
      .def("to_numpy", py::overload_cast<const Image&>(array_of),
           "Height x width x 4, uint8, RGBA with straight alpha.")
      .def(
          "__eq__", [](const Image& a, const Image& b) { return a == b; }, py::is_operator())
      .def("_repr_png_", [](const Image& image) { return png_of(image, Tones::color); })
      .def(py::pickle(
          [](const Image& image) {
            return py::make_tuple(image.size(), image.format(), bytes_of(image.bytes()));
          },
          &unpickle_image));

  const py::call_guard<WithoutGil> without_gil;
  module.def("read_image", &read_image, "path"_a, without_gil,
             "Reads a PNG, JPEG, GIF, WebP, AVIF or BMP file.");
  module.def(
      "decode_image",
      [](const std::string& file, Profile profile) {
        return decode_image(std::as_bytes(std::span(file)), profile);
      },
      "file"_a, "profile"_a = Profile::ignored, without_gil, "The same from its bytes.");
  module.def("write_png", &write_png, "image"_a, "path"_a, "tones"_a = Tones::color, without_gil,
             "Saves a PNG file, whole or not at all.");
  module.def("encode_png", png_of, "image"_a, "tones"_a = Tones::color, "The bytes of that file.");
}

}  // namespace trapeze::python
