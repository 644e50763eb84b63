#pragma once

#include <compositor/backend.h>

#include <optional>
#include <vector>

#include "gl/atlas.h"
#include "gl/batch.h"
#include "gl/input.h"
#include "gl/tiling.h"

namespace trapeze::compositor::gl {

/// Turns jobs into draws.
class Painter {
 public:
  explicit Painter(Driver& driver) : driver_(driver), batch_(driver) {}

  Batch& batch() { return batch_; }

  /// Adds a job to the batch. If it throws, `Unsupported` or an `Error`, the target stays as it is.
  void paint(const Job& job);
  void paint(const MeshJob& job);

 private:
  /// `work` is for all of `area`. It is asked for only if the job needs slices.
  Pace pace_for(const std::function<double()>& work, const Box& area,
                const Cancellation* cancellation, bool makes_way);
  void add_draws(const Job& job);
  void cut_geometry(const Job& job, const Box& area, Pass& pass, Head& head);
  void cut_glyphs(const GlyphList& glyphs, const Box& area, bool all_pixels);
  Input input_for(const Job& job, const Operand& operand, const std::optional<PlacedImage>& placed,
                  const Box& area);
  const Texture& light_texture();

  Driver& driver_;
  Batch batch_;
  Tiling tiling_;
  std::vector<Tiling::GlyphQuad> quads_;
  // Made on first use.
  std::optional<Atlas> atlas_;
  std::optional<Texture> light_;
};

}  // namespace trapeze::compositor::gl
