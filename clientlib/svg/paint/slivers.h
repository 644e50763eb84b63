#pragma once

#include <trapeze/path.h>

namespace trapeze::svg {

/// Whether a fill, once it is mapped to pixels, has a level or an upright strip so thin that the
/// usual samples would miss it or get its weight badly wrong. A slanted one crosses their rows, and
/// comes out right on average.
bool has_sliver(const Path& path, const Transform& to_pixels);

}  // namespace trapeze::svg
