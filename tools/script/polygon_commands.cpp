#include "command.h"

#include <trapeze/error.h>
#include <values/characters.h>

#include <fmt/core.h>

#include <array>
#include <numeric>

namespace trapeze::script {
namespace {

void check_groups(const Arguments& arguments, std::size_t size, std::string_view rule) {
  if (arguments.size() % size != 0) {
    throw Error(fmt::format("each {} numbers, and there are {}", rule, arguments.size()));
  }
}

std::vector<Trapezoid> take_trapezoids(Arguments& arguments) {
  check_groups(arguments, 10, "trapezoid takes ten");
  const auto fixed = [&] {
    const double value = arguments.number();
    if (Fixed::holds(value)) return Fixed::nearest(value);
    throw Error(fmt::format("{} is out of the range from -32768 to just under 32768", value));
  };
  const auto line = [&] { return Line{{fixed(), fixed()}, {fixed(), fixed()}}; };
  std::vector<Trapezoid> list;
  while (!arguments.empty()) list.push_back({fixed(), fixed(), line(), line()});
  return list;
}

std::vector<Point> take_corners(Arguments& arguments) {
  check_groups(arguments, 2, "corner takes two");
  std::vector<Point> corners;
  while (!arguments.empty()) corners.push_back(arguments.point());
  return corners;
}

void trapezoids(Session& session, Arguments& arguments) {
  session.canvas().fill(take_trapezoids(arguments));
}

template <Topology kTopology>
void triangles(Session& session, Arguments& arguments) {
  session.canvas().fill(take_corners(arguments), kTopology);
}

template <Topology kTopology>
void shade(Session& session, Arguments& arguments) {
  std::vector<Vertex> vertices;
  while (!arguments.empty()) vertices.push_back({arguments.point(), arguments.color()});
  session.canvas().shade(vertices, kTopology);
}

void mesh(Session& session, Arguments& arguments) {
  std::optional<Surface> texture;
  if (!arguments.empty() && in_lower_case(arguments.peek()) == "texture") {
    arguments.word();
    const std::string& name = arguments.word();
    texture = session.source(name).surface();
    if (!texture) throw Error(fmt::format("'{:.60}' is not a surface", name));
  }
  std::vector<MeshVertex> vertices;
  while (!arguments.empty() && in_lower_case(arguments.peek()) != "indices")
    vertices.push_back(
        {arguments.point(), arguments.color(), texture ? arguments.point() : Point{}});
  std::vector<std::uint32_t> indices(arguments.empty() ? vertices.size() : 0);
  std::iota(indices.begin(), indices.end(), 0);
  if (!arguments.empty()) arguments.word();
  while (!arguments.empty()) {
    const int index = arguments.integer();
    if (index < 0) throw Error(fmt::format("index {} is negative", index));
    indices.push_back(index);
  }
  texture ? session.canvas().draw_mesh(vertices, indices, *texture)
          : session.canvas().draw_mesh(vertices, indices);
}

void clip_boxes(Session& session, Arguments& arguments) {
  check_groups(arguments, 4, "box takes four");
  std::vector<Box> boxes;
  while (!arguments.empty()) {
    const Offset origin{arguments.integer(), arguments.integer()};
    const Size size{arguments.integer(), arguments.integer()};
    if (size.width < 0 || size.height < 0) throw Error("a box's size may not be negative");
    boxes.push_back(Box::of(size, origin));
  }
  session.canvas().clip(boxes);
}

void clip_trapezoids(Session& session, Arguments& arguments) {
  session.canvas().clip(take_trapezoids(arguments));
}

template <Topology kTopology>
void clip_triangles(Session& session, Arguments& arguments) {
  session.canvas().clip(take_corners(arguments), kTopology);
}

void keep_fill(Session& session, Arguments& arguments) {
  const std::string& name = arguments.word();
  const FillRule rule = arguments.trailing_rule();
  session.keep(name, Tessellator().fill(arguments.path(), rule, session.target().tessellation()));
}

void keep_stroke(Session& session, Arguments& arguments) {
  const std::string& name = arguments.word();
  session.keep(name, Tessellator().stroke(arguments.path(), session.canvas().pen(),
                                          session.target().tessellation()));
}

void keep_trapezoids(Session& session, Arguments& arguments) {
  const std::string& name = arguments.word();
  session.keep(name, take_trapezoids(arguments));
}

void shape(Session& session, Arguments& arguments) {
  const Shape& kept = session.shape(arguments.word());
  session.canvas().fill(kept, arguments.empty() ? Point{} : arguments.point());
}

constexpr auto kPolygonCommands = std::to_array<Command>({
    {"trapezoids", "[N...]", trapezoids},
    {"triangles", "[X Y...]", triangles<Topology::triangles>},
    {"strip", "[X Y...]", triangles<Topology::strip>},
    {"fan", "[X Y...]", triangles<Topology::fan>},
    {"shade-triangles", "[X Y COLOR...]", shade<Topology::triangles>},
    {"shade-strip", "[X Y COLOR...]", shade<Topology::strip>},
    {"shade-fan", "[X Y COLOR...]", shade<Topology::fan>},
    {"mesh", "[texture NAME] [X Y COLOR [U V]...] [indices INDEX...]", mesh},
    {"clip-boxes", "[X Y W H...]", clip_boxes},
    {"clip-trapezoids", "[N...]", clip_trapezoids},
    {"clip-triangles", "[X Y...]", clip_triangles<Topology::triangles>},
    {"clip-strip", "[X Y...]", clip_triangles<Topology::strip>},
    {"clip-fan", "[X Y...]", clip_triangles<Topology::fan>},
    {"keep-fill", "NAME PATH... [evenodd]", keep_fill, Pace::confirmed},
    {"keep-stroke", "NAME PATH...", keep_stroke, Pace::confirmed},
    {"keep-trapezoids", "NAME [N...]", keep_trapezoids, Pace::confirmed},
    {"shape", "NAME [X Y]", shape},
});

}  // namespace

std::span<const Command> polygon_commands() {
  return kPolygonCommands;
}

}  // namespace trapeze::script
