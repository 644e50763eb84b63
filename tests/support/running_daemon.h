#pragma once

#include <string>

#include "support/process.h"
#include "support/temporary_folder.h"

namespace trapeze::test {

/// The real `trapezed`, ready for clients on a socket of its own. Its test needs
/// `add_dependencies(TEST trapezed)`.
class RunningDaemon {
 public:
  explicit RunningDaemon(const Command& options = {"--headless"},
                         const Environment& environment = {});

  /// For `connect`, `--display` or `TRAPEZE_DISPLAY`.
  std::string address() const { return folder_ / "display"; }
  Process& process() { return process_; }

 private:
  Command command(const Command& options) const;

  TemporaryFolder folder_;
  Process process_;
};

}  // namespace trapeze::test
