#pragma once

#include "combine.h"
#include "extent.h"

#include <cstddef>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

namespace trapeze::tessellation {

/// The trapezoids of a region. Immutable.
///
/// A set operation can change only what lies near its smaller operand. So its result is kept in
/// bundles of neighbours, and the next one shares the distant bundles and sweeps only the rest.
class TrapezoidSet {
 public:
  /// Of a figure, as it was cut.
  explicit TrapezoidSet(std::vector<Trapezoid> trapezoids = {});
  /// What `combine` makes of two others, in another order.
  TrapezoidSet(const TrapezoidSet& first, const TrapezoidSet& second, SetOperation operation);

  bool empty() const { return count_ == 0; }
  /// The first call puts the bundles in a row.
  std::span<const Trapezoid> all() const;

 private:
  struct Bundle {
    Extent extent;
    std::vector<Trapezoid> trapezoids;
  };

  void add_bundles(std::span<Trapezoid> trapezoids);

  std::size_t count_ = 0;
  std::vector<std::shared_ptr<const Bundle>> bundles_;  ///< None for a figure.
  mutable std::once_flag joined_;
  mutable std::vector<Trapezoid> all_;
};

}  // namespace trapeze::tessellation
