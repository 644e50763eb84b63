#pragma once

#include <trapeze/svg.h>

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

// What is left of a document once styles, units and references are resolved. It is plain data, and
// drawing it takes no knowledge of SVG.

namespace trapeze::svg {

/// From the unit square to `box`.
constexpr Transform onto(const Rect& box) {
  return {box.width, 0, 0, box.height, box.x, box.y};
}

struct Node;
struct Filters;

struct Gradient {
  struct Linear {
    Point start;
    Point end;
  };
  struct Radial {
    Circle start;
    Circle end;
  };

  std::variant<Linear, Radial> geometry;
  std::shared_ptr<const std::vector<Stop>> stops;  ///< Two or more, valid for a `Source`.
  Extend extend = Extend::pad;
  Transform transform;  ///< To the coordinates of the shape that it paints.
};

struct Bitmap {
  std::shared_ptr<const Image> pixels;
  Transform transform;  ///< To the coordinates of the shape that it paints.
  Quality quality = Quality::best;
  std::shared_ptr<const std::string> jpeg;  ///< The file, if it is one, for a PDF to keep.
};

/// A drawing that repeats in both directions.
struct Pattern {
  std::shared_ptr<const Node> content;
  Point size;           ///< Of the tile, whose corner is the origin.
  Transform transform;  ///< To the coordinates of the shape that it paints.
};

/// What lay behind the innermost node that `reads_backdrop`, in its coordinates.
struct Backdrop {};

struct Paint {
  std::variant<Color, Gradient, Bitmap, Pattern, Backdrop> source;
  double opacity = 1;
};

/// A path and the area that it stands for.
struct Outline {
  Path path;
  FillRule rule = FillRule::nonzero;
  Edges edges = Edges::smooth;
};

/// A shape with no paint draws nothing, but counts towards bounding boxes.
struct PaintedPath {
  Outline outline;
  std::optional<Paint> fill;
  std::optional<Paint> stroke;
  Pen pen;
  bool stroke_first = false;
  /// The fill of a text draws these, so that they stay text in print. Only a stroke needs their
  /// path.
  std::optional<Text> glyphs;
};

/// Nodes in the order of painting.
using Group = std::vector<Node>;

/// One node in many places. It counts towards no bounding box.
struct Copies {
  std::shared_ptr<const Node> node;
  std::vector<Transform> placements;
};

/// A picture that says how much of a node shows.
struct Mask {
  /// `coverage` is the union of the content's shapes, which is what a clip path means.
  enum class Channel : std::uint8_t { alpha, luminance, coverage };

  Channel channel = Channel::alpha;
  Group content;
};

/// Content, and what applies to it as a whole. All of it is in the node's own coordinates.
struct Node {
  std::variant<Group, PaintedPath, Copies> content;
  Transform transform;  ///< To the parent's coordinates.
  /// Stands in for the bounding box of the paths. That of text holds its glyphs' cells.
  std::optional<Rect> box;
  /// These come first. With them, `ink` is what they paint, and is set along with them.
  std::shared_ptr<const Filters> filters;
  bool reads_backdrop = false;  ///< Whether they do. It counts as a blend mode.
  std::vector<Outline> clips;
  std::vector<Mask> masks;
  double opacity = 1;
  Operator blend = Operator::over;
  /// Blend modes inside it do not see what lies behind it.
  bool isolated = false;
  /// Whether the content has a blend mode that no node further in isolates. `finish` sets it.
  bool content_blends = false;
  /// Holds all that the content paints, and is nothing if it paints nothing. `finish` sets it.
  std::optional<Rect> ink;
  std::string link;  ///< Where a click on it leads in a PDF; empty for nowhere.
};

struct Tree {
  /// What `drawing` draws.
  static const Tree& of(const Svg& drawing) { return *drawing.tree_; }

  Point size;  ///< In pixels.
  Node root;
  std::vector<std::string> warnings;
  bool dithers = false;
};

/// Completes a node whose children are finished: measures its ink, and folds its opacity into a
/// paint where that draws the same.
void finish(Node& node);

/// A group of that node, or of none.
Group group_of(std::optional<Node> node);
/// A finished node of `children` under `transform`.
Node group_node(Group children, const Transform& transform = {});

/// Whether it has area, within the range of numbers.
bool has_area(const Rect& rect);
/// Whether a canvas can draw it, also under `to_page` and any scale that the caller adds.
bool is_in_range(const Rect& rect, const Transform& to_page);
/// What lies in both. Empty at the origin if that has no area.
Rect overlap(const Rect& a, const Rect& b);
/// Holds all that a shape paints, and is nothing if it paints nothing.
std::optional<Rect> ink_of(const PaintedPath& shape);

/// Whether the content paints no point twice, so that fading its paint fades the whole.
bool paints_once(const Node& node);

/// SVG's bounding box: tight around the content's paths once `transform` maps them, without
/// strokes. Nothing if there are no paths.
std::optional<Rect> bounding_box(const Node& node, const Transform& transform = {});
/// The same, with half of each stroke's width on every side of its path.
std::optional<Rect> stroke_box(const Node& node);
/// Holds what a node paints in its parent, once `outer` maps that. It is tighter than the ink, and
/// takes longer to find.
Rect painted_box(const Node& node, const Transform& outer = {});

}  // namespace trapeze::svg
