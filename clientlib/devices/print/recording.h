#pragma once

#include "figure.h"

#include <trapeze/composite.h>
#include <trapeze/image.h>

#include <memory>
#include <optional>
#include <vector>

namespace trapeze::print {

struct Command;

/// What a surface holds at one moment: the commands that drew it, or else just its pixels. Commands
/// never change and each points to the one before, so a copy is a snapshot and costs nothing.
struct Recording {
  Size size;
  Format format = Format::argb32;
  std::shared_ptr<const Image> pixels;
  std::shared_ptr<const Command> last;
  std::shared_ptr<const JpegFile> jpeg;  ///< If all that it holds was decoded from one.

  Box inked;              ///< All beyond it is transparent.
  bool is_drawn = false;  ///< Whether it is more than pixels that were written to it.
  int depth = 0;          ///< Of the recordings inside it.
  std::size_t work = 0;   ///< The commands that a replay runs, with theirs.

  static Recording of(Image image);

  /// The same for equal snapshots while one of them lives. Null if it is blank.
  const void* identity() const;
  bool has_color() const { return describe(format).bytes_per_pixel == 4; }
  /// From first to last.
  std::vector<const Command*> commands() const;
  /// Adds a command, as `over` where that has the same result, and drops those that it hides.
  void append(Command command);
};

/// An operand, with all that it borrows.
struct Paint {
  Operand operand;
  Recording surface;  ///< What a `SurfaceContent` names.
  std::shared_ptr<const void> lists;

  /// A surface with its top left pixel at `origin`.
  static Paint of(Recording surface, Offset origin);

  const Premultiplied* color() const { return std::get_if<Premultiplied>(&operand.content); }
  /// If it shows a drawing, rather than the pixels of one, across `within`: the map from that
  /// drawing to the target.
  std::optional<Transform> drawing_placement(const Box& within) const;
  /// The same if it repeats a drawing along both axes.
  std::optional<Transform> tile_placement() const;
};

/// A `ClipMask`, with its content.
struct Stencil {
  Recording surface;
  Offset origin;
};

/// A `Composite` that has passed every check, and owns what it reads.
struct Command {
  Operator op = Operator::over;
  Box area;
  Box affected;  ///< Inside the area, and around all that changes.
  Paint source;
  std::optional<Paint> mask;
  Figure figure;
  std::optional<Stencil> clip;
  Depth depth = Depth::eight;
  Stripes stripes = Stripes::none;  ///< Paper has none, but a surface's own pixels do.
  bool component_alpha = false;
  bool linear_light = false;
  bool mask_blends = false;
  /// It is all that a surface of alpha has, and gives that the luminance of its source: a drawing
  /// in grey of the same size.
  bool takes_luminance = false;
  mutable std::shared_ptr<const Command> previous;  ///< Only the last owner changes it, to free it.

  /// Whether it weighs and mixes colours as page descriptions do: by one alpha, as they are stored.
  bool mixes_plainly() const;
};

/// A recording on paper.
struct Page {
  Recording content;
  Point points;       ///< The paper's width and height.
  double pixel_side;  ///< In points.
  Point corner;       ///< The paper's top left, in the recording's pixels.
  std::vector<Hyperlink> links;

  /// From the recording's pixels to points, y up.
  Transform to_paper() const {
    return Transform{pixel_side, 0, 0, -pixel_side, 0, points.y} *
           Transform::translation(-corner.x, -corner.y);
  }
  /// The pixels of a raster at `resolution` for each of the recording's.
  double raster_scale(double resolution) const { return resolution * pixel_side / 72; }
};

bool is_opaque(const Image& image);

}  // namespace trapeze::print
