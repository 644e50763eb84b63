#include "command.h"

#include <array>

namespace trapeze::script {
namespace {

void save(Session& session, Arguments& /*arguments*/) {
  session.target().save();
}

void restore(Session& session, Arguments& /*arguments*/) {
  session.target().restore();
}

void translate(Session& session, Arguments& arguments) {
  const Point by = arguments.point();
  session.canvas().translate(by.x, by.y);
}

void scale(Session& session, Arguments& arguments) {
  const double x = arguments.number();
  session.canvas().scale(x, arguments.empty() ? x : arguments.number());
}

void rotate(Session& session, Arguments& arguments) {
  session.canvas().rotate(arguments.number());
}

void transform(Session& session, Arguments& arguments) {
  session.canvas().concat(arguments.matrix());
}

void set_transform(Session& session, Arguments& arguments) {
  const double scale = session.canvas().target().scale();
  session.canvas().set_transform(Transform::scaling(scale, scale) * arguments.matrix());
}

void set_operator(Session& session, Arguments& arguments) {
  session.canvas().set_operator(arguments.row(operators(), &OperatorInfo::name).op);
}

void edges(Session& session, Arguments& arguments) {
  session.target().set_edges(
      arguments.choice<Edges>({{"smooth", Edges::smooth}, {"sharp", Edges::sharp}}));
}

void depth(Session& session, Arguments& arguments) {
  using enum Depth;
  session.target().set_depth(
      arguments.choice<Depth>({{"1", one}, {"4", four}, {"8", eight}, {"16", sixteen}}));
}

void stripes(Session& session, Arguments& arguments) {
  using enum Stripes;
  session.canvas().set_stripes(arguments.choice<Stripes>({{"none", none},
                                                          {"rgb", rgb},
                                                          {"bgr", bgr},
                                                          {"vertical-rgb", vertical_rgb},
                                                          {"vertical-bgr", vertical_bgr}}));
}

void linear_light(Session& session, Arguments& arguments) {
  session.canvas().set_linear_light(arguments.choice<bool>({{"on", true}, {"off", false}}));
}

void mode(Session& session, Arguments& arguments) {
  session.canvas().set_mode(
      arguments.choice<Mode>({{"precise", Mode::precise}, {"imprecise", Mode::imprecise}}));
}

void flatness(Session& session, Arguments& arguments) {
  session.target().set_flatness(arguments.number());
}

constexpr auto kStateCommands = std::to_array<Command>({
    {"save", "", save},
    {"restore", "", restore},
    {"translate", "X Y", translate},
    {"scale", "X [Y]", scale},
    {"rotate", "DEGREES", rotate},
    {"transform", "A B C D E F", transform},
    {"set-transform", "A B C D E F", set_transform},
    {"operator", "NAME", set_operator},
    {"edges", "smooth|sharp", edges},
    {"depth", "1|4|8|16", depth},
    {"stripes", "none|rgb|bgr|vertical-rgb|vertical-bgr", stripes},
    {"linear-light", "on|off", linear_light},
    {"mode", "precise|imprecise", mode},
    {"flatness", "PIXELS", flatness},
});

}  // namespace

std::span<const Command> state_commands() {
  return kStateCommands;
}

}  // namespace trapeze::script
