#pragma once

#include <trapeze/window_kinds.h>

namespace trapeze::daemon {

/// `box`, moved as little as keeps it inside `bounds`. If it is too large, its top left corner is.
Box slid_into(const Box& box, const Box& bounds);

/// A box of `size` in the middle of `area`.
Box centered_in(Size size, const Box& area);

/// A popup on that side of `anchor`, or on the opposite one if only that has room, inside `bounds`.
Box place_popup(Size size, const Box& anchor, PopupSide side, const Box& bounds);

}  // namespace trapeze::daemon
