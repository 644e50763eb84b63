#include "resolve.h"

namespace trapeze::svg {

bool add_filters(Resolver& /*resolver*/, Node& /*node*/, const Element& /*element*/,
                 const Scope& /*scope*/) {
  return true;
}

}  // namespace trapeze::svg
