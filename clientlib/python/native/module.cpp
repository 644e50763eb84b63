#include "bindings.h"

#include <trapeze/version.h>

namespace trapeze::python {
namespace {

void raise_in_python(
    std::exception_ptr thrown) try {  // NOLINT(performance-unnecessary-value-param)
  if (thrown) std::rethrow_exception(thrown);
} catch (const Error& error) {
  const py::object type =
      value_type("_errors").attr("KINDS")[py::int_(static_cast<int>(error.kind()))];
  // A message may quote a file's name, which need not be UTF-8.
  const std::string_view message = error.what();
  const auto text = py::reinterpret_steal<py::object>(
      PyUnicode_DecodeUTF8(message.data(), std::ssize(message), "backslashreplace"));
  PyErr_SetObject(type.ptr(), text.ptr());
}

}  // namespace
}  // namespace trapeze::python

PYBIND11_MODULE(_native, module) {
  using namespace trapeze::python;
  guard_fork_and_exit();
  py::register_local_exception_translator(raise_in_python);
  module.attr("__version__") = std::string(trapeze::version());
  for (const auto bind : {bind_geometry, bind_images, bind_surfaces, bind_paints, bind_text,
                          bind_canvas, bind_documents, bind_display, bind_control, bind_plots})
    bind(module);
}
