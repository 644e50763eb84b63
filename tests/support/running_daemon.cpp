#include "support/running_daemon.h"

namespace trapeze::test {

RunningDaemon::RunningDaemon(const Command& options, const Environment& environment)
    : process_(command(options), environment) {
  process_.wait_for("listening on");
}

Command RunningDaemon::command(const Command& options) const {
  Command command{program("trapezed"), "--socket", address()};
  command.insert(command.end(), options.begin(), options.end());
  return command;
}

}  // namespace trapeze::test
