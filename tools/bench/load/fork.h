#pragma once

#include <sys/types.h>

#include <functional>
#include <string_view>

namespace trapeze::bench {

/// A copy of this process that plays a client until this object sends it SIGKILL. Only a process
/// with one thread may make one.
class Fork {
 public:
  /// `play` should never return.
  explicit Fork(const std::function<void()>& play);
  Fork(const Fork&) = delete;
  Fork& operator=(const Fork&) = delete;
  ~Fork();

  /// Throws an `Error` if it has stopped playing.
  void check() const;

 private:
  pid_t pid_;
};

/// Polls for up to a minute, and then throws an `Error` that names `what`.
void wait_until(std::string_view what, const std::function<bool()>& holds);

}  // namespace trapeze::bench
