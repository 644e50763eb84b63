#include "arrays.h"

#include "home.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

namespace trapeze::python {
namespace {

template <typename Number>
using Packed = py::array_t<Number, py::array::c_style | py::array::forcecast>;

/// `kinds` are numpy's letters for types.
py::array array_with(py::handle object, std::string_view kinds, std::string_view name,
                     std::string_view expected) {
  py::array array = py::array::ensure(object);
  if (!array || kinds.find(array.dtype().kind()) == kinds.npos) {
    if (array && array.size() == 0 && array.dtype().kind() == 'f') return array;
    throw_wrong_type(name, expected, py::isinstance<py::array>(object) ? array.dtype() : object);
  }
  return array;
}

[[noreturn]] void throw_wrong_shape(std::string_view name, std::string_view expected,
                                    std::span<const py::ssize_t> given) {
  throw Error(
      fmt::format("{} must have the shape {}, not ({})", name, expected, fmt::join(given, ", ")));
}

std::span<const py::ssize_t> shape_of(const py::array& array) {
  return {array.shape(), static_cast<std::size_t>(array.ndim())};
}

/// Channels of any of an image's types as bytes, with no gaps.
Packed<std::uint8_t> channels_of(py::handle object, std::string_view name) {
  constexpr std::string_view kTypes = "uint8, uint16, bool, or floats from 0 to 1";
  const py::array array = array_with(object, "buif", name, kTypes);
  const char kind = array.dtype().kind();
  if (kind == 'u' && array.itemsize() == 1) return array;
  if (kind == 'i' || (kind == 'u' && array.itemsize() > 2))
    throw_wrong_type(name, kTypes, array.dtype());
  Packed<std::uint8_t> bytes(std::vector(array.shape(), array.shape() + array.ndim()));
  const auto convert = [&](const auto& numbers, double full) {
    std::transform(numbers.data(), numbers.data() + numbers.size(), bytes.mutable_data(),
                   [=](double number) { return to_channel(number / full); });
  };
  array.itemsize() > 4 ? convert(Packed<double>(array), 1)
                       : convert(Packed<float>(array), kind == 'u' ? 65535 : 1);
  return bytes;
}

// Rows that are opaque, as most are, need only their bytes moved.
template <int kChannels>
void pack_row(const std::uint8_t* in, std::span<std::uint32_t> out) {
  std::uint32_t all = ~0U;
  for (std::uint32_t& pixel : out) {
    const std::uint32_t alpha = kChannels == 4 ? in[3] : 255;
    all &= pixel =
        alpha << 24 | (kChannels == 1 ? in[0] * 0x010101 : in[0] << 16 | in[1] << 8 | in[2]);
    in += kChannels;
  }
  if (all >> 24 == 255) return;
  for (std::uint32_t& pixel : out) {
    const Premultiplied straight{pixel};
    pixel = premultiply({straight.red(), straight.green(), straight.blue(), straight.alpha()}).argb;
  }
}

}  // namespace

py::array_t<double, py::array::c_style> numbers_of(py::handle object, std::string_view name,
                                                   std::initializer_list<py::ssize_t> shape) {
  py::array array = array_with(object, "uif", name, "an array of numbers");
  const auto fits = [](py::ssize_t wanted, py::ssize_t given) {
    return wanted < 0 || wanted == given;
  };
  if (std::ranges::equal(shape, shape_of(array), fits)) return Packed<double>(array);
  std::vector<py::ssize_t> empty;
  std::vector<std::string> words;
  for (const py::ssize_t length : shape) {
    empty.push_back(std::max<py::ssize_t>(length, 0));
    words.push_back(length < 0 ? "N" : std::to_string(length));
  }
  if (array.size() == 0 && std::ranges::count(empty, 0) > 0) return Packed<double>(empty);
  throw_wrong_shape(name, fmt::format("({})", fmt::join(words, ", ")), shape_of(array));
}

std::vector<Point> points_of(py::handle object, std::string_view name) {
  const auto numbers = numbers_of(object, name, {-1, 2});
  std::vector<Point> points(numbers.shape(0));
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i] = {numbers.data()[2 * i], numbers.data()[2 * i + 1]};
  return points;
}

std::vector<Color> colors_of(py::handle object, std::string_view name) {
  if (!py::isinstance<py::array>(object)) {
    py::detail::make_caster<std::vector<Color>> list;
    if (!list.load(object, true)) throw_wrong_type(name, "an array or a list of colours", object);
    return py::detail::cast_op<std::vector<Color>>(list);
  }
  const auto bytes = channels_of(object, name);
  if (bytes.ndim() != 2 || bytes.shape(1) < 3 || bytes.shape(1) > 4)
    throw_wrong_shape(name, "(N, 3) or (N, 4)", shape_of(bytes));
  std::vector<Color> colors(bytes.shape(0));
  const py::ssize_t channels = bytes.shape(1);
  for (const std::uint8_t* in = bytes.data(); Color & color : colors) {
    color = {in[0], in[1], in[2], channels == 4 ? in[3] : std::uint8_t{255}};
    in += channels;
  }
  return colors;
}

std::vector<std::uint32_t> indices_of(py::handle object, std::string_view name) {
  const Packed<std::int64_t> numbers(array_with(object, "ui", name, "an array of integers"));
  std::vector<std::uint32_t> indices(numbers.size());
  std::transform(numbers.data(), numbers.data() + numbers.size(), indices.begin(),
                 [&](std::int64_t index) {
                   if (index < 0 || index > UINT32_MAX)
                     throw Error(fmt::format("{}: {} is out of range", name, index));
                   return static_cast<std::uint32_t>(index);
                 });
  return indices;
}

std::vector<Trapezoid> trapezoids_of(py::handle object) {
  const auto numbers = numbers_of(object, "trapezoids", {-1, 10});
  const double* next = numbers.data();
  const auto fixed = [&] {
    if (!Fixed::holds(*next))
      throw Error(fmt::format("trapezoids: {} is not within 32768 of 0", *next));
    return Fixed::nearest(*next++);
  };
  const auto line = [&] { return Line{{fixed(), fixed()}, {fixed(), fixed()}}; };
  std::vector<Trapezoid> trapezoids(numbers.shape(0));
  for (Trapezoid& trapezoid : trapezoids) trapezoid = {fixed(), fixed(), line(), line()};
  return trapezoids;
}

std::vector<Box> boxes_of(py::handle object) {
  const auto numbers = numbers_of(object, "boxes", {-1, 4});
  const double* next = numbers.data();
  const auto side = [&] {
    if (!(std::abs(*next) <= limits::kOffset) || *next != static_cast<int>(*next))
      throw Error(
          fmt::format("boxes: {} is not a whole number within {} of 0", *next, limits::kOffset));
    return static_cast<int>(*next++);
  };
  std::vector<Box> boxes(numbers.shape(0));
  for (Box& box : boxes) box = {side(), side(), side(), side()};
  return boxes;
}

Image image_of(py::handle object, Format format) {
  const Packed<std::uint8_t> bytes = channels_of(object, "an image");
  const py::ssize_t channels = bytes.ndim() == 2 ? 1 : bytes.ndim() == 3 ? bytes.shape(2) : 0;
  const bool has_color = describe(format).bytes_per_pixel == 4;
  if (channels != 1 && !(has_color && (channels == 3 || channels == 4)))
    throw_wrong_shape(
        "an image", has_color ? "(height, width), or that with 3 or 4 channels" : "(height, width)",
        shape_of(bytes));
  const auto side = [&](int axis) {
    return static_cast<int>(std::min<py::ssize_t>(bytes.shape(axis), INT_MAX));
  };
  Image image({side(1), side(0)}, format);
  const auto [width, height] = image.size();
  const std::uint8_t* in = bytes.data();

  const WithoutGil released;
  for (int y = 0; y < height; ++y, in += width * channels) {
    if (!has_color) {
      for (int x = 0; x < width; ++x) image.set_pixel(x, y, {std::uint32_t{in[x]} << 24});
      continue;
    }
    const std::span row(reinterpret_cast<std::uint32_t*>(image.mutable_view().row(y)), width);
    (channels == 1 ? pack_row<1> : channels == 3 ? pack_row<3> : pack_row<4>)(in, row);
  }
  return image;
}

py::array_t<std::uint8_t> array_of(const Image& image) {
  const auto [width, height] = image.size();
  py::array_t<std::uint8_t> array({height, width, 4});
  auto* out = reinterpret_cast<std::uint32_t*>(array.mutable_data());
  const WithoutGil released;
  for (int y = 0; y < height; ++y, out += width) {
    std::uint32_t all = 0;
    if (image.format() == Format::argb32) {
      all = ~0U;
      const auto* in = reinterpret_cast<const std::uint32_t*>(image.view().row(y));
      for (int x = 0; x < width; ++x)
        all &= out[x] = (in[x] & 0xFF00FF00) | (in[x] & 0xFF) << 16 | (in[x] >> 16 & 0xFF);
    }
    if (all >> 24 == 255) continue;
    for (int x = 0; x < width; ++x)
      out[x] = std::bit_cast<std::uint32_t>(unpremultiply(image.pixel(x, y)));
  }
  return array;
}

py::array_t<double> array_of(std::span<const Trapezoid> trapezoids) {
  py::array_t<double> array({std::ssize(trapezoids), py::ssize_t{10}});
  double* out = array.mutable_data();
  for (const Trapezoid& trapezoid : trapezoids) {
    for (const Fixed number : std::bit_cast<std::array<Fixed, 10>>(trapezoid))
      *out++ = number.to_double();
  }
  return array;
}

MutableImageView pixels_in(const py::buffer_info& buffer) {
  const bool has_bytes =
      buffer.ndim == 3 && buffer.format == "B" && buffer.shape[2] == 4 && buffer.strides[2] == 1;
  const bool has_words = buffer.ndim == 2 && buffer.format == "I";
  if (!(has_bytes || has_words) || buffer.strides[1] != 4 || buffer.strides[0] < 0 ||
      std::max(buffer.shape[0], buffer.shape[1]) > limits::kSurfaceSide) {
    throw Error(
        "borrowed pixels must be uint8 in the shape (height, width, 4), or uint32 in the shape "
        "(height, width), with no gaps within a row");
  }
  return {static_cast<std::byte*>(buffer.ptr),
          {static_cast<int>(buffer.shape[1]), static_cast<int>(buffer.shape[0])},
          Format::argb32,
          static_cast<std::size_t>(buffer.strides[0])};
}

}  // namespace trapeze::python
