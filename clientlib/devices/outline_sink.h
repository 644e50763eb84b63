#pragma once

#include <trapeze/composite.h>
#include <values/outline.h>

namespace trapeze {

/// The part of a device that draws outlines. A canvas gives any other device trapezoids, which
/// cover the same samples.
class OutlineSink {
 public:
  /// Whether it is sure to accept an outline that is drawn on no more than `area`.
  virtual bool takes(const Outline& /*outline*/, const Box& /*area*/) const { return true; }
  /// Draws with the outline in place of the request's geometry, at depth 8 and with no stripes.
  /// `from_path` is what placed it, which helps to compress it.
  virtual void composite_outline(const Composite& request, const Outline& outline,
                                 const Transform& from_path) = 0;

 protected:
  ~OutlineSink() = default;
};

}  // namespace trapeze
