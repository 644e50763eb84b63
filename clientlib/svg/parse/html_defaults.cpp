#include "html_defaults.h"

#include "css.h"
#include "matcher.h"
#include "values.h"

#include <algorithm>
#include <array>

namespace trapeze::svg {
namespace {

struct Look {
  std::string_view names;
  std::string_view css;
};

// An element takes every row that names it.
constexpr auto kLooks = std::to_array<Look>({
    {"span a b strong i em cite dfn var u ins s strike del code kbd samp tt small big sub sup mark "
     "font label abbr time nobr bdi br wbr",
     "display:inline"},
    {"html body div p h1 h2 h3 h4 h5 h6 ul ol dl dt dd pre blockquote center hr section article "
     "header footer main nav aside figure figcaption address",
     "display:block"},
    {"head title meta link style script template", "display:none"},
    {"body", "margin:8px"},
    {"p ul ol dl pre blockquote figure", "margin:1em 0"},
    {"blockquote figure", "margin-left:40px;margin-right:40px"},
    {"dd", "margin-left:40px"},
    {"h1", "font-size:2em;margin:.67em 0"},
    {"h2", "font-size:1.5em;margin:.83em 0"},
    {"h3", "font-size:1.17em;margin:1em 0"},
    {"h4", "margin:1.33em 0"},
    {"h5", "font-size:.83em;margin:1.67em 0"},
    {"h6", "font-size:.67em;margin:2.33em 0"},
    {"h1 h2 h3 h4 h5 h6 th", "font-weight:bold"},
    {"b strong", "font-weight:bolder"},
    {"i em cite dfn var address", "font-style:italic"},
    {"u ins", "text-decoration:underline"},
    {"s strike del", "text-decoration:line-through"},
    {"code kbd samp tt pre", "font-family:monospace"},
    {"pre", "white-space:pre"},
    {"nobr", "white-space:nowrap"},
    {"small sub sup", "font-size:smaller"},
    {"big", "font-size:larger"},
    {"sub", "vertical-align:sub"},
    {"sup", "vertical-align:super"},
    {"mark", "background:yellow;color:black"},
    {"center th", "text-align:center"},
    {"hr", "margin:.5em auto;border:1px solid #eee;border-top-color:#9a9a9a"},
    {"ul ol", "padding-left:40px;list-style:disc"},
    {"ol", "list-style:decimal"},
    {"li", "display:list-item"},
    {"table", "display:table;border-spacing:2px;box-sizing:border-box"},
    {"thead tbody tfoot", "display:table-row-group"},
    {"colgroup", "display:table-column-group"},
    {"col", "display:table-column"},
    {"tr", "display:table-row"},
    {"td th", "display:table-cell;padding:1px;vertical-align:middle"},
});

bool is_among(std::string_view name, std::string_view list) {
  while (!list.empty()) {
    if (take_word(list) == name) return true;
  }
  return false;
}

const Element* nearest(const Element& element, std::string_view names) {
  const Element* outer = element.parent;
  while (outer->is_foreign && !is_among(outer->name, names)) outer = outer->parent;
  return outer->is_foreign ? outer : nullptr;
}

// `size` counts from 1 to 7, or with a sign from 3.
std::string_view font_size_of(std::string_view size) {
  constexpr auto kSizes = std::to_array<std::string_view>(
      {"x-small", "small", "medium", "large", "x-large", "xx-large", "xxx-large"});
  const bool is_relative = size.starts_with('+') || size.starts_with('-');
  const double step = Scanner(size).number().value_or(3) + (is_relative ? 3 : 0);
  return kSizes[static_cast<int>(std::clamp(step, 1.0, 7.0)) - 1];
}

std::string_view list_style_of(std::string_view type) {
  constexpr std::string_view kTypes = "1aAiI";
  constexpr std::array kStyles{"decimal", "lower-alpha", "upper-alpha", "lower-roman",
                               "upper-roman"};
  const std::size_t index = type.size() == 1 ? kTypes.find(type) : kTypes.npos;
  return index != kTypes.npos ? kStyles[index] : type;
}

void add_attributes(const Element& element, std::vector<Declaration>& all) {
  const auto map = [&](std::string_view names, std::string_view attribute,
                       std::string_view property) {
    const auto value = element.attribute(attribute);
    if (value && (names.empty() || is_among(element.name, names)))
      all.push_back({property, trimmed(*value)});
  };
  map("", "dir", "direction");
  map("", "lang", "lang");
  map("", "xml:lang", "lang");
  map("font", "color", "color");
  map("font", "face", "font-family");
  map("div p h1 h2 h3 h4 h5 h6 tr td th", "align", "text-align");
  map("table thead tbody tfoot col tr td th", "bgcolor", "background");
  map("table col td th hr", "width", "width");
  map("table tr td th", "height", "height");
  map("td th", "valign", "vertical-align");
  map("table", "cellspacing", "border-spacing");
  map("table", "border", "border-width");
  if (const auto size = element.attribute("size"); size && element.name == "font")
    all.push_back({"font-size", font_size_of(trimmed(*size))});
  if (const auto type = element.attribute("type"); type && is_among(element.name, "ul ol li"))
    all.push_back({"list-style-type", list_style_of(trimmed(*type))});
}

}  // namespace

std::vector<Declaration> html_defaults(const Element& element, Document& document) {
  constexpr std::size_t kSteps = 128;
  document.charge_style(element, 0, kSteps);
  std::vector<Declaration> all{{"display", "unknown"}, {"transform-origin", "center"}};
  const auto add = [&](std::string_view css) {
    for (const Declaration& declaration : parse_block(css).normal) all.push_back(declaration);
  };
  for (const auto& [names, css] : kLooks) {
    if (is_among(element.name, names)) add(css);
  }
  if (element.name == "a" && element.attribute("href")) add("color:#00e;text-decoration:underline");
  if (const Element* list = is_among(element.name, "ul ol") ? nearest(element, "ul ol") : nullptr) {
    add("margin:0");
    if (element.name == "ul")
      add(nearest(*list, "ul ol") != nullptr ? "list-style:square" : "list-style:circle");
  }
  if (element.name == "hr" && element.attribute("size") == "1") add("border-bottom-width:0");
  if (element.name == "table" && element.attribute("border")) add("border-style:solid");
  if (element.name == "table" && element.attribute("align") == "center") add("margin:0 auto");
  if (const Element* table =
          is_among(element.name, "td th") ? nearest(element, "table") : nullptr) {
    if (table->attribute("border").value_or("0") != "0") add("border:1px solid");
    if (const auto padding = table->attribute("cellpadding")) all.push_back({"padding", *padding});
  }
  add_attributes(element, all);
  if (element.attribute("hidden")) add("display:none");
  return all;
}

}  // namespace trapeze::svg
