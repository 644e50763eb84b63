#include "quantity.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

namespace trapeze::svg {
namespace {

using Result = std::optional<Quantity>;

// Brackets inside one another. It bounds the recursion.
constexpr int kDeepestBracket = 32;

struct NamedUnit {
  std::string_view name;
  double factor = 1;
  Length::Unit unit = Length::Unit::pixel;
  Quantity::Kind kind = Quantity::Kind::length;
};

constexpr auto kUnits = [] {
  using enum Length::Unit;
  using enum Quantity::Kind;
  constexpr double kInch = 96;
  return std::to_array<NamedUnit>({{"", 1, pixel, number},
                                   {"px"},
                                   {"%", 1, percent},
                                   {"em", 1, em},
                                   {"in", kInch},
                                   {"cm", kInch / 2.54},
                                   {"mm", kInch / 25.4},
                                   {"q", kInch / 101.6},
                                   {"pt", kInch / 72},
                                   {"pc", kInch / 6},
                                   {"ex", 0.5, em},
                                   {"ch", 0.5, em},
                                   {"rem", 1, rem},
                                   {"vw", 1, vw},
                                   {"vh", 1, vh},
                                   {"vmin", 1, vmin},
                                   {"vmax", 1, vmax},
                                   {"deg", 1, pixel, angle},
                                   {"grad", 0.9, pixel, angle},
                                   {"rad", 180 / std::numbers::pi, pixel, angle},
                                   {"turn", 360, pixel, angle}});
}();

Result with_unit(double value, std::string_view written) {
  for (const auto& [name, factor, unit, kind] : kUnits) {
    if (is_keyword(written, name)) return Quantity{kind, {value * factor, unit}};
  }
  return std::nullopt;
}

// Pixels and ems mix with any one other unit.
Result sum_of(Quantity a, Quantity b) {
  if (a.kind != b.kind) return {};
  if (a.amount.unit < b.amount.unit) std::swap(a, b);
  Length& all = a.amount;
  const Length& more = b.amount;
  if (more.unit == all.unit) {
    all.value += more.value;
  } else if (more.unit <= Length::Unit::em) {
    (more.unit == Length::Unit::em ? all.ems : all.pixels) += more.value;
  } else {
    return {};
  }
  all.pixels += more.pixels;
  all.ems += more.ems;
  return a;
}

Length scaled(Length length, double times, double over = 1) {
  for (double* term : {&length.value, &length.pixels, &length.ems}) *term = *term * times / over;
  return length;
}

// `operation` is `*` or `/`, and one side has no unit.
Result product_of(Quantity a, char operation, Quantity b) {
  if (operation == '*' && a.kind == Quantity::Kind::number) std::swap(a, b);
  const double by = b.amount.value;
  if (b.kind != Quantity::Kind::number || (operation == '/' && by == 0)) return {};
  a.amount = operation == '*' ? scaled(a.amount, by) : scaled(a.amount, 1, by);
  return a;
}

Result call(std::string_view name, const std::vector<Quantity>& arguments) {
  const Quantity& first = arguments.front();
  if (name.empty() || is_keyword(name, "calc")) return arguments.size() == 1 ? first : Result();

  // Which of two units is more depends on where the length is used.
  const auto compares = [&](const Quantity& it) {
    return it.kind == first.kind && it.amount.unit == first.amount.unit && !it.amount.is_mixed();
  };
  if (!std::ranges::all_of(arguments, compares)) return {};
  const auto value = [](const Quantity& it) { return it.amount.value; };
  if (is_keyword(name, "min")) return std::ranges::min(arguments, {}, value);
  if (is_keyword(name, "max")) return std::ranges::max(arguments, {}, value);
  if (!is_keyword(name, "clamp") || arguments.size() != 3) return {};
  return std::ranges::max(first, std::ranges::min(arguments[1], arguments[2], {}, value), {},
                          value);
}

Result read_sum(Scanner& scanner, int depth);

Result read_operand(Scanner& scanner, int depth) {
  if (const auto number = scanner.number()) return with_unit(*number, scanner.unit());
  const std::string_view name = scanner.word();
  if (depth > 0 && is_keyword(name, "pi")) return with_unit(std::numbers::pi, "");
  if (depth > 0 && is_keyword(name, "e")) return with_unit(std::numbers::e, "");
  if ((depth == 0 && name.empty()) || depth == kDeepestBracket || !scanner.take('(')) return {};

  std::vector<Quantity> arguments;
  do {
    const Result argument = read_sum(scanner, depth + 1);
    if (!argument) return {};
    arguments.push_back(*argument);
  } while (scanner.take(','));
  Result result = scanner.take(')') ? call(name, arguments) : std::nullopt;
  if (result) result->is_calculated = true;
  return result;
}

Result read_product(Scanner& scanner, int depth) {
  Result all = read_operand(scanner, depth);
  while (all && (scanner.peek() == '*' || scanner.peek() == '/')) {
    const char operation = scanner.peek();
    scanner.take(operation);
    const Result next = read_operand(scanner, depth);
    all = next ? product_of(*all, operation, *next) : std::nullopt;
  }
  return all;
}

Result read_sum(Scanner& scanner, int depth) {
  Result all = read_product(scanner, depth);
  while (all && (scanner.peek() == '+' || scanner.peek() == '-')) {
    const char sign = scanner.peek();
    scanner.take(sign);
    // With no space after it, the sign belongs to a second number.
    if (scanner.rest().find_first_of(kSpaces) != 0) return {};
    Result next = read_product(scanner, depth);
    if (next && sign == '-') next->amount = scaled(next->amount, -1);
    all = next ? sum_of(*all, *next) : std::nullopt;
  }
  return all;
}

}  // namespace

std::optional<Length> difference(Length a, Length b) {
  const Result result = sum_of({.amount = a}, {.amount = scaled(b, -1)});
  return result ? std::optional(result->amount) : std::nullopt;
}

std::optional<Quantity> read_quantity(Scanner& scanner) {
  Scanner after = scanner;
  const Result result = read_operand(after, 0);
  if (!result) return {};
  const Length& amount = result->amount;
  if (!std::isfinite(amount.value + amount.pixels + amount.ems)) return {};
  scanner = after;
  return result;
}

}  // namespace trapeze::svg
