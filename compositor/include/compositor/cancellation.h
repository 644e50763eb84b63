#pragma once

#include <exception>

namespace trapeze::compositor {

/// Ends drawing that no one will see. What it was drawing on is left in any state.
struct Cancelled : std::exception {
  const char* what() const noexcept override { return "the drawing was cancelled"; }
};

/// Tells long drawing that its client has gone.
class Cancellation {
 public:
  virtual ~Cancellation() = default;

  /// Cheap, and safe on any thread.
  virtual bool is_requested() const = 0;
};

/// Throws `Cancelled` if there is a cancellation and it is requested.
inline void check(const Cancellation* cancellation) {
  if (cancellation != nullptr && cancellation->is_requested()) throw Cancelled();
}

}  // namespace trapeze::compositor
