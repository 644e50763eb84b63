#include "load/fork.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <thread>

namespace trapeze::bench {

Fork::Fork(const std::function<void()>& play) : pid_(fork()) {
  if (pid_ < 0) throw Error("cannot start a client");
  if (pid_ > 0) return;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // The parent's connections must end when the parent closes them.
  closefrom(STDERR_FILENO + 1);
  try {
    play();
  } catch (const std::exception& error) {
    fmt::print(stderr, "trapeze-bench: {}\n", error.what());
  }
  _exit(1);
}

Fork::~Fork() {
  kill(pid_, SIGKILL);
  waitpid(pid_, nullptr, 0);
}

void Fork::check() const {
  siginfo_t ended{};
  waitid(P_PID, pid_, &ended, WEXITED | WNOHANG | WNOWAIT);
  if (ended.si_pid != 0) throw Error("a client ended before it was killed");
}

void wait_until(std::string_view what, const std::function<bool()>& holds) {
  using namespace std::chrono_literals;
  const auto deadline = std::chrono::steady_clock::now() + 1min;
  while (!holds()) {
    if (std::chrono::steady_clock::now() > deadline)
      throw Error(fmt::format("waited a minute for {}", what));
    std::this_thread::sleep_for(2ms);
  }
}

}  // namespace trapeze::bench
