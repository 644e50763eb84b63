#include "transforms.h"

#include "css.h"

#include <array>
#include <span>

namespace trapeze::svg {
namespace {

std::optional<Transform> make_transform(std::string_view name, std::span<const double> v) {
  const auto is = [&](std::string_view function, std::size_t count) {
    return v.size() == count && name == function;
  };
  if (is("matrix", 6)) return Transform{v[0], v[1], v[2], v[3], v[4], v[5]};
  if (is("translate", 2) || is("translate3d", 3)) return Transform::translation(v[0], v[1]);
  if (is("translate", 1) || is("translatex", 1)) return Transform::translation(v[0], 0);
  if (is("translatey", 1)) return Transform::translation(0, v[0]);
  if (is("translatez", 1) || is("scalez", 1)) return Transform{};
  if (is("scale", 1)) return Transform::scaling(v[0], v[0]);
  if (is("scale", 2) || is("scale3d", 3)) return Transform::scaling(v[0], v[1]);
  if (is("scalex", 1)) return Transform::scaling(v[0], 1);
  if (is("scaley", 1)) return Transform::scaling(1, v[0]);
  if (is("skew", 1) || is("skew", 2)) return Transform::skew(v[0], v.size() == 2 ? v[1] : 0);
  if (is("skewx", 1)) return Transform::skew(v[0], 0);
  if (is("skewy", 1)) return Transform::skew(0, v[0]);
  if (is("rotate", 1) || is("rotatez", 1)) return Transform::rotation(v[0]);
  if (is("rotate3d", 4) && v[0] == 0 && v[1] == 0 && v[2] > 0) return Transform::rotation(v[3]);
  if (is("rotate", 3)) {
    return Transform::translation(v[1], v[2]) * Transform::rotation(v[0]) *
           Transform::translation(-v[1], -v[2]);
  }
  return std::nullopt;
}

/// Adds the relative parts of a translation along one axis, and returns its part in pixels.
std::optional<double> add_shift(TransformList& list, Length shift, bool is_vertical) {
  const Point axis = list.fixed.map_vector(is_vertical ? Point{0, 1} : Point{1, 0});
  const auto add = [&](Point& rate, double amount) { rate = rate + axis * amount; };
  if (shift.ems != 0) add(list.per_em, shift.ems);
  if (shift.unit == Length::Unit::em)
    add(list.per_em, shift.value);
  else if (shift.unit == Length::Unit::percent)
    add(is_vertical ? list.per_height : list.per_width, shift.value / 100);
  else
    return {};
  return shift.pixels;
}

bool add_function(TransformList& list, Scanner& scanner) {
  std::string name = lowered(scanner.word());
  if (std::string_view rest = scanner.rest(); take(rest, "3d")) {
    name += "3d";
    scanner = Scanner(rest);
  }
  if (!scanner.take('(')) return false;
  std::array<double, 6> values{};
  std::size_t count = 0;
  for (; !scanner.take(')'); ++count) {
    if (count > 0) scanner.take(',');
    const auto written = read_quantity(scanner);
    if (!written || count == values.size()) return false;
    const Length amount = written->amount;
    std::optional<double> value;
    if (amount.unit == Length::Unit::pixel)
      value = amount.value;
    else if (name.starts_with("scale") && written->is_percentage())
      value = amount.value / 100;
    else if (name.starts_with("translate") && name != "translatez" && count < 2)
      value = add_shift(list, amount, count == 1 || name == "translatey");
    if (!value) return false;
    values[count] = *value;
  }
  const auto function = make_transform(name, std::span(values).first(count));
  if (function) list.fixed = list.fixed * *function;
  return function.has_value();
}

}  // namespace

Transform TransformList::resolve(const Measures& measures) const {
  if (is_fixed()) return fixed;
  const Point shift = per_width * measures.viewport.x + per_height * measures.viewport.y +
                      per_em * measures.font_size;
  return Transform::translation(shift.x, shift.y) * fixed;
}

std::optional<TransformList> read_transform_list(Scanner& scanner) {
  TransformList list;
  if (take_keyword(scanner, "none")) return list;
  while (!scanner.at_end()) {
    if (!add_function(list, scanner)) return {};
    scanner.take(',');
  }
  return list;
}

std::optional<TransformList> read_transform(Scanner& scanner) {
  const auto list = read_transform_list(scanner);
  return list && list->is_fixed() ? list : std::nullopt;
}

}  // namespace trapeze::svg
