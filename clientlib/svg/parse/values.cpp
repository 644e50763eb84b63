#include "values.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <span>

namespace trapeze::svg {
namespace {

// A number times the factor of its unit.
std::optional<double> read_quantity(
    Scanner& scanner, std::initializer_list<std::pair<std::string_view, double>> units) {
  Scanner after = scanner;
  const auto value = after.number();
  const std::string_view written = after.unit();
  for (const auto& [unit, factor] : units) {
    if (!value || !is_keyword(written, unit) || !std::isfinite(*value * factor)) continue;
    scanner = after;
    return *value * factor;
  }
  return std::nullopt;
}

std::optional<double> read_pixels(Scanner& scanner) {
  constexpr double kInch = 96;
  return read_quantity(scanner, {{"", 1},
                                 {"px", 1},
                                 {"in", kInch},
                                 {"cm", kInch / 2.54},
                                 {"mm", kInch / 25.4},
                                 {"q", kInch / 101.6},
                                 {"pt", kInch / 72},
                                 {"pc", kInch / 6}});
}

std::optional<Transform> make_transform(std::string_view name, std::span<const double> v) {
  const auto is = [&](std::string_view function, std::size_t count) {
    return v.size() == count && is_keyword(name, function);
  };
  if (is("matrix", 6)) return Transform{v[0], v[1], v[2], v[3], v[4], v[5]};
  if (is("translate", 2)) return Transform::translation(v[0], v[1]);
  if (is("translate", 1) || is("translateX", 1)) return Transform::translation(v[0], 0);
  if (is("translateY", 1)) return Transform::translation(0, v[0]);
  if (is("scale", 1) || is("scale", 2)) return Transform::scaling(v.front(), v.back());
  if (is("scaleX", 1)) return Transform::scaling(v[0], 1);
  if (is("scaleY", 1)) return Transform::scaling(1, v[0]);
  if (is("skew", 1) || is("skew", 2)) return Transform::skew(v[0], v.size() == 2 ? v[1] : 0);
  if (is("skewX", 1)) return Transform::skew(v[0], 0);
  if (is("skewY", 1)) return Transform::skew(0, v[0]);
  if (is("rotate", 1)) return Transform::rotation(v[0]);
  if (is("rotate", 3)) {
    return Transform::translation(v[1], v[2]) * Transform::rotation(v[0]) *
           Transform::translation(-v[1], -v[2]);
  }
  return std::nullopt;
}

std::optional<Transform> read_one_transform(Scanner& scanner) {
  const std::string_view name = scanner.word();
  if (!scanner.take('(')) return {};
  std::array<double, 6> values{};
  std::size_t count = 0;
  while (!scanner.take(')')) {
    if (count > 0) scanner.take(',');
    auto value = read_pixels(scanner);
    if (!value) value = read_angle(scanner);
    if (!value || count == values.size()) return {};
    values[count++] = *value;
  }
  return make_transform(name, std::span(values).first(count));
}

std::optional<double> alignment(std::string_view name) {
  if (name == "Min") return 0;
  if (name == "Mid") return 0.5;
  if (name == "Max") return 1;
  return std::nullopt;
}

}  // namespace

double Measures::resolve(Length length, double whole) const {
  switch (length.unit) {
    using enum Length::Unit;
    case pixel:
      return length.value;
    case em:
      return length.value * font_size;
    case rem:
      return length.value * root_font_size;
    case percent:
      return length.value * whole / 100;
    case vw:
      return length.value * page.x / 100;
    case vh:
      return length.value * page.y / 100;
    case vmin:
      return length.value * std::min(page.x, page.y) / 100;
    case vmax:
      return length.value * std::max(page.x, page.y) / 100;
  }
  return 0;
}

double Measures::diagonal(Length length) const {
  return resolve(length, std::sqrt(dot(viewport, viewport) / 2));
}

Transform Fit::map(const Rect& view_box, const Rect& viewport) const {
  Point zoom{viewport.width / view_box.width, viewport.height / view_box.height};
  if (scale == Scale::meet) zoom.x = zoom.y = std::min(zoom.x, zoom.y);
  if (scale == Scale::slice) zoom.x = zoom.y = std::max(zoom.x, zoom.y);
  const Point spare{viewport.width - view_box.width * zoom.x,
                    viewport.height - view_box.height * zoom.y};
  return Transform::translation(viewport.x + spare.x * alignment.x,
                                viewport.y + spare.y * alignment.y) *
         Transform::scaling(zoom.x, zoom.y) * Transform::translation(-view_box.x, -view_box.y);
}

bool take_keyword(Scanner& scanner, std::string_view keyword) {
  return read_keyword<bool>(scanner, {{keyword, true}}).has_value();
}

std::optional<Length> read_length(Scanner& scanner) {
  if (const auto pixels = read_pixels(scanner)) return Length{*pixels};
  using enum Length::Unit;
  for (const auto& [name, unit] : std::initializer_list<std::pair<std::string_view, Length::Unit>>{
           {"%", percent}, {"rem", rem}, {"vw", vw}, {"vh", vh}, {"vmin", vmin}, {"vmax", vmax}}) {
    if (const auto value = read_quantity(scanner, {{name, 1}})) return Length{*value, unit};
  }
  if (const auto ems = read_quantity(scanner, {{"em", 1}, {"ex", 0.5}, {"ch", 0.5}})) {
    return Length{*ems, em};
  }
  return std::nullopt;
}

std::optional<Length> read_size(Scanner& scanner) {
  const auto length = read_length(scanner);
  return length && length->value >= 0 ? length : std::nullopt;
}

std::optional<double> read_fraction(Scanner& scanner) {
  const auto value = read_quantity(scanner, {{"", 1}, {"%", 0.01}});
  if (!value) return {};
  return std::clamp(*value, 0.0, 1.0);
}

std::optional<double> read_angle(Scanner& scanner) {
  return read_quantity(
      scanner,
      {{"", 1}, {"deg", 1}, {"grad", 0.9}, {"rad", 180 / std::numbers::pi}, {"turn", 360}});
}

std::optional<Transform> read_transform(Scanner& scanner) {
  Transform all;
  if (take_keyword(scanner, "none")) return all;
  while (!scanner.at_end()) {
    const auto one = read_one_transform(scanner);
    if (!one) return {};
    all = all * *one;
    scanner.take(',');
  }
  return all;
}

std::optional<Rect> read_view_box(Scanner& scanner) {
  Rect box;
  for (double* member : {&box.x, &box.y, &box.width, &box.height}) {
    const auto value = scanner.number();
    if (!value) return {};
    *member = *value;
    scanner.take(',');
  }
  if (box.width < 0 || box.height < 0) return {};
  return box;
}

std::optional<Fit> read_fit(Scanner& scanner) {
  take_keyword(scanner, "defer");
  const std::string_view align = scanner.word();
  const auto scale =
      read_keyword<Fit::Scale>(scanner, {{"meet", Fit::Scale::meet}, {"slice", Fit::Scale::slice}});
  if (align == "none") return Fit{Fit::Scale::stretch};
  if (align.size() != 8 || align[0] != 'x' || align[4] != 'Y') return {};
  const auto x = alignment(align.substr(1, 3));
  const auto y = alignment(align.substr(5, 3));
  if (!x || !y) return {};
  return Fit{scale.value_or(Fit::Scale::meet), {*x, *y}};
}

std::optional<Units> read_units(Scanner& scanner) {
  return read_keyword<Units>(
      scanner, {{"userSpaceOnUse", Units::user_space}, {"objectBoundingBox", Units::bounding_box}});
}

std::optional<Operator> read_blend_mode(Scanner& scanner) {
  const std::string name = lowered(scanner.word());
  if (name == "normal") return Operator::over;
  for (const OperatorInfo& row : operators()) {
    if (row.blends && name == row.name.substr(row.name.starts_with("hsl-") ? 4 : 0)) return row.op;
  }
  return {};
}

std::optional<std::string_view> read_url(Scanner& scanner) {
  Scanner after = scanner;
  if (!take_keyword(after, "url") || !after.take('(')) return {};
  const char end = after.take('"') ? '"' : after.take('\'') ? '\'' : ')';
  const std::string_view rest = after.rest();
  const std::size_t length = rest.find(end);
  if (length == std::string_view::npos) return {};
  after = Scanner(rest.substr(length + 1));
  if (end != ')' && !after.take(')')) return {};
  scanner = after;
  return trimmed(rest.substr(0, length));
}

}  // namespace trapeze::svg
