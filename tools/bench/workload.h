// What the renderers are asked to draw. Everything is composited by `over`, on a white surface.
#pragma once

#include <svg/tree/tree.h>
#include <trapeze/text.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace trapeze::bench {

inline constexpr Size kFullHd{1920, 1080};

using Paint = std::variant<Color, svg::Gradient>;

/// A path, filled or else stroked.
struct Figure {
  Path path;
  Paint paint;
  Transform transform;
  FillRule rule = FillRule::nonzero;
  std::optional<Pen> pen;
  /// What the path is, for a renderer that has a better call for that.
  std::variant<std::monostate, Box, Circle> primitive;
};

/// Triangles that abut, in one operation. Every three corners make one. All but pixman, which has
/// no paths, fill them as one path.
struct Mesh {
  std::vector<Point> corners;
  Color color;
};

/// The workload's image, placed by a transform and filtered bilinearly.
struct Sprite {
  Transform transform;
  double opacity = 1;
  bool blurred = false;  ///< By the mean of 3 × 3 pixels.

  bool only_moves() const { return transform.xx == 1 && transform.yy == 1; }
  Offset origin() const { return {static_cast<int>(transform.x0), static_cast<int>(transform.y0)}; }
};

/// A run of glyphs that is already shaped.
struct Label {
  Text text;
  Point origin;
  Color color;
};

/// Replaces the clip for the operations that follow, or without a path removes it.
struct Clip {
  std::optional<Path> path;
};

using Operation = std::variant<Figure, Mesh, Sprite, Label, Clip>;

/// One row of the table.
struct Workload {
  std::string group;
  std::string name;
  int size = 0;  ///< Of one operation, in pixels.
  Size surface{1024, 1024};
  std::vector<Operation> operations;
  std::size_t count = 0;      ///< What the time is divided by: operations, or whole drawings.
  Image image;                ///< In xrgb32 if it is opaque, so that each renderer knows.
  bool is_presented = false;  ///< Whether a display server shows the result in a window.
  bool is_seamless = false;   ///< Whether Trapeze's surface is.
};

/// A workload that is yet to be made, since together they would take much memory.
struct Recipe {
  std::string title;  ///< `group/name/size`
  std::function<Workload()> make;
};

/// The seeded workloads. `quick` has fewer operations in each.
std::vector<Recipe> synthetic_workloads(bool quick);

/// 10,000 solid fills with `over`: circles of 64 pixels.
Recipe many_fills();

/// The paths of an SVG file, or of an even sample of those in a folder, at 1024 and at 4096 pixels.
std::vector<Recipe> scene_workloads(const std::filesystem::path& source, bool quick);

/// The same as one workload, with each drawing fitted to a screen of `kFullHd`.
Workload scene_on_screen(const std::filesystem::path& source);

/// A frame of a user interface, at `kFullHd`.
Recipe interface_frame();

/// Calls `sink.move(point)`, `line(end)`, `cubic(control1, control2, end)` and `close()` along a
/// path.
template <typename Sink>
void replay(const Path& path, Sink sink) {
  const Point* point = path.points().data();
  const double* weight = path.weights().data();
  for (const Path::Verb verb : path.verbs()) {
    if (verb == Path::Verb::close) {
      sink.close();
    } else if (verb == Path::Verb::move) {
      sink.move(*point++);
    } else if (verb == Path::Verb::line) {
      sink.line(*point++);
    } else if (verb == Path::Verb::cubic) {
      sink.cubic(point[0], point[1], point[2]);
      point += 3;
    } else {
      const double w = verb == Path::Verb::arc ? *weight++ : 1;
      const double reach = 4 * w / (3 * (1 + w));
      sink.cubic(point[-1] + (point[0] - point[-1]) * reach,
                 point[1] + (point[0] - point[1]) * reach, point[1]);
      point += 2;
    }
  }
}

/// The triangles of a mesh as one path.
Path path_of(const Mesh& mesh);

}  // namespace trapeze::bench
