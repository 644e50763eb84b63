#pragma once

#include <compositor/backend.h>

namespace trapeze::daemon {

/// Veils a stale window in stripes, and sets a warning sign in its middle. `frame` has been drawn
/// on `target` at `content`, and nothing outside `area` changes.
void draw_stale_mark(compositor::Backend& backend, compositor::PixelBuffer& target, const Box& area,
                     const compositor::PixelBuffer& frame, const Box& content);

}  // namespace trapeze::daemon
