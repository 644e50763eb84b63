#pragma once

namespace trapeze::compositor::cpu {

/// While one lives, on any thread, `fork` waits. Only the forking thread exists in the child, so
/// work that another had begun would stay half done there.
class ForkGuard {
 public:
  ForkGuard();
  ForkGuard(const ForkGuard&) = delete;
  ForkGuard& operator=(const ForkGuard&) = delete;
  ~ForkGuard();

  /// The forks between the first process and this one.
  static int generation();
};

}  // namespace trapeze::compositor::cpu
