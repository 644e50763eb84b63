#pragma once

#include <c_api/owned.h>

#include <new>

namespace trapeze::text {

/// The result of a C function that returns null only for want of memory.
template <typename Object>
Object* allocated(Object* object) {
  if (object == nullptr) throw std::bad_alloc();
  return object;
}

}  // namespace trapeze::text
