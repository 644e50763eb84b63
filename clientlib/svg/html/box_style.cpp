#include "box_style.h"

#include "svg/limits/text.h"
#include "svg/parse/css.h"

#include <fmt/core.h>

#include <algorithm>

namespace trapeze::svg::html {
namespace {

std::optional<Display> read_display(Scanner& scanner) {
  using enum Inside;
  return read_keyword<Display>(scanner, {{"inline", {span, true}},
                                         {"contents", {span, true}},
                                         {"inline-block", {flow, true}},
                                         {"inline-flex", {flex, true}},
                                         {"inline-table", {table, true}},
                                         {"block", {flow, false}},
                                         {"flow-root", {flow, false}},
                                         {"list-item", {flow, false, true}},
                                         {"flex", {flex, false}},
                                         {"table", {table, false}},
                                         {"table-header-group", {group, false}},
                                         {"table-row-group", {group, false}},
                                         {"table-footer-group", {group, false}},
                                         {"table-column-group", {group, false}},
                                         {"table-column", {column, false}},
                                         {"table-row", {row, false}},
                                         {"table-cell", {cell, false}}});
}

template <auto kRead>
std::optional<AutoLength> read_or_auto(Scanner& scanner) {
  if (take_keyword(scanner, "auto") || take_keyword(scanner, "none")) return AutoLength();
  if (const auto length = kRead(scanner)) return length;
  return {};
}

std::optional<bool> read_box_sizing(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"content-box", false}, {"border-box", true}});
}

std::optional<bool> read_flex_direction(Scanner& scanner) {
  const auto is_column = read_keyword<bool>(scanner, {{"row", false}, {"column", true}});
  take_keyword(scanner, "nowrap");
  return is_column;
}

std::optional<bool> read_table_layout(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"auto", false}, {"fixed", true}});
}

// Whether it clips.
std::optional<bool> read_scrolling(Scanner& scanner) {
  return !is_keyword(trimmed(std::exchange(scanner, Scanner("")).rest()), "visible");
}

std::optional<bool> read_border_collapse(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"separate", false}, {"collapse", true}});
}

std::optional<Align> read_align(Scanner& scanner) {
  using enum Align;
  take_keyword(scanner, "unsafe") || take_keyword(scanner, "safe");
  return read_keyword<Align>(scanner, {{"normal", stretch},
                                       {"stretch", stretch},
                                       {"start", start},
                                       {"flex-start", start},
                                       {"left", start},
                                       {"baseline", baseline},
                                       {"center", center},
                                       {"end", end},
                                       {"flex-end", end},
                                       {"right", end},
                                       {"space-between", between},
                                       {"space-around", around},
                                       {"space-evenly", evenly}});
}

// Of the two values in `place-items` and its kin, a flex box of one line heeds one.
template <bool kIsSecond>
std::optional<Align> read_place(Scanner& scanner) {
  const auto first = read_align(scanner);
  const auto second = read_align(scanner);
  return kIsSecond && second ? second : first;
}

std::optional<VerticalAlign> read_vertical_align(Scanner& scanner) {
  using enum VerticalAlign::Kind;
  if (const auto rise = read_length(scanner)) return VerticalAlign{baseline, *rise};
  return read_keyword<VerticalAlign>(scanner, {{"baseline", {baseline}},
                                               {"sub", {sub}},
                                               {"super", {super}},
                                               {"middle", {middle}},
                                               {"top", {top}},
                                               {"text-top", {top}},
                                               {"bottom", {bottom}},
                                               {"text-bottom", {bottom}}});
}

std::optional<double> read_growth(Scanner& scanner) {
  const auto growth = read_number(scanner);
  return growth >= 0.0 && growth < limits::kCoordinate ? growth : std::nullopt;
}

std::optional<Border::Line> read_line(Scanner& scanner) {
  using enum Border::Line;
  return read_keyword<Border::Line>(scanner, {{"none", none},
                                              {"hidden", none},
                                              {"solid", solid},
                                              {"inset", solid},
                                              {"outset", solid},
                                              {"dashed", dashed},
                                              {"dotted", dotted}});
}

std::optional<Length> read_line_width(Scanner& scanner) {
  const auto named =
      read_keyword<Length>(scanner, {{"thin", {1}}, {"medium", {3}}, {"thick", {5}}});
  return named ? named : read_size(scanner);
}

bool store(auto value, auto& member) {
  if (value) member = *value;
  return value.has_value();
}

std::optional<Border> read_border(Scanner& scanner) {
  Border border;
  while (!scanner.at_end()) {
    if (!store(read_line(scanner), border.line) && !store(read_line_width(scanner), border.width) &&
        !store(read_color_value(scanner), border.color)) {
      return {};
    }
  }
  return border;
}

/// For each side, which of a declaration's values it takes.
using Sides = std::array<std::optional<int>, 4>;

/// Sets a property from its text, and returns whether that was valid.
using Setter = bool (*)(BoxStyle& box, std::string_view text, const Sides& sides);

template <auto kMember, auto kRead>
bool set_one(BoxStyle& box, std::string_view text, const Sides& /*sides*/) {
  if (is_keyword(text, "initial") || is_keyword(text, "unset")) {
    box.*kMember = BoxStyle{}.*kMember;
    return true;
  }
  return store(read_all(text, kRead), box.*kMember);
}

/// From one to four values. `kPart` is the member of a side's border, if that is what they set.
template <auto kMember, auto kRead, auto kPart = nullptr>
bool set_sides(BoxStyle& box, std::string_view text, const Sides& sides) {
  const auto part = [](BoxStyle & of, std::size_t side) -> auto& {
    if constexpr (std::is_null_pointer_v<decltype(kPart)>)
      return (of.*kMember)[side];
    else
      return (of.*kMember)[side].*kPart;
  };
  BoxStyle initial;
  std::vector<std::remove_reference_t<decltype(part(box, 0))>> values;
  if (is_keyword(text, "initial") || is_keyword(text, "unset")) {
    values.push_back(part(initial, 0));
    text = "";
  }
  for (Scanner scanner(text); !scanner.at_end();) {
    if (values.size() == 4 || !store(kRead(scanner), values.emplace_back())) return false;
  }
  if (values.empty()) return false;
  // A side that is left out takes the value of the opposite one.
  while (values.size() < 4) values.push_back(values[values.size() == 3 ? 1 : 0]);
  for (const Side side : {top, right, bottom, left}) {
    if (const auto index = sides[side]) part(box, side) = values[*index];
  }
  return true;
}

bool set_width(BoxStyle& box, std::string_view text, const Sides& sides) {
  box.fits_content = is_keyword(text, "fit-content") || is_keyword(text, "max-content");
  return set_one<&BoxStyle::width, read_or_auto<read_size>>(box, box.fits_content ? "auto" : text,
                                                            sides);
}

bool set_gaps(BoxStyle& box, std::string_view text, const Sides& /*sides*/) {
  Scanner scanner(text == "normal" ? "0" : text);
  if (!store(read_size(scanner), box.row_gap)) return false;
  box.column_gap = read_size(scanner).value_or(box.row_gap);
  return scanner.at_end();
}

bool set_spacing(BoxStyle& box, std::string_view text, const Sides& sides) {
  const bool is_valid = set_gaps(box, text, sides);
  std::swap(box.row_gap, box.column_gap);
  return is_valid;
}

// The factor for shrinking is passed over.
bool set_flex_item(BoxStyle& box, std::string_view text, const Sides& /*sides*/) {
  Scanner scanner(is_keyword(text, "auto")      ? "1 auto"
                  : is_keyword(text, "initial") ? "none"
                                                : text);
  const std::optional<double> growth = read_growth(scanner);
  read_growth(scanner);
  box.grow = growth.value_or(0);
  box.basis = read_or_auto<read_size>(scanner).value_or(Length{});
  return scanner.at_end();
}

bool has_usual_value(BoxStyle& /*box*/, std::string_view text, const Sides& /*sides*/) {
  constexpr std::array kUsual{"none",    "auto",   "normal",   "initial", "unset",
                              "inherit", "static", "relative", "nowrap",  "clip",
                              "outside", "\"\"",   "''"};
  const auto length = read_all(text, read_length);
  return (length && length->value == 0) || std::ranges::any_of(kUsual, [&](const char* keyword) {
           return is_keyword(text, keyword);
         });
}

// `Style` has the colour.
bool is_plain_background(BoxStyle& box, std::string_view text, const Sides& sides) {
  return read_all(text, read_color_value) || has_usual_value(box, text, sides);
}

struct BoxProperty {
  std::string_view name;  ///< Without the name of a side.
  Setter set;
  /// Whether a value that is not supported would move the text, and not just change its look.
  bool is_vital = false;
};

constexpr auto kBoxProperties = std::to_array<BoxProperty>({
    {"align-items", set_one<&BoxStyle::align_items, read_align>},
    {"align-self", set_one<&BoxStyle::align_self, read_align>},
    {"background", is_plain_background},
    {"background-color", is_plain_background},
    {"border", set_sides<&BoxStyle::border, read_border>},
    {"border-collapse", set_one<&BoxStyle::joins_borders, read_border_collapse>},
    {"border-color", set_sides<&BoxStyle::border, read_color_value, &Border::color>},
    {"border-radius", set_one<&BoxStyle::radius, read_size>},
    {"border-spacing", set_spacing},
    {"border-style", set_sides<&BoxStyle::border, read_line, &Border::line>},
    {"border-width", set_sides<&BoxStyle::border, read_line_width, &Border::width>},
    {"box-sizing", set_one<&BoxStyle::sizes_border, read_box_sizing>},
    {"column-count", has_usual_value, true},
    {"column-gap", set_one<&BoxStyle::column_gap, read_size>},
    {"columns", has_usual_value, true},
    {"display", set_one<&BoxStyle::display, read_display>, true},
    {"flex", set_flex_item},
    {"flex-basis", set_one<&BoxStyle::basis, read_or_auto<read_size>>},
    {"flex-direction", set_one<&BoxStyle::is_column, read_flex_direction>, true},
    {"flex-flow", set_one<&BoxStyle::is_column, read_flex_direction>, true},
    {"flex-grow", set_one<&BoxStyle::grow, read_growth>},
    {"flex-wrap", has_usual_value, true},
    {"float", has_usual_value, true},
    {"gap", set_gaps},
    {"height", set_one<&BoxStyle::height, read_or_auto<read_size>>},
    {"justify-content", set_one<&BoxStyle::justify, read_align>},
    {"margin", set_sides<&BoxStyle::margin, read_or_auto<read_length>>},
    {"max-height", set_one<&BoxStyle::max_height, read_or_auto<read_size>>},
    {"max-width", set_one<&BoxStyle::max_width, read_or_auto<read_size>>},
    {"min-height", set_one<&BoxStyle::min_height, read_or_auto<read_size>>},
    {"min-width", set_one<&BoxStyle::min_width, read_or_auto<read_size>>},
    {"order", has_usual_value, true},
    {"overflow", set_one<&BoxStyle::clips, read_scrolling>},
    {"overflow-x", set_one<&BoxStyle::clips, read_scrolling>},
    {"overflow-y", set_one<&BoxStyle::clips, read_scrolling>},
    {"padding", set_sides<&BoxStyle::padding, read_size>},
    {"place-content", set_one<&BoxStyle::justify, read_place<true>>},
    {"place-items", set_one<&BoxStyle::align_items, read_place<false>>},
    {"place-self", set_one<&BoxStyle::align_self, read_place<false>>},
    {"position", has_usual_value, true},
    {"row-gap", set_one<&BoxStyle::row_gap, read_size>},
    {"table-layout", set_one<&BoxStyle::has_fixed_columns, read_table_layout>},
    {"vertical-align", set_one<&BoxStyle::vertical_align, read_vertical_align>},
    {"width", set_width},

    // These are not supported.
    {"-webkit-line-clamp", has_usual_value},
    {"aspect-ratio", has_usual_value},
    {"background-image", has_usual_value},
    {"border-bottom-left-radius", has_usual_value},
    {"border-bottom-right-radius", has_usual_value},
    {"border-top-left-radius", has_usual_value},
    {"border-top-right-radius", has_usual_value},
    {"bottom", has_usual_value},
    {"box-shadow", has_usual_value},
    {"content", has_usual_value},
    {"left", has_usual_value},
    {"list-style-image", has_usual_value},
    {"list-style-position", has_usual_value},
    {"outline", has_usual_value},
    {"right", has_usual_value},
    {"text-indent", has_usual_value},
    {"text-overflow", has_usual_value},
    {"top", has_usual_value},
});

/// The row for a name such as `border-left-width`, or null, and the sides that the name sets.
std::pair<const BoxProperty*, Sides> find_box_property(std::string name, bool is_right_to_left) {
  const auto find = [&] {
    const auto* row = std::ranges::find(kBoxProperties, name, &BoxProperty::name);
    return row != kBoxProperties.end() ? row : nullptr;
  };
  if (const BoxProperty* row = find()) return {row, {0, 1, 2, 3}};

  const Side start = is_right_to_left ? right : left;
  const Side end = is_right_to_left ? left : right;
  using Infix = std::tuple<std::string_view, Side, std::optional<Side>>;
  for (const auto& [infix, first, second] :
       std::initializer_list<Infix>{{"-top", top, {}},
                                    {"-right", right, {}},
                                    {"-bottom", bottom, {}},
                                    {"-left", left, {}},
                                    {"-block-start", top, {}},
                                    {"-block-end", bottom, {}},
                                    {"-block", top, bottom},
                                    {"-inline-start", start, {}},
                                    {"-inline-end", end, {}},
                                    {"-inline", start, end}}) {
    const std::size_t at = name.find(infix);
    if (at == name.npos) continue;
    name.erase(at, infix.size());
    Sides sides;
    sides[first] = 0;
    if (second) sides[*second] = 1;
    return {find(), sides};
  }
  return {};
}

}  // namespace

BoxStyle box_style_of(const Element& element, const Style& style, Document& document) {
  BoxStyle box;
  // Only the last value of each counts against it.
  std::vector<std::pair<const BoxProperty*, Declaration>> refused;
  for (const auto& [property, written] : element.declarations) {
    const auto found = find_box_property(lowered(property), style.right_to_left);
    const BoxProperty* row = found.first;
    if (row == nullptr) continue;
    std::erase_if(refused, [&](const auto& earlier) { return earlier.first == row; });
    // As in a browser, a variable that is missing leaves the property unset.
    const auto value = substitute(written, style.variables.get(), element, document);
    if (!row->set(box, value.value_or("unset"), found.second))
      refused.emplace_back(row, Declaration{property, written});
  }
  for (const auto& [row, declaration] : refused) {
    if (!row->is_vital)
      document.warn_invalid(element, declaration);
    else if (declaration.value == "unknown")
      box.unsupported = fmt::format("<{:.60}>", element.name);
    else
      box.unsupported = fmt::format("{}: {:.60}", row->name, declaration.value);
  }
  const auto span = [&](const char* name) {
    const double count = Scanner(element.attribute(name).value_or("")).number().value_or(1);
    if (count >= 1 && count <= limits::kTableSpan) return static_cast<int>(count);
    box.unsupported = fmt::format("{} {}", name, count);
    return 1;
  };
  if (box.display.inside == Inside::column) box.column_span = span("span");
  if (box.display.inside == Inside::cell) {
    box.column_span = span("colspan");
    box.row_span = span("rowspan");
  }
  if (style.vertical) box.unsupported = "vertical writing";
  return box;
}

}  // namespace trapeze::svg::html
