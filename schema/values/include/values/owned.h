#pragma once

#include <memory>
#include <new>

namespace trapeze {

template <auto kDestroy>
struct Destroyer {
  void operator()(auto* object) const { kDestroy(object); }
};

/// An object of a C library, with the function that frees it.
template <typename Object, auto kDestroy>
using Owned = std::unique_ptr<Object, Destroyer<kDestroy>>;

/// The result of a C function that returns null only for want of memory.
template <typename Object>
Object* allocated(Object* object) {
  if (object == nullptr) throw std::bad_alloc();
  return object;
}

}  // namespace trapeze
