#include "command.h"

#include <trapeze/control_points.h>
#include <trapeze/region.h>

#include <fmt/core.h>

#include <array>
#include <functional>
#include <utility>

namespace trapeze::script {
namespace {

double flatness(const Session& session) {
  return session.has_target() ? session.target().tessellation().flatness : Region::kFlatness;
}

void region_rect(Session& session, Arguments& arguments) {
  const std::string& name = arguments.word();
  const Rect rect{arguments.number(), arguments.number(), arguments.number(), arguments.number()};
  session.define(name, Region(rect));
}

void region_ellipse(Session& session, Arguments& arguments) {
  const std::string& name = arguments.word();
  const Point center = arguments.point();
  session.define(name, Region::ellipse(center, arguments.point(), flatness(session)));
}

void region_fill(Session& session, Arguments& arguments) {
  const std::string& name = arguments.word();
  const FillRule rule = arguments.trailing_rule();
  session.define(name, Region(arguments.path(), rule, flatness(session)));
}

void region_stroke(Session& session, Arguments& arguments) {
  const std::string& name = arguments.word();
  session.define(name, Region::stroke(arguments.path(), session.canvas().pen(), flatness(session)));
}

template <typename Operation>
void combine(Session& session, Arguments& arguments) {
  const std::string& name = arguments.word();
  Region result = session.region(arguments.word());
  while (!arguments.empty()) result = Operation()(result, session.region(arguments.word()));
  session.define(name, result);
}

void region_transform(Session& session, Arguments& arguments) {
  const std::string& name = arguments.word();
  const Region& region = session.region(arguments.word());
  session.define(name, region.transformed(arguments.matrix()));
}

void fill_region(Session& session, Arguments& arguments) {
  session.canvas().fill(session.region(arguments.word()));
}

void clip_region(Session& session, Arguments& arguments) {
  session.canvas().clip(session.region(arguments.word()));
}

void in_region(Session& session, Arguments& arguments) {
  const Point point = arguments.point();
  session.host().print(session.region(arguments.word()).contains(point) ? "in" : "out");
}

void region_bounds(Session& session, Arguments& arguments) {
  const auto [x, y, width, height] = session.region(arguments.word()).bounds();
  session.host().print(fmt::format("{} {} {} {}", x, y, width, height));
}

void region_spans(Session& session, Arguments& arguments) {
  const Region& region = session.region(arguments.word());
  std::string line;
  for (const auto [left, right] : region.spans(arguments.number()))
    line += fmt::format("{}{} {}", line.empty() ? "" : " ", left, right);
  session.host().print(line);
}

void region_kind(Session& session, Arguments& arguments) {
  const Region& region = session.region(arguments.word());
  if (region.empty()) return session.host().print("empty");
  if (region.is_rectangular()) return session.host().print("rectangular");
  session.host().print(region.is_convex() ? "convex" : "concave");
}

void control_point(Session& session, Arguments& arguments) {
  using Setter = void (*)(ControlPoint&, Arguments&);
  ControlPoint point{{arguments.point()}};
  while (!arguments.empty()) {
    arguments.choice<Setter>({
        {"depth", [](ControlPoint& to, Arguments& from) { to.at.depth = from.number(); }},
        {"w", [](ControlPoint& to, Arguments& from) { to.at.w = from.number(); }},
        {"color", [](ControlPoint& to, Arguments& from) { to.color = from.color(); }},
        {"specular", [](ControlPoint& to, Arguments& from) { to.specular = from.color(); }},
        {"texture", [](ControlPoint& to, Arguments& from) { to.texture = from.point(); }},
        {"light-map", [](ControlPoint& to, Arguments& from) { to.light_map = from.point(); }},
    })(point, arguments);
  }
  session.target().interpolation().points.push_back(point);
}

void material(Session& session, Arguments& arguments) {
  Material chosen;
  while (!arguments.empty()) {
    auto* const slot = arguments.choice<std::optional<Source>*>(
        {{"texture", &chosen.texture}, {"light-map", &chosen.light_map}});
    *slot = session.source(arguments.word());
  }
  session.target().interpolation().material = chosen;
}

void depth_buffer(Session& session, Arguments& arguments) {
  std::optional<DepthBuffer>& depths = session.target().interpolation().depths;
  depths.reset();
  if (arguments.choice<bool>({{"on", true}, {"off", false}}))
    depths.emplace(session.canvas().target().size());
}

void interpolate_over(Session& session, const Cover& cover) {
  Interpolation& given = session.target().interpolation();
  shade(session.canvas(), std::exchange(given.points, {}), cover, given.material,
        given.depths ? &*given.depths : nullptr);
}

template <Topology kTopology>
void interpolate(Session& session, Arguments& /*arguments*/) {
  interpolate_over(session, kTopology);
}

void interpolate_region(Session& session, Arguments& arguments) {
  interpolate_over(session, session.region(arguments.word()));
}

constexpr auto kRegionCommands = std::to_array<Command>({
    {"region-rect", "NAME X Y W H", region_rect},
    {"region-ellipse", "NAME X Y RX RY", region_ellipse},
    {"region-fill", "NAME PATH... [evenodd]", region_fill},
    {"region-stroke", "NAME PATH...", region_stroke},
    {"region-union", "NAME REGION REGION...", combine<std::bit_or<>>},
    {"region-intersection", "NAME REGION REGION...", combine<std::bit_and<>>},
    {"region-difference", "NAME REGION REGION...", combine<std::minus<>>},
    {"region-xor", "NAME REGION REGION...", combine<std::bit_xor<>>},
    {"region-transform", "NAME REGION A B C D E F", region_transform},
    {"fill-region", "REGION", fill_region},
    {"clip-region", "REGION", clip_region},
    {"in-region", "X Y REGION", in_region},
    {"region-bounds", "REGION", region_bounds},
    {"region-spans", "REGION Y", region_spans},
    {"region-kind", "REGION", region_kind},
    {"control-point", "X Y [KEY VALUE...]", control_point},
    {"material", "[texture NAME] [light-map NAME]", material},
    {"depth-buffer", "on|off", depth_buffer},
    {"interpolate-triangles", "", interpolate<Topology::triangles>},
    {"interpolate-strip", "", interpolate<Topology::strip>},
    {"interpolate-fan", "", interpolate<Topology::fan>},
    {"interpolate-region", "REGION", interpolate_region},
});

}  // namespace

std::span<const Command> region_commands() {
  return kRegionCommands;
}

}  // namespace trapeze::script
