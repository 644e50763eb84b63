#pragma once

#include "chunks.h"

namespace trapeze::svg {

/// Gives each cluster its placement: by the position lists, the anchors, the baselines and the
/// paths.
void lay_out(const Content& content, std::span<Chunk> chunks);

}  // namespace trapeze::svg
