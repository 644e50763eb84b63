#include "screen/placement.h"

#include <algorithm>

namespace trapeze::daemon {
namespace {

/// Where a popup of `length` starts along one axis: after the anchor or before it.
int start_beside(bool prefers_after, int length, int anchor_start, int anchor_end, int start,
                 int end) {
  const bool fits_after = anchor_end + length <= end;
  const bool fits_before = anchor_start - length >= start;
  const bool is_after = fits_after == fits_before ? prefers_after : fits_after;
  return is_after ? anchor_end : anchor_start - length;
}

}  // namespace

Box slid_into(const Box& box, const Box& bounds) {
  return Box::of(box.size(),
                 {std::max(bounds.left, std::min(box.left, bounds.right - box.width())),
                  std::max(bounds.top, std::min(box.top, bounds.bottom - box.height()))});
}

Box centered_in(Size size, const Box& area) {
  return Box::of(size, {area.left + (area.width() - size.width) / 2,
                        area.top + (area.height() - size.height) / 2});
}

Box place_popup(Size size, const Box& anchor, PopupSide side, const Box& bounds) {
  using enum PopupSide;
  Offset origin = anchor.origin();
  if (side == below || side == above) {
    origin.y = start_beside(side == below, size.height, anchor.top, anchor.bottom, bounds.top,
                            bounds.bottom);
  } else if (side == right || side == left) {
    origin.x = start_beside(side == right, size.width, anchor.left, anchor.right, bounds.left,
                            bounds.right);
  }
  return slid_into(Box::of(size, origin), bounds);
}

}  // namespace trapeze::daemon
