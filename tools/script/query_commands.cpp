#include "command.h"

#include <trapeze/path_measure.h>

#include <fmt/core.h>

#include <array>

namespace trapeze::script {
namespace {

void in_fill(Session& session, Arguments& arguments) {
  const Tessellation how = session.target().tessellation();
  const Point point = how.transform(arguments.point());
  const FillRule rule = arguments.trailing_rule();
  session.host().print(Tessellator().hits(point, arguments.path(), rule, how) ? "in" : "out");
}

void in_stroke(Session& session, Arguments& arguments) {
  const Tessellation how = session.target().tessellation();
  const Point point = how.transform(arguments.point());
  const Pen& pen = session.canvas().pen();
  session.host().print(Tessellator().hits(point, arguments.path(), pen, how) ? "in" : "out");
}

void stroke_bounds(Session& session, Arguments& arguments) {
  const auto [x, y, width, height] = Tessellator().bounds(arguments.path(), session.canvas().pen(),
                                                          session.target().tessellation());
  session.host().print(fmt::format("{} {} {} {}", x, y, width, height));
}

void stroke_outline(Session& session, Arguments& arguments) {
  const Path outline = Tessellator().outline(arguments.path(), session.canvas().pen(),
                                             session.target().tessellation());
  std::string data;
  const Point* next = outline.points().data();
  for (const Path::Verb verb : outline.verbs()) {
    if (verb == Path::Verb::close) {
      data += 'Z';
    } else {
      const Point corner = *next++;
      data += fmt::format("{}{},{} ", verb == Path::Verb::move ? "M" : "", corner.x, corner.y);
    }
  }
  session.host().print(data);
}

void path_length(Session& session, Arguments& arguments) {
  session.host().print(fmt::format("{:g}", PathMeasure(arguments.path()).length()));
}

void path_point(Session& session, Arguments& arguments) {
  const double distance = arguments.number();
  const auto [point, tangent] = PathMeasure(arguments.path()).at(distance);
  session.host().print(
      fmt::format("point {:g} {:g} tangent {:g} {:g}", point.x, point.y, tangent.x, tangent.y));
}

void acceleration(Session& session, Arguments& /*arguments*/) {
  const Acceleration found = session.host().device->acceleration();
  if (found.driver.empty()) return session.host().print(found.backend);
  session.host().print(fmt::format("{} {} {} {} {}", found.backend,
                                   found.hardware ? "hardware" : "software", found.largest_side,
                                   found.imprecise_differs ? "differs" : "same", found.driver));
}

constexpr auto kQueryCommands = std::to_array<Command>({
    {"acceleration", "", acceleration},
    {"in-fill", "X Y PATH... [evenodd]", in_fill},
    {"in-stroke", "X Y PATH...", in_stroke},
    {"path-length", "PATH...", path_length},
    {"path-point", "DISTANCE PATH...", path_point},
    {"stroke-bounds", "PATH...", stroke_bounds},
    {"stroke-outline", "PATH...", stroke_outline},
});

}  // namespace

std::span<const Command> query_commands() {
  return kQueryCommands;
}

}  // namespace trapeze::script
