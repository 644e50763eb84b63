#pragma once

#include <sys/types.h>

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace trapeze::cli {

/// All of this program's descendants. Those whose parents end become its own children, so none can
/// get away, even into a session of its own.
class ChildProcesses {
 public:
  ChildProcesses();
  ChildProcesses(const ChildProcesses&) = delete;
  ChildProcesses& operator=(const ChildProcesses&) = delete;
  /// Ends them all: it waits a moment, then asks, and then kills.
  ~ChildProcesses();

  /// `prepare` runs in the new process, which is asked to end if this program does.
  pid_t start(std::vector<std::string> command, const std::function<void()>& prepare);
  /// As a shell gives it, once a process that was started has ended.
  std::optional<int> status(pid_t pid);
  /// Asks it to end, and waits.
  void stop(pid_t pid);

 private:
  /// Returns whether any is left.
  bool reap();

  std::map<pid_t, std::optional<int>> started_;
  std::vector<pid_t> inherited_;  // From a shell that replaced itself with this program.
};

}  // namespace trapeze::cli
