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
  session.canvas().set_transform(arguments.matrix());
}

void set_operator(Session& session, Arguments& arguments) {
  session.canvas().set_operator(arguments.row(operators(), &OperatorInfo::name).op);
}

void edges(Session& session, Arguments& arguments) {
  session.canvas().set_edges(
      arguments.choice<Edges>({{"smooth", Edges::smooth}, {"sharp", Edges::sharp}}));
}

void mode(Session& session, Arguments& arguments) {
  session.canvas().set_mode(
      arguments.choice<Mode>({{"precise", Mode::precise}, {"imprecise", Mode::imprecise}}));
}

void flatness(Session& session, Arguments& arguments) {
  session.canvas().set_flatness(arguments.number());
}

template <void (*kChange)(Pen&, Arguments&)>
void change_pen(Session& session, Arguments& arguments) {
  Pen pen = session.canvas().pen();
  kChange(pen, arguments);
  session.canvas().set_pen(std::move(pen));
}

void line_width(Pen& pen, Arguments& arguments) {
  pen.width = arguments.number();
}

void line_cap(Pen& pen, Arguments& arguments) {
  using enum Cap;
  pen.cap = arguments.choice<Cap>({{"butt", butt}, {"round", round}, {"square", square}});
}

void line_join(Pen& pen, Arguments& arguments) {
  using enum Join;
  pen.join = arguments.choice<Join>({{"miter", miter}, {"round", round}, {"bevel", bevel}});
}

void miter_limit(Pen& pen, Arguments& arguments) {
  pen.miter_limit = arguments.number();
}

void dash(Pen& pen, Arguments& arguments) {
  pen.dash_offset = arguments.empty() ? 0 : arguments.number();
  pen.dashes.clear();
  while (!arguments.empty()) pen.dashes.push_back(arguments.number());
}

constexpr auto kCommands = std::to_array<Command>({
    {"save", "", save},
    {"restore", "", restore},
    {"translate", "X Y", translate},
    {"scale", "X [Y]", scale},
    {"rotate", "DEGREES", rotate},
    {"transform", "A B C D E F", transform},
    {"set-transform", "A B C D E F", set_transform},
    {"operator", "NAME", set_operator},
    {"edges", "smooth|sharp", edges},
    {"mode", "precise|imprecise", mode},
    {"flatness", "PIXELS", flatness},
    {"line-width", "WIDTH", change_pen<line_width>},
    {"line-cap", "butt|round|square", change_pen<line_cap>},
    {"line-join", "miter|round|bevel", change_pen<line_join>},
    {"miter-limit", "WIDTHS", change_pen<miter_limit>},
    {"dash", "[OFFSET LENGTH...]", change_pen<dash>},
});

}  // namespace

std::span<const Command> state_commands() {
  return kCommands;
}

}  // namespace trapeze::script
