// SVG to read, and PDF and PostScript to write.

#include "arrays.h"
#include "bindings.h"

#include <trapeze/print.h>

namespace trapeze::python {
namespace {

using PyDocument = Resident<Document>;
using Folders = std::vector<std::filesystem::path>;

template <auto kEncode>
py::bytes encoded(const PyDocument& document) {
  return bytes_of(document.home()->wait_for([&] { return (*document.*kEncode)(); }));
}

template <auto kWrite>
void write_document(const PyDocument& document, const std::filesystem::path& path) {
  document.home()->wait_for([&] { (*document.*kWrite)(path); });
}

}  // namespace

void bind_documents(py::module_& module) {
  const auto fonts = "fonts"_a = py::none();
  const auto folders = "resource_folders"_a = py::tuple();
  const py::call_guard<WithoutGil> without_gil;
  py::class_<Svg>(module, "Svg", "A parsed SVG drawing.")
      .def_static(
          "parse",
          [](const std::string& text, const std::string& name, const std::optional<FontSet>& set,
             const Folders& linked, const std::string& language, const std::string& style_sheet,
             const std::string& element, double dpi, bool dithers) {
            return Svg::parse(
                text, name,
                {set.value_or(FontSet()), linked, language, style_sheet, element, dpi, dithers});
          },
          "text"_a, "name"_a = "SVG", py::kw_only(), fonts, folders, "language"_a = "en",
          "style_sheet"_a = "", "element"_a = "", "dpi"_a = 96.0, "dithers"_a = false, without_gil,
          "From a string or bytes, which messages call name.")
      .def_static(
          "read",
          [](const std::filesystem::path& path, const std::optional<FontSet>& set,
             const Folders& linked, const std::string& language, const std::string& style_sheet,
             const std::string& element, double dpi, bool dithers) {
            return Svg::read(path, {set.value_or(FontSet()), linked, language, style_sheet, element,
                                    dpi, dithers});
          },
          "path"_a, py::kw_only(), fonts, folders, "language"_a = "en", "style_sheet"_a = "",
          "element"_a = "", "dpi"_a = 96.0, "dithers"_a = false, without_gil,
          "From a file, which may link to others in its folder.")
      .def_property_readonly("width", &Svg::width, "In pixels.")
      .def_property_readonly("height", &Svg::height, "In pixels.")
      .def_property_readonly(
          "warnings",
          [](const Svg& self) {
            return std::vector(self.warnings().begin(), self.warnings().end());
          },
          "One for each kind of thing that is left out.")
      .def(
          "draw",
          [](const Svg& self, PyCanvas& canvas) {
            Turn turn(*canvas.home());
            turn.release_gil();
            self.draw(*canvas);
          },
          "canvas"_a, "Draws it at its own size, at the origin.");

  py::class_<PyDocument>(
      module, "Document",
      "Pages to draw on, and to write as PDF or PostScript. A unit is 1/96 inch.")
      .def(py::init([](double resolution, bool trapezoids) {
             Document document({resolution, trapezoids});
             const auto home = std::make_shared<Home>(Home::Kind::local, document.device());
             return PyDocument(home, std::move(document));
           }),
           py::kw_only(), "resolution"_a = 300, "trapezoids"_a = false)
      .def_property_readonly(
          "device", [](const PyDocument& self) { return PyDevice{self.home()}; },
          "That of its pages.")
      .def(
          "add_page",
          [](const PyDocument& self, double width, double height) {
            const Turn turn(*self.home());
            return PySurface(self.home(), self->add_page(width, height));
          },
          "width"_a, "height"_a, "Appends a blank page.")
      .def(
          "add_page",
          [](const PyDocument& self, const PySurface& surface, const std::optional<Rect>& shown,
             double zoom) {
            const Turn turn(*self.home());
            self->add_page(*surface, shown.value_or(rect_of(Box::of(surface->extent()))), zoom);
          },
          "surface"_a, "shown"_a = py::none(), "zoom"_a = 1,
          "Appends a surface of its device, or that part of one, enlarged by zoom.")
      .def("encode_pdf", encoded<&Document::encode_pdf>, "The bytes of a PDF file.")
      .def("encode_postscript", encoded<&Document::encode_postscript>,
           "The bytes of a PostScript file.")
      .def("write_pdf", write_document<&Document::write_pdf>, "path"_a,
           "Saves a PDF file, whole or not at all.")
      .def("write_postscript", write_document<&Document::write_postscript>, "path"_a,
           "Saves a PostScript file, whole or not at all.");
}

}  // namespace trapeze::python
