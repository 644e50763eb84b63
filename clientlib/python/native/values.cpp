#include "values.h"

#include <fmt/format.h>

#include <algorithm>

namespace trapeze::python {
namespace {

template <typename Number>
bool read_sequence(py::handle object, std::span<Number> numbers) {
  if (PyTuple_Check(object.ptr()) == 0) {
    if (py::isinstance<py::str>(object) || !py::isinstance<py::sequence>(object) ||
        py::len_hint(object) != numbers.size())
      return false;
    return read_sequence(py::tuple(py::reinterpret_borrow<py::object>(object)), numbers);
  }
  if (PyTuple_GET_SIZE(object.ptr()) != std::ssize(numbers)) return false;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    py::detail::make_caster<Number> caster;
    if (!caster.load(PyTuple_GET_ITEM(object.ptr(), i), true)) return false;
    numbers[i] = caster;
  }
  return true;
}

/// Scripts spell with hyphens what Python spells with underscores.
bool is_spelling_of(std::string_view given, std::string_view name) {
  return std::ranges::equal(given, name, [](char a, char b) { return (a == '-' ? '_' : a) == b; });
}

std::string_view view_of(py::handle text) {
  Py_ssize_t bytes = 0;
  const char* start = PyUnicode_AsUTF8AndSize(text.ptr(), &bytes);
  if (start == nullptr) throw py::error_already_set();
  return {start, static_cast<std::size_t>(bytes)};
}

}  // namespace

py::object value_type(const char* name) {
  static py::handle values;
  if (!values) values = py::module_::import("trapeze").release();
  return values.attr(name);
}

bool read_numbers(py::handle object, std::span<double> numbers) {
  return read_sequence(object, numbers);
}

bool read_numbers(py::handle object, std::span<int> numbers) {
  return read_sequence(object, numbers);
}

void throw_wrong_type(std::string_view name, std::string_view expected, py::handle given) {
  throw py::type_error(
      fmt::format("{} must be {}, not {:.60}", name, expected, std::string(py::repr(given))));
}

EnumTable::EnumTable(const char* name) : name_(name) {
  for (const py::handle member : value_type(name)) {
    members_.push_back(member.inc_ref());
    values_.emplace_back(view_of(member));
  }
}

std::optional<std::size_t> EnumTable::index_of(py::handle object) const {
  if (PyUnicode_Check(object.ptr()) == 0) return std::nullopt;
  const std::string_view given = view_of(object);
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (is_spelling_of(given, values_[i])) return i;
  }
  throw Error(
      fmt::format("{}: '{:.60}' is not one of: {}", name_, given, fmt::join(values_, ", ")));
}

bool read_value(py::handle object, Color& color) {
  if (PyUnicode_Check(object.ptr()) != 0) {
    color = parse_color(view_of(object));
    return true;
  }
  std::array channels{0, 0, 0, 255};
  if (!read_numbers(object, channels) && !read_numbers(object, std::span(channels).first(3)))
    return false;
  const auto byte = [&](int index) {
    if (channels[index] < 0 || channels[index] > 255)
      throw Error(
          fmt::format("a colour's channels run from 0 to 255, and one is {}", channels[index]));
    return static_cast<std::uint8_t>(channels[index]);
  };
  color = {byte(0), byte(1), byte(2), byte(3)};
  return true;
}

py::object write_value(const Color& color) {
  return py::make_tuple(color.red, color.green, color.blue, color.alpha);
}

bool read_value(py::handle object, Transform& transform) {
  return TupleCaster<Transform, double>::read(object, transform);
}

py::object write_value(const Transform& transform) {
  return value_type("Transform")(*TupleCaster<Transform, double>::write(transform));
}

bool read_value(py::handle object, Projection& projection) {
  return read_value(object, projection.numerator) ||
         TupleCaster<Projection, double>::read(object, projection);
}

py::object write_value(const Projection& projection) {
  return value_type("Projection")(*TupleCaster<Projection, double>::write(projection));
}

bool read_value(py::handle object, Stop& stop) {
  py::detail::make_caster<std::pair<double, Color>> pair;
  if (!pair.load(object, true)) return false;
  std::tie(stop.offset, stop.color) = py::detail::cast_op<std::pair<double, Color>>(pair);
  return true;
}

py::object write_value(const Stop& stop) {
  return py::make_tuple(stop.offset, stop.color);
}

bool read_value(py::handle object, Pen& pen) {
  if (!py::isinstance(object, value_type("Pen"))) return false;
  pen = {field<double>(object, "width"),
         field<Cap>(object, "cap"),
         field<Join>(object, "join"),
         field<double>(object, "miter_limit"),
         field<std::vector<double>>(object, "dashes"),
         field<double>(object, "dash_offset")};
  if (auto shape = field<std::optional<Path>>(object, "brush"))
    pen.brush = {std::move(*shape), field<FillRule>(object, "brush_rule")};
  return true;
}

py::object write_value(const Pen& pen) {
  return value_type("Pen")(pen.width, pen.cap, pen.join, pen.miter_limit,
                           py::tuple(py::cast(pen.dashes)), pen.dash_offset,
                           pen.brush ? std::optional(pen.brush->shape) : std::nullopt,
                           pen.brush ? pen.brush->rule : FillRule::nonzero);
}

}  // namespace trapeze::python
