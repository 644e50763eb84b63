#include <trapeze/draw_operation.h>

#include <trapeze/error.h>

#include <fmt/core.h>

#include <array>
#include <utility>

namespace trapeze {
namespace {

void check_fraction(double value) {
  if (!(value >= 0 && value <= 1)) {
    throw Error(fmt::format("an operation's value must be from 0 to 1, not {}", value));
  }
}

}  // namespace

DrawOperation::DrawOperation(std::function<double(const Channel&)> combine)
    : combine_(std::move(combine)) {
  if (!combine_) throw Error("an operation's function is empty");
}

DrawOperation::DrawOperation(Operator op, std::function<double(const Channel&)> combine)
    : combine_(std::move(combine)), operator_(op) {}

DrawOperation DrawOperation::source() {
  return {Operator::src, [](const Channel& c) { return c.source; }};
}

DrawOperation DrawOperation::destination() {
  return {Operator::dst, [](const Channel& c) { return c.dest; }};
}

DrawOperation DrawOperation::zero() {
  return {Operator::clear, [](const Channel&) { return 0.0; }};
}

DrawOperation DrawOperation::add() {
  return {Operator::add, [](const Channel& c) { return c.source + c.dest; }};
}

DrawOperation DrawOperation::blend() {
  return {Operator::over,
          [](const Channel& c) { return c.source + c.dest * (1 - c.source_alpha); }};
}

// As alpha, that of `over` leaves room for the colours of both pixels.
DrawOperation DrawOperation::dont_care() {
  DrawOperation operation = blend();
  operation.cares_ = false;
  return operation;
}

DrawOperation DrawOperation::modulate() {
  return DrawOperation([](const Channel& c) { return c.source * c.dest; });
}

DrawOperation DrawOperation::glass() {
  return DrawOperation([](const Channel& c) {
    // The glass tints what is behind it, and does not thin it.
    const double tint = c.name == Channel::Name::alpha ? 1 : c.straight_source();
    return c.source + tint * c.dest * (1 - c.source_alpha);
  });
}

DrawOperation DrawOperation::mask() {
  return DrawOperation([](const Channel& c) {
    return c.source_alpha > 0.5 ? c.straight_source() * c.full : c.dest;
  });
}

DrawOperation DrawOperation::invert_source() {
  return DrawOperation([](const Channel& c) { return (1 - c.straight_source()) * c.full; });
}

DrawOperation DrawOperation::invert_destination() {
  return DrawOperation([](const Channel& c) { return (1 - c.straight_dest()) * c.full; });
}

DrawOperation DrawOperation::constant(double value) {
  check_fraction(value);
  if (value == 0) return zero();
  return DrawOperation([value](const Channel& c) { return value * c.full; });
}

DrawOperation DrawOperation::blend_constant_alpha(double share) {
  check_fraction(share);
  if (share == 0) return destination();
  if (share == 1) return source();
  return DrawOperation(
      [share](const Channel& c) { return c.source * share + c.dest * (1 - share); });
}

DrawOperation DrawOperation::blend_constant_color(Color color) {
  const Premultiplied pixel = premultiply(color);
  const std::array levels{pixel.red(), pixel.green(), pixel.blue(), pixel.alpha()};
  return DrawOperation([levels](const Channel& c) {
    return levels.at(static_cast<std::size_t>(c.name)) / 255.0 * c.source_alpha +
           c.dest * (1 - c.source_alpha);
  });
}

std::optional<Operator> as_operator(const DrawOperation& color, const DrawOperation& alpha) {
  if (!alpha.cares_) return color.operator_;
  if (!color.cares_ || color.operator_ == alpha.operator_) return alpha.operator_;
  return std::nullopt;
}

}  // namespace trapeze
