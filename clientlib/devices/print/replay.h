#pragma once

#include "recording.h"

#include <trapeze/surface.h>
#include <trapeze/tessellator.h>

#include <unordered_map>

namespace trapeze::print {

/// Draws recordings again in memory, in part and at any resolution. They must outlive it.
class Replayer {
 public:
  /// A box of what `commands` draw on a blank surface, with `scale` pixels for each of its own.
  Image rasterize(std::span<const Command* const> commands, Format format, const Box& box,
                  double scale);
  /// The same for a paint, in argb32.
  Image rasterize(const Paint& paint, const Box& box, double scale);

 private:
  /// The pixels that are being drawn.
  struct Raster {
    Size size;
    Transform from_recording;  ///< It only scales and moves.
    bool has_stripes = false;

    static Raster over(const Box& box, double scale);
    /// Boxes that abut in the recording do so here.
    Box pixels_of(const Box& box) const;
    Raster part(const Box& box) const;
  };

  /// An operand on the memory device, and the surface that it names.
  struct Bound {
    Operand operand;
    std::optional<Surface> surface;
  };

  Surface replay(std::span<const Command* const> commands, Format format, const Raster& raster);
  Surface replay(const Recording& recording, const Raster& raster);
  void draw(const Command& command, const Surface& target, const Raster& raster);
  Bound bind(const Paint& paint, const Box& affected, const Raster& raster, const Box& needed);
  Surface own_pixels(const Recording& recording);

  std::shared_ptr<Device> device_ = memory_device();
  Tessellator tessellator_;
  std::unordered_map<const void*, Surface> own_pixels_;
};

}  // namespace trapeze::print
