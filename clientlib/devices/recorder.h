#pragma once

#include "files/jpeg_file.h"

#include <trapeze/operand.h>
#include <trapeze/tessellator.h>
#include <trapeze/text.h>

#include <variant>

namespace trapeze {

/// The inside of a path.
struct Filled {
  const Path* path;
  FillRule rule;
  Transform to_pixels;
};

/// Where a pen passes along a path.
struct Stroked {
  const Path* path;
  const Pen* pen;
  Tessellation how;
};

/// The glyphs of a text that take the source's colour.
struct PlacedText {
  Text text;
  Transform to_pixels;
};

/// What a request's trapezoids or glyphs were made from, before its `geometry_offset`.
using Original = std::variant<std::monostate, Filled, Stroked, PlacedText>;

/// A box of a surface's pixels that leads somewhere.
struct Hyperlink {
  Rect box;
  std::string url;
};

/// The part of a device for print that a canvas talks to. A request holds only what a screen needs,
/// so the curves and the characters go round it, through here.
class Recorder {
 public:
  virtual ~Recorder() = default;

  const Original& original() const { return original_; }

  /// Only the part inside `clip` counts.
  virtual void add_link(SurfaceId surface, Hyperlink link, const Box& clip) = 0;
  /// Says that a surface's pixels are those of a file.
  virtual void keep_jpeg(SurfaceId surface, JpegFile file) = 0;
  /// Gives a new surface in a8 the luminance of one of the same size.
  virtual void write_luminance(SurfaceId mask, SurfaceId colors) = 0;

 private:
  friend class OriginalScope;
  Original original_;
};

/// While it lives, the geometry of requests stands for an original.
class OriginalScope {
 public:
  /// Calls `describe` only if there is a recorder, so that other devices pay nothing for it.
  OriginalScope(Recorder* recorder, const auto& describe) : recorder_(recorder) {
    if (recorder_ != nullptr) [[unlikely]]
      recorder_->original_ = describe();
  }
  OriginalScope(const OriginalScope&) = delete;
  OriginalScope& operator=(const OriginalScope&) = delete;
  ~OriginalScope() {
    if (recorder_ != nullptr) [[unlikely]]
      recorder_->original_ = Original{};
  }

 private:
  Recorder* const recorder_;
};

}  // namespace trapeze
