#include "command.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <array>

namespace trapeze::script {
namespace {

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
  pen.cap = arguments.choice<Cap>(
      {{"butt", butt}, {"round", round}, {"square", square}, {"triangle", triangle}});
}

void line_join(Pen& pen, Arguments& arguments) {
  using enum Join;
  pen.join = arguments.choice<Join>(
      {{"miter", miter}, {"miter-clip", miter_clip}, {"round", round}, {"bevel", bevel}});
}

void miter_limit(Pen& pen, Arguments& arguments) {
  pen.miter_limit = arguments.number();
}

void dash(Pen& pen, Arguments& arguments) {
  pen.dash_offset = arguments.empty() ? 0 : arguments.number();
  pen.dashes.clear();
  while (!arguments.empty()) pen.dashes.push_back(arguments.number());
}

void stipple(Pen& pen, Arguments& arguments) {
  const std::string& digits = arguments.word();
  if (digits.find_first_not_of("01") != digits.npos) {
    throw Error(fmt::format("'{:.60}' is not a row of 1s and 0s", digits));
  }
  std::vector<bool> bits;
  for (const char digit : digits) bits.push_back(digit == '1');
  pen.set_stipple(bits, arguments.empty() ? 1 : arguments.number());
}

void brush(Pen& pen, Arguments& arguments) {
  pen.brush.reset();
  if (arguments.empty()) return;
  const FillRule rule = arguments.trailing_rule();
  pen.brush = {arguments.path(), rule};
}

constexpr auto kPenCommands = std::to_array<Command>({
    {"line-width", "WIDTH", change_pen<line_width>},
    {"line-cap", "butt|round|square|triangle", change_pen<line_cap>},
    {"line-join", "miter|miter-clip|round|bevel", change_pen<line_join>},
    {"miter-limit", "WIDTHS", change_pen<miter_limit>},
    {"dash", "[OFFSET LENGTH...]", change_pen<dash>},
    {"stipple", "BITS [LENGTH]", change_pen<stipple>},
    {"brush", "[PATH... [evenodd]]", change_pen<brush>},
});

}  // namespace

std::span<const Command> pen_commands() {
  return kPenCommands;
}

}  // namespace trapeze::script
