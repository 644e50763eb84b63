// An application may draw in the destructor of a global or of a thread-local variable. So the
// library's own must outlast those, which ordinary `static` and `thread_local` ones do not.

#pragma once

#include <pthread.h>

#include <utility>

namespace trapeze {

/// A value for a `static` variable that is never destroyed.
template <typename T>
const T* immortal(T value) {
  return new T(std::move(value));
}

/// This thread's own `T`. It goes after the thread's variables have, and never at `exit`.
template <typename T>
T& per_thread() {
  // A shared library would otherwise call a function to find it.
  [[gnu::tls_model("initial-exec")]] thread_local T* own = nullptr;
  const auto make = []() __attribute__((cold, noinline)) {
    static const pthread_key_t key = [] {
      pthread_key_t made{};
      pthread_key_create(&made, [](void* /*value*/) { delete std::exchange(own, nullptr); });
      return made;
    }();
    own = new T;
    pthread_setspecific(key, own);
  };
  if (own == nullptr) [[unlikely]]
    make();
  return *own;
}

}  // namespace trapeze
