// Which whole pixels each facet colours. Blending facets by their coverage would let what lies
// behind show along the edges that they share, so coverage is left to the outline of them all.
#pragma once

#include "facet.h"

#include <tessellation/runs.h>

namespace trapeze::shading {

using tessellation::Runs;

/// For each facet, the pixels of `within` whose centres it has. A pixel on the outline, whose
/// centre none has, goes to the facet whose values it stretches least.
std::vector<Runs> share_out(std::span<const Facet> facets, const Box& within);

/// For each facet in turn, those with centres inside that pass the depth test, which records them.
std::vector<Runs> test_depths(std::span<const Facet> facets, std::span<const Location> points,
                              const Box& within, DepthBuffer& depths);

}  // namespace trapeze::shading
