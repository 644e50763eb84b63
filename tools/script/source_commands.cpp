#include "command.h"

#include <trapeze/error.h>

#include <array>

namespace trapeze::script {
namespace {

std::vector<Stop> take_stops(Arguments& arguments) {
  std::vector<Stop> stops;
  while (!arguments.empty()) stops.push_back({arguments.number(), arguments.color()});
  return stops;
}

Extend take_extend(Arguments& arguments) {
  using enum Extend;
  return arguments.choice<Extend>(
      {{"none", none}, {"pad", pad}, {"repeat", repeat}, {"reflect", reflect}});
}

// Adjusting a colour would do nothing, and is a sign of lines in the wrong order.
const Source& adjustable_source(const Session& session) {
  const Source& source = session.target().source();
  if (std::holds_alternative<Premultiplied>(source.operand().content)) {
    throw Error("the source is a plain colour; set an image or a gradient first");
  }
  return source;
}

void color(Session& session, Arguments& arguments) {
  session.target().set_source(arguments.color());
}

void source(Session& session, Arguments& arguments) {
  session.target().set_source(placed_source(session, arguments));
}

void linear_gradient(Session& session, Arguments& arguments) {
  const Point start = arguments.point();
  const Point end = arguments.point();
  session.target().set_source(Source::linear(start, end, take_stops(arguments)));
}

void radial_gradient(Session& session, Arguments& arguments) {
  const Circle start{arguments.point(), arguments.number()};
  const Circle end{arguments.point(), arguments.number()};
  session.target().set_source(Source::radial(start, end, take_stops(arguments)));
}

void sweep_gradient(Session& session, Arguments& arguments) {
  const Point center = arguments.point();
  const double start = arguments.number();
  const double sweep = arguments.number();
  session.target().set_source(Source::sweep(center, take_stops(arguments), start, sweep));
}

void extend(Session& session, Arguments& arguments) {
  const Extend x = take_extend(arguments);
  const Extend y = arguments.empty() ? x : take_extend(arguments);
  session.target().adjust_source(adjustable_source(session).extended(x, y));
}

void quality(Session& session, Arguments& arguments) {
  using enum Quality;
  const auto filter = arguments.choice<Quality>(
      {{"fast", fast}, {"good", good}, {"best", best}, {"mipmap", mipmap}});
  session.target().adjust_source(adjustable_source(session).with_quality(filter));
}

void source_transform(Session& session, Arguments& arguments) {
  session.target().adjust_source(adjustable_source(session).transformed(arguments.matrix()));
}

void source_projection(Session& session, Arguments& arguments) {
  const Projection map{arguments.matrix(), arguments.number(), arguments.number(),
                       arguments.number()};
  session.target().adjust_source(adjustable_source(session).transformed(map));
}

void source_corners(Session& session, Arguments& arguments) {
  const Rect from{arguments.number(), arguments.number(), arguments.number(), arguments.number()};
  const std::array to{arguments.point(), arguments.point(), arguments.point(), arguments.point()};
  const auto map = Projection::onto(from, to[0], to[1], to[2], to[3]);
  if (!map) throw Error("the rectangle and the four corners must each enclose a convex area");
  session.target().adjust_source(adjustable_source(session).transformed(*map));
}

void kernel(Session& session, Arguments& arguments) {
  const Size size{arguments.integer(), arguments.integer()};
  auto option = arguments.trailing("divisor", 2);
  const double divisor = option ? option->number() : 1;
  if (divisor == 0) throw Error("the divisor may not be zero");
  std::vector<double> weights;
  while (!arguments.empty()) weights.push_back(arguments.number() / divisor);
  session.target().adjust_source(adjustable_source(session).convolved(size, std::move(weights)));
}

void blur(Session& session, Arguments& arguments) {
  const double x = arguments.number();
  const double y = arguments.empty() ? x : arguments.number();
  session.target().adjust_source(adjustable_source(session).blurred(x, y));
}

void name_source(Session& session, Arguments& arguments) {
  session.define(arguments.word(), session.target().source());
}

constexpr auto kSourceCommands = std::to_array<Command>({
    {"color", "COLOR...", color},
    {"source", "NAME [X Y]", source},
    {"linear-gradient", "X1 Y1 X2 Y2 OFFSET COLOR...", linear_gradient},
    {"radial-gradient", "X1 Y1 R1 X2 Y2 R2 OFFSET COLOR...", radial_gradient},
    {"sweep-gradient", "X Y START SWEEP OFFSET COLOR...", sweep_gradient},
    {"extend", "EXTEND [EXTEND_Y]", extend},
    {"quality", "fast|good|best|mipmap", quality},
    {"source-transform", "A B C D E F", source_transform},
    {"source-projection", "A B C D E F WX WY W", source_projection},
    {"source-corners", "X Y W H X1 Y1 X2 Y2 X3 Y3 X4 Y4", source_corners},
    {"kernel", "W H WEIGHT... [divisor D]", kernel},
    {"blur", "SIGMA [SIGMA_Y]", blur},
    {"name-source", "NAME", name_source},
});

}  // namespace

Source placed_source(const Session& session, Arguments& arguments) {
  const Source& named = session.source(arguments.word());
  const Point origin = arguments.empty() ? Point{} : arguments.point();
  return named.transformed(Transform::translation(origin.x, origin.y));
}

std::span<const Command> source_commands() {
  return kSourceCommands;
}

}  // namespace trapeze::script
