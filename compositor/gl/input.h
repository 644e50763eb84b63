#pragma once

#include <compositor/backend.h>

#include <compositor/placement.h>
#include "gl/batch.h"

namespace trapeze::compositor::gl {

/// An image as a shader reads it.
struct View {
  const Texture* texture = nullptr;
  bool deep = false;
  Placement placement;
};

/// An operand, as one of the samplers takes it.
struct Input {
  Sampler sampler = Sampler::color;
  bool perspective = false;
  const Texture* texture = nullptr;
  OperandHead head;
  std::vector<Texel> details;

  /// Makes this the source of a draw.
  void serve_as_source(Pass& pass, Record& record) const;
};

/// For `area` of the target. `view` is the operand's image, once filtered, if it has one.
Input describe_input(const Operand& operand, const View& view, const Box& area, Mode mode);

/// Draws `area` of an input on a temporary, and returns that as an aligned one.
Input write_out(const Input& input, const Box& area, Batch& batch);

/// An extended image for a filter to read, with its pixel `corner` at the origin of the target.
Input part_of(const Texture& image, bool deep, Extend extend_x, Extend extend_y, Offset corner);

}  // namespace trapeze::compositor::gl
