#pragma once

#include <rasterizer/band.h>
#include <rasterizer/edge_list.h>

#include <span>

namespace trapeze::rasterizer {

/// Adds to the band's deltas the samples that lie on or right of each edge, with the edge's sign.
/// Every edge has a sample row in the band.
void deposit(std::span<const Edge> edges, const Band& band);

}  // namespace trapeze::rasterizer
