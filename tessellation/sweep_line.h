#pragma once

#include "event_queue.h"
#include "polygon.h"
#include "predicates.h"
#include "sequence.h"

#include <trapeze/path.h>
#include <trapeze/trapezoid.h>

#include <cstdint>
#include <deque>
#include <functional>
#include <vector>

namespace trapeze::tessellation {

/// Cuts any polygon into trapezoids that do not overlap, in O((n + k) log n) for n edges that cross
/// k times. The trapezoids keep the polygon's own edges as their sides, so no point is ever
/// rounded.
///
/// The contours are taken as chains that only fall. A line sweeps down over them and keeps them in
/// order from left to right. The one way in which that order changes is that two neighbours swap,
/// as soon as the exact test finds them the wrong way round. Horizontal edges, edges that coincide
/// and many edges through one point all come down to several such swaps at one y, so none is a
/// special case.
class SweepLine {
 public:
  /// Is asked now and then whether to give up, after so many crossings above some y.
  using Impatience = std::function<bool(std::size_t crossings, Fixed y)>;

  /// False if it gave up, and left only some of the trapezoids. A sweep that has no way to give up
  /// has a limit on its crossings.
  bool tessellate(const Polygon& polygon, FillRule rule, std::vector<Trapezoid>& trapezoids,
                  const Impatience& gives_up = {});

 private:
  struct Slot;

  /// A run of a contour that never rises, read from its top.
  struct Chain {
    const FixedPoint* corner;  ///< The bottom of the edge that the sweep is on.
    const FixedPoint* last;
    int step;                 ///< Through the corners: 1 or -1.
    int winding;              ///< What it adds to the points on its right.
    std::uint32_t ends_with;  ///< The chain that it meets at its bottom.
    Slot* slot;
  };

  /// Two chains that part at a top.
  struct Start {
    Fixed y;
    std::uint32_t rising;
    std::uint32_t falling;
  };

  /// A place in the order. Chains move between slots; what is inside stays with the slots.
  struct Slot : Sequence::Node {
    SlopedLine edge;
    Chain* chain;
    std::uint32_t id;
    int winding;  ///< Just right of this slot.
    Slot* mate;   ///< If this is one side of a stretch that is inside, the other side.
    Fixed top;    ///< On a left side: where the open trapezoid began.

    Slot& left() const { return static_cast<Slot&>(*previous); }
    Slot& right() const { return static_cast<Slot&>(*next); }
  };

  void add_chains(std::span<const FixedPoint> contour, int weight);

  void start(const Start& start);
  void turn(Slot& slot);
  void finish(Slot& slot);
  void trade_places(Slot& left, Slot& right);

  Slot& new_slot(Slot& after, Chain& chain, const SlopedLine& edge);

  void reschedule(const Slot& slot);

  bool is_inside(int winding) const { return (winding & winding_mask_) != 0; }
  void cut(Slot& slot);
  void bound(Slot& left, Slot& right);
  void unbound(Slot& left, Slot& right);

  std::vector<FixedPoint> corners_;
  std::vector<Chain> chains_;
  std::vector<Start> starts_;

  Slot end_{};
  Sequence order_;
  EventQueue events_;
  std::deque<Slot> slot_memory_;
  std::vector<Slot*> slots_;  ///< By id.
  std::uint32_t slots_used_ = 0;
  std::vector<Slot*> free_slots_;  ///< Of those used.

  Fixed now_{};
  int winding_mask_ = 0;
  std::vector<Trapezoid>* trapezoids_ = nullptr;
};

}  // namespace trapeze::tessellation
