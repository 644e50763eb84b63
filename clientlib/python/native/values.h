// The library's plain values as Python's: tuples, CSS strings, and the enums and dataclasses that
// the package defines in Python.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>
#include <trapeze/svg.h>
#include <trapeze/trapeze.h>

#include <array>
#include <bit>
#include <span>

namespace trapeze::python {

namespace py = pybind11;

/// What the package has under that name.
py::object value_type(const char* name);

/// Whether `object` is a sequence of just so many numbers, which then fill `numbers`.
bool read_numbers(py::handle object, std::span<double> numbers);
bool read_numbers(py::handle object, std::span<int> numbers);

/// Throws a `TypeError` that says what `name` must be.
[[noreturn]] void throw_wrong_type(std::string_view name, std::string_view expected,
                                   py::handle given);

/// A member of a dataclass.
template <typename Value>
Value field(py::handle object, const char* name) {
  const py::object member = object.attr(name);
  py::detail::make_caster<Value> caster;
  if (!caster.load(member, true))
    throw_wrong_type(name, py::detail::make_caster<Value>::name.text, member);
  return py::detail::cast_op<Value>(caster);
}

/// The members of a Python enum, in the order of the C++ one.
class EnumTable {
 public:
  explicit EnumTable(const char* name);

  /// Nothing unless it is a string. Throws an `Error` for one that names no member.
  std::optional<std::size_t> index_of(py::handle object) const;
  py::handle member(std::size_t index) const { return members_.at(index); }

 private:
  const char* name_;
  std::vector<py::handle> members_;
  std::vector<std::string> values_;
};

template <typename Enum>
inline constexpr std::nullptr_t kEnumName = nullptr;
// clang-format off
template <> inline constexpr char kEnumName<Button>[] = "Button";
template <> inline constexpr char kEnumName<Cap>[] = "Cap";
template <> inline constexpr char kEnumName<Closer>[] = "Closer";
template <> inline constexpr char kEnumName<Depth>[] = "Depth";
template <> inline constexpr char kEnumName<Direction>[] = "Direction";
template <> inline constexpr char kEnumName<Edges>[] = "Edges";
template <> inline constexpr char kEnumName<Event::Kind>[] = "EventKind";
template <> inline constexpr char kEnumName<Extend>[] = "Extend";
template <> inline constexpr char kEnumName<FillRule>[] = "FillRule";
template <> inline constexpr char kEnumName<Format>[] = "Format";
template <> inline constexpr char kEnumName<Hinting>[] = "Hinting";
template <> inline constexpr char kEnumName<Join>[] = "Join";
template <> inline constexpr char kEnumName<MaskBy>[] = "MaskBy";
template <> inline constexpr char kEnumName<Mode>[] = "Mode";
template <> inline constexpr char kEnumName<Operator>[] = "Operator";
template <> inline constexpr char kEnumName<PopupSide>[] = "PopupSide";
template <> inline constexpr char kEnumName<Profile>[] = "Profile";
template <> inline constexpr char kEnumName<Quality>[] = "Quality";
template <> inline constexpr char kEnumName<Slant>[] = "Slant";
template <> inline constexpr char kEnumName<Stripes>[] = "Stripes";
template <> inline constexpr char kEnumName<TextAlign>[] = "TextAlign";
template <> inline constexpr char kEnumName<Tones>[] = "Tones";
template <> inline constexpr char kEnumName<Topology>[] = "Topology";
template <> inline constexpr char kEnumName<WindowRole>[] = "WindowRole";
template <> inline constexpr char kEnumName<WindowState>[] = "WindowState";
template <> inline constexpr char kEnumName<Writing>[] = "Writing";
// clang-format on

/// A struct of numbers of one type.
template <typename Value, typename Number>
struct TupleCaster {
  using Numbers = std::array<Number, sizeof(Value) / sizeof(Number)>;

  static bool read(py::handle object, Value& value) {
    Numbers numbers{};
    if (!read_numbers(object, numbers)) return false;
    value = std::bit_cast<Value>(numbers);
    return true;
  }
  static py::tuple write(const Value& value) {
    return std::apply([](auto... each) { return py::make_tuple(each...); },
                      std::bit_cast<Numbers>(value));
  }
};

bool read_value(py::handle object, Color& color);
bool read_value(py::handle object, Transform& transform);
bool read_value(py::handle object, Projection& projection);
bool read_value(py::handle object, Stop& stop);
bool read_value(py::handle object, Pen& pen);
py::object write_value(const Color& color);
py::object write_value(const Transform& transform);
py::object write_value(const Projection& projection);
py::object write_value(const Stop& stop);
py::object write_value(const Pen& pen);

}  // namespace trapeze::python

// NOLINTBEGIN(bugprone-macro-parentheses, readability-identifier-naming)
namespace pybind11::detail {

#define TRAPEZE_CASTER(Value, description, read, write)                           \
  template <>                                                                     \
  struct type_caster<trapeze::Value> {                                            \
    PYBIND11_TYPE_CASTER(trapeze::Value, const_name(description));                \
    bool load(handle object, bool /*converts*/) { return read(object, value); }   \
    static handle cast(const trapeze::Value& from, return_value_policy, handle) { \
      return write(from).release();                                               \
    }                                                                             \
  }
#define TRAPEZE_TUPLE(Value, Number, description)                                                  \
  TRAPEZE_CASTER(Value, description, (trapeze::python::TupleCaster<trapeze::Value, Number>::read), \
                 (trapeze::python::TupleCaster<trapeze::Value, Number>::write))
#define TRAPEZE_VALUE(Value, description) \
  TRAPEZE_CASTER(Value, description, trapeze::python::read_value, trapeze::python::write_value)

TRAPEZE_TUPLE(Point, double, "(x, y)");
TRAPEZE_TUPLE(Rect, double, "(x, y, width, height)");
TRAPEZE_TUPLE(Size, int, "(width: int, height: int)");
TRAPEZE_TUPLE(Offset, int, "(x: int, y: int)");
TRAPEZE_TUPLE(Box, int, "(left: int, top: int, right: int, bottom: int)");
TRAPEZE_VALUE(Color, "CSS colour | (red, green, blue[, alpha]) from 0 to 255");
TRAPEZE_VALUE(Transform, "Transform");
TRAPEZE_VALUE(Projection, "Transform | Projection");
TRAPEZE_VALUE(Stop, "(offset, colour)");
TRAPEZE_VALUE(Pen, "Pen");

template <typename Enum>
struct type_caster<Enum,
                   std::enable_if_t<std::is_array_v<decltype(trapeze::python::kEnumName<Enum>)>>> {
  PYBIND11_TYPE_CASTER(Enum, const_name(trapeze::python::kEnumName<Enum>));

  bool load(handle object, bool /*converts*/) {
    const std::optional<std::size_t> index = table().index_of(object);
    value = static_cast<Enum>(index.value_or(0));
    return index.has_value();
  }
  static handle cast(Enum from, return_value_policy /*policy*/, handle /*parent*/) {
    return table().member(static_cast<std::size_t>(from)).inc_ref();
  }

 private:
  // The GIL guards it. A static's own guard could deadlock, since making the table runs Python.
  static const trapeze::python::EnumTable& table() {
    static const trapeze::python::EnumTable* made = nullptr;
    if (made == nullptr) made = new trapeze::python::EnumTable(trapeze::python::kEnumName<Enum>);
    return *made;
  }
};

}  // namespace pybind11::detail
// NOLINTEND(bugprone-macro-parentheses, readability-identifier-naming)
