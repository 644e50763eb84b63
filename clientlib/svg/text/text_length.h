#pragma once

#include "chunks.h"

namespace trapeze::svg {

/// Sets the gaps and the stretch of clusters, so that each span with a `textLength` has it.
void fit_lengths(const Content& content, const ClusterIndex& index, TextContext& text_context,
                 const Scope& scope);

}  // namespace trapeze::svg
