#pragma once

#include <memory>

namespace trapeze {

template <auto kDestroy>
struct Destroyer {
  void operator()(auto* object) const { kDestroy(object); }
};

/// An object of a C library, with the function that frees it.
template <typename Object, auto kDestroy>
using Owned = std::unique_ptr<Object, Destroyer<kDestroy>>;

}  // namespace trapeze
