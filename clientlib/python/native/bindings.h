// The classes that several files bind or take. Each file adds one part of the library to the
// module.
#pragma once

#include "home.h"
#include "values.h"

namespace trapeze::python {

using namespace py::literals;

struct PyDevice {
  std::shared_ptr<Home> home;
};
using PySurface = Resident<Surface>;
using PySource = Resident<Source>;
using PyShape = Resident<Shape>;
using PyCanvas = Resident<Canvas>;

/// A member function as a method that takes its device's turn, and is too brief to release the GIL.
template <auto kMember, typename Holder, typename = decltype(kMember)>
struct InTurn;
template <auto kMember, typename Holder, typename Result, typename Class, typename... Arguments>
struct InTurn<kMember, Holder, Result (Class::*)(Arguments...)> {
  static std::decay_t<Result> call(Holder& holder, Arguments... arguments) {
    const Turn turn(*holder.home());
    return (static_cast<Class&>(*holder).*kMember)(std::forward<Arguments>(arguments)...);
  }
};
template <auto kMember, typename Holder, typename Result, typename Class, typename... Arguments>
struct InTurn<kMember, Holder, Result (Class::*)(Arguments...) const>
    : InTurn<kMember, Holder, Result (Class::*)(Arguments...)> {};

/// The dataclass `type` from keyword arguments, which checks their names.
inline py::object options_of(const char* type, const py::kwargs& keywords) {
  return value_type(type)(**keywords);
}

/// Waits for a daemon, if there is one.
Image read_pixels(const PySurface& surface, std::optional<Box> box = {});

void bind_geometry(py::module_& module);
void bind_images(py::module_& module);
void bind_surfaces(py::module_& module);
void bind_paints(py::module_& module);
void bind_text(py::module_& module);
void bind_canvas(py::module_& module);
void bind_documents(py::module_& module);
void bind_display(py::module_& module);
void bind_control(py::module_& module);
void bind_plots(py::module_& module);

}  // namespace trapeze::python
