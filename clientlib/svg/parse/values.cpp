#include "values.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace trapeze::svg {
namespace {

// The quantity that comes next, if it is a number or of `kind`.
std::optional<Quantity> read_kind(Scanner& scanner, Quantity::Kind kind) {
  Scanner after = scanner;
  const auto quantity = read_quantity(after);
  if (!quantity || (quantity->kind != kind && quantity->kind != Quantity::Kind::number)) return {};
  scanner = after;
  return quantity;
}

std::optional<double> alignment(std::string_view name) {
  if (name == "Min") return 0;
  if (name == "Mid") return 0.5;
  if (name == "Max") return 1;
  return std::nullopt;
}

}  // namespace

double Measures::resolve(Length length, double whole) const {
  if (length.is_mixed()) {
    const double sum =
        resolve({length.value, length.unit}, whole) + length.pixels + length.ems * font_size;
    return length.is_size ? std::max(sum, 0.0) : sum;
  }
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

std::optional<double> read_number(Scanner& scanner) {
  const auto number = read_kind(scanner, Quantity::Kind::number);
  return number ? std::optional(number->amount.value) : std::nullopt;
}

std::optional<double> read_share(Scanner& scanner, double whole) {
  if (const auto number = read_number(scanner)) return number;
  const auto share = read_quantity(scanner);
  if (!share || !share->is_percentage()) return {};
  return share->amount.value / 100 * whole;
}

std::optional<Length> read_length(Scanner& scanner) {
  const auto length = read_kind(scanner, Quantity::Kind::length);
  return length ? std::optional(length->amount) : std::nullopt;
}

std::optional<Length> read_size(Scanner& scanner) {
  Scanner after = scanner;
  const auto length = read_kind(after, Quantity::Kind::length);
  if (!length || (length->amount.value < 0 && !length->is_calculated)) return {};
  scanner = after;
  // A calculation is clamped to the range that a written value must be in.
  Length size = length->amount;
  size.is_size = true;
  return size.value >= 0 || size.is_mixed() ? size : Length{};
}

std::optional<double> read_fraction(Scanner& scanner) {
  if (const auto number = read_number(scanner)) return std::clamp(*number, 0.0, 1.0);
  const auto share = read_quantity(scanner);
  if (!share || !share->is_percentage()) return {};
  return std::clamp(share->amount.value * 0.01, 0.0, 1.0);
}

std::optional<double> read_angle(Scanner& scanner) {
  const auto angle = read_kind(scanner, Quantity::Kind::angle);
  return angle ? std::optional(angle->amount.value) : std::nullopt;
}

std::optional<std::pair<Length, Length>> read_position(Scanner& scanner) {
  // With four values, each side is followed by the distance from it.
  Scanner ahead = scanner;
  bool has_distances = true;
  for (int axis = 0; axis < 2; ++axis) has_distances &= !ahead.word().empty() && read_length(ahead);

  std::array values{Length::percent(50), Length::percent(50)};
  bool swapped = false;
  for (std::size_t i = 0; i < values.size() && !scanner.at_end(); ++i) {
    const auto x = read_keyword<double>(scanner, {{"left", 0}, {"right", 100}});
    const auto side = x ? x : read_keyword<double>(scanner, {{"top", 0}, {"bottom", 100}});
    auto value = side && !has_distances            ? Length::percent(*side)
                 : take_keyword(scanner, "center") ? Length::percent(50)
                                                   : read_length(scanner);
    if (value && has_distances && side == 100.0) value = difference(Length::percent(100), *value);
    if (!value) return {};
    values[i] = *value;
    // A side names its own axis, wherever it stands.
    swapped |= i == 0 ? side && !x : x.has_value();
  }
  return swapped ? std::pair(values[1], values[0]) : std::pair(values[0], values[1]);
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
