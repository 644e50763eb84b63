#include "support/running_daemon.h"

namespace trapeze::test {
namespace {

// So that `--backend auto` chooses alike on every machine.
Environment without_gpu(Environment environment) {
  environment.insert(environment.begin(), "LIBGL_ALWAYS_SOFTWARE=1");
  return environment;
}

}  // namespace

RunningDaemon::RunningDaemon(const Command& options, const Environment& environment)
    : process_(command(options), without_gpu(environment)) {
  process_.wait_for("listening on");
}

Command RunningDaemon::command(const Command& options) const {
  Command command{program("trapezed"), "--socket", address()};
  command.insert(command.end(), options.begin(), options.end());
  return command;
}

}  // namespace trapeze::test
