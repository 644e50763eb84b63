#pragma once

#include "chunks.h"

// The shapes that placed clusters make. Those that have no placement are passed over.

namespace trapeze::svg {

/// The glyphs of `clusters`, with their characters.
Text glyphs_of(const Content& content, std::span<Cluster* const> clusters);

/// The smallest upright rectangle around their cells, which span the font's ascent and descent.
std::optional<Rect> cell_bounds(const Content& content, std::span<Cluster* const> clusters);

/// A line along them, whose middle is `height` above the baseline of `span`. It is in one piece
/// wherever they follow straight on from one another.
Path line_along(const Content& content, std::span<Cluster* const> clusters, const Span& span,
                double height, double thickness);

}  // namespace trapeze::svg
