#pragma once

#include "layer.h"

#include <trapeze/composite.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace trapeze {

/// One narrowing of a clip. Its mask is its own coverage times the mask of the step outside it.
///
/// A mask costs its area, though a drawing may touch little of it, and nested clips would each keep
/// one. So a step keeps its trapezoids instead, draws the part of its mask that is asked for, and
/// may drop that again. A pixel's value is the same whichever part it is drawn with.
class ClipStep {
 public:
  /// One that is drawn on demand. `box` lies within that of `outer`, which may be null.
  ClipStep(std::shared_ptr<ClipStep> outer, const Box& box, std::span<const Trapezoid> shape,
           Depth depth, Mode mode, bool is_seamless);
  /// One that starts a chain with a finished mask, and lets nothing through beyond that.
  explicit ClipStep(Layer mask);

  /// Draws `request` through `outer`, which may be null, onto a new mask of `box`.
  static Layer draw_mask(const std::shared_ptr<Device>& device, ClipStep* outer, const Box& box,
                         const Composite& request, bool is_seamless);

  /// A mask that is right in all of `needed`, a part of the step's box. It lasts until the next
  /// call.
  const Layer& mask_for(const std::shared_ptr<Device>& device, const Box& needed);
  /// Gives `request`, on `layer`, that mask.
  void apply(Composite& request, const Layer& layer, const Box& needed);
  /// Drops every mask of the chain that can be drawn again.
  void drop_masks();

  /// Whether its present mask serves for all of `needed`.
  bool has_mask_for(const Box& needed) const {
    return mask_ && (shape_.empty() || drawn_.contains(needed));
  }
  /// Pixels where the mask is known to be one, so that a drawing within them needs none.
  const Box& interior() const { return interior_; }
  /// The steps in the chain that ends here, the first of them, and the memory that they must keep.
  int length() const { return length_; }
  const ClipStep* first() const { return first_; }
  std::uint64_t bytes() const { return bytes_; }

 private:
  Box choose_part(const Box& needed);
  const Layer& draw(const std::shared_ptr<Device>& device, const Box& part,
                    const ClipStep& innermost);
  bool stays_under(const ClipStep& innermost) const;

  std::shared_ptr<ClipStep> outer_;
  const ClipStep* first_ = this;
  int length_ = 1;
  std::uint64_t bytes_ = 0;

  Box box_;
  Box interior_;
  std::vector<Trapezoid> shape_;  ///< Empty if the mask is a finished one.
  Depth depth_ = Depth::eight;
  Mode mode_ = Mode::precise;
  bool is_seamless_ = false;

  std::optional<Layer> mask_;
  Box drawn_;               ///< Where that is right, unless it is a finished one.
  std::int64_t spent_ = 0;  ///< On parts since the last whole mask, in pixels.
};

}  // namespace trapeze
