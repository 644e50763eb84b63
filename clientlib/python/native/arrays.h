// numpy's arrays, both ways. Input is anything that numpy makes an array of, with any strides, and
// is copied, so that other threads may change it while the GIL is released.
#pragma once

#include "values.h"

#include <pybind11/numpy.h>

#include <vector>

namespace trapeze::python {

/// Numbers with that shape, in which -1 stands for any length. Otherwise it throws an error that
/// says what `name` must be.
py::array_t<double, py::array::c_style> numbers_of(py::handle object, std::string_view name,
                                                   std::initializer_list<py::ssize_t> shape);

std::vector<Point> points_of(py::handle object, std::string_view name);
/// N × 3 or N × 4 as an image's channels, or a list of colours.
std::vector<Color> colors_of(py::handle object, std::string_view name);
/// Whole numbers, in any shape.
std::vector<std::uint32_t> indices_of(py::handle object, std::string_view name);
std::vector<Trapezoid> trapezoids_of(py::handle object);
std::vector<Box> boxes_of(py::handle object);

/// From grey, RGB or RGBA with straight alpha, or from alpha alone for a format that has no more.
Image image_of(py::handle object, Format format);
/// Height × width × 4, RGBA with straight alpha.
py::array_t<std::uint8_t> array_of(const Image& image);
py::array_t<double> array_of(std::span<const Trapezoid> trapezoids);

/// The memory of a writable array, as argb32.
MutableImageView pixels_in(const py::buffer_info& buffer);

inline py::bytes bytes_of(std::span<const std::byte> bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

}  // namespace trapeze::python
