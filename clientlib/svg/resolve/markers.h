#pragma once

#include "resolver.h"

namespace trapeze::svg {

/// The markers that the style in `scope` puts on the shape `element`, whose path is `path`.
Group markers_on(Resolver& resolver, const Element& element, const Scope& scope, const Path& path);

}  // namespace trapeze::svg
