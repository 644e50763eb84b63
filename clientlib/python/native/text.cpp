// Fonts, text and paragraphs.

#include "bindings.h"

#include <fmt/core.h>

#include <algorithm>

namespace trapeze::python {
namespace {

TextOptions text_options(py::handle options) {
  return {field<Direction>(options, "direction"),
          field<std::string>(options, "language"),
          field<std::vector<std::string>>(options, "features"),
          field<Transform>(options, "glyph_transform"),
          field<double>(options, "letter_spacing"),
          field<double>(options, "word_spacing"),
          field<Writing>(options, "writing")};
}

Paragraph lay_out(const std::vector<py::object>& list, const py::kwargs& keywords) {
  std::vector<ParagraphSpan> spans;
  for (const py::object& span : list) {
    if (!py::isinstance(span, value_type("ParagraphSpan")))
      throw_wrong_type("each span", "a ParagraphSpan", span);
    spans.push_back({field<std::string>(span, "text"), span.attr("font").cast<Font>(),
                     field<std::optional<Color>>(span, "color"),
                     text_options(span.attr("options"))});
  }
  const py::object options = options_of("ParagraphOptions", keywords);
  const ParagraphOptions wanted{
      field<double>(options, "width"),          field<TextAlign>(options, "align"),
      field<double>(options, "line_spacing"),   field<double>(options, "tab_width"),
      field<std::size_t>(options, "max_lines"), field<std::string>(options, "ellipsis"),
      field<bool>(options, "cuts_words")};
  const WithoutGil released;
  return Paragraph(spans, wanted);
}

// Python counts characters where the library counts bytes.

bool starts_character(char byte) {
  return (byte & 0xC0) != 0x80;
}

std::size_t index_at(const Paragraph& paragraph, std::size_t offset) {
  return std::ranges::count_if(std::string_view(paragraph.utf8()).substr(0, offset),
                               starts_character);
}

std::size_t offset_of(const Paragraph& paragraph, std::size_t index) {
  const std::string& text = paragraph.utf8();
  for (std::size_t offset = 0, left = index; offset <= text.size(); ++offset) {
    if (starts_character(text[offset]) && left-- == 0) return offset;
  }
  throw Error(fmt::format("index {} is past the end of the text", index));
}

void bind_font(py::module_& module) {
  py::class_<FontSet>(module, "FontSet", "The fonts to choose from.")
      .def(py::init([](std::vector<std::filesystem::path> folders, bool system,
                       std::map<std::string, std::string> aliases) {
             return FontSet({std::move(folders), system, std::move(aliases)});
           }),
           "folders"_a = py::tuple(), py::kw_only(), "system"_a = true, "aliases"_a = py::dict(),
           "Those in the folders, and the system's too unless told otherwise.")
      .def(
          "with_face",
          [](const FontSet& self, std::string family, const std::string& file, Slant slant,
             std::optional<std::pair<int, int>> weights) {
            return self.with({{std::move(family), Typeface::decode(std::as_bytes(std::span(file))),
                               slant, weights}});
          },
          "family"_a, "file"_a, py::kw_only(), "slant"_a = Slant::upright, "weights"_a = py::none(),
          "A set that also has the bytes of a TrueType, OpenType, WOFF or WOFF2 file, as that "
          "family.");
  py::class_<Font>(module, "Font",
                   "A typeface at a size, and those that stand in for what it lacks.")
      .def(py::init([](const std::string& families, double size, int weight, Slant slant,
                       int stretch, const std::optional<FontSet>& set) {
             const WithoutGil released;
             return Font(families, size, {weight, slant, stretch}, set.value_or(FontSet()));
           }),
           "families"_a, "size"_a, py::kw_only(), "weight"_a = 400, "slant"_a = Slant::upright,
           "stretch"_a = 100, "set"_a = py::none(), "From a list such as 'Noto Sans, serif'.")
      .def_property_readonly("size", &Font::size, "The em, in the user's coordinates.")
      .def_property_readonly(
          "family", [](const Font& font) { return font.typeface().family(); },
          "That of the first choice.")
      .def_property_readonly(
          "metrics",
          [](const Font& font) {
            return value_type("FontMetrics")(
                *TupleCaster<FontMetrics, double>::write(font.metrics()));
          },
          "What its designer measured.")
      .def("with_size", &Font::with_size, "size"_a, "The same typefaces at another size.")
      .def(
          "fitted",
          [](const Font& self, std::map<std::string, double> axes, bool thickens, bool slants) {
            return self.fitted({thickens, slants, std::move(axes)});
          },
          "axes"_a = py::dict(), py::kw_only(), "thickens"_a = true, "slants"_a = true,
          "As a browser draws it: with its axes set, or else thickened or slanted, to fit its "
          "style.");
}

void bind_paragraph(py::module_& module) {
  py::class_<Paragraph>(module, "Paragraph",
                        "Text that is wrapped into lines. Indices count the string's characters.")
      .def(py::init([](const py::str& text, const Font& font, const py::kwargs& options) {
             return lay_out({value_type("ParagraphSpan")(text, font)}, options);
           }),
           "text"_a, "font"_a, "Keywords are those of ParagraphOptions.")
      .def(py::init(&lay_out), "spans"_a, "From several ParagraphSpans.")
      .def_property_readonly("text", &Paragraph::utf8, "That of all its spans.")
      .def_property_readonly("width", &Paragraph::width, "Of the longest line.")
      .def_property_readonly("height", &Paragraph::height, "Of all lines.")
      .def_property_readonly("is_truncated", &Paragraph::is_truncated,
                             "Whether max_lines left text out.")
      .def_property_readonly(
          "lines",
          [](const Paragraph& self) {
            py::list lines;
            for (const auto& [range, box, baseline, right_to_left] : self.lines())
              lines.append(value_type("Line")(index_at(self, range.begin),
                                              index_at(self, range.end), box, baseline,
                                              right_to_left));
            return lines;
          },
          "From the top down.")
      .def(
          "caret",
          [](const Paragraph& self, std::size_t index) {
            return self.caret({offset_of(self, index)});
          },
          "index"_a, "A rectangle of no width, as high as the line.")
      .def(
          "position_at",
          [](const Paragraph& self, Point point) {
            return index_at(self, self.position_at(point).offset);
          },
          "point"_a, "The index whose caret is nearest.")
      .def(
          "selection",
          [](const Paragraph& self, std::size_t begin, std::size_t end) {
            return self.selection({offset_of(self, begin), offset_of(self, end)});
          },
          "begin"_a, "end"_a, "Rectangles around those characters.");
}

}  // namespace

void bind_text(py::module_& module) {
  bind_font(module);
  py::class_<Text>(module, "Text",
                   "Glyphs in their places, to measure and to draw any number of times.")
      .def(py::init([](std::string text, const Font& font, const py::kwargs& options) {
             return Text(std::move(text), font,
                         options.empty() ? TextOptions()
                                         : text_options(options_of("TextOptions", options)));
           }),
           "text"_a, "font"_a, "Keywords are those of TextOptions.")
      .def_property_readonly("text", &Text::utf8, "The string that it shows.")
      .def_property_readonly("advance", &Text::advance, "The length of its longest line.")
      .def("bounds", &Text::bounds, "The smallest rectangle around its ink.")
      .def("path", &Text::path, "origin"_a = Point{}, "Its outlines.");
  bind_paragraph(module);
}

}  // namespace trapeze::python
