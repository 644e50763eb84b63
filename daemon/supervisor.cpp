#include "supervisor.h"

#include <fmt/core.h>
#include <poll.h>
#include <sys/eventfd.h>

#include <array>
#include <cstdlib>
#include <future>
#include <thread>

namespace trapeze::daemon {

Supervisor::Supervisor() : stopping_(eventfd(0, EFD_CLOEXEC)) {
  if (!stopping_) wire::throw_errno(ErrorKind::quota, "cannot make a descriptor");
}

void Supervisor::stop() {
  eventfd_write(stopping_.get(), 1);
}

void Supervisor::fail(std::string_view cause) {
  if (status_.exchange(kFailure) == kSuccess)
    std::fputs(fmt::format("trapezed: {}\n", cause).c_str(), stderr);
  stop();
}

ExitStatus Supervisor::run(const std::function<void()>& serve,
                           const std::function<bool()>& wind_down, int desktop) {
  std::promise<void> served;
  std::thread thread([&, end = served.get_future()] {
    const bool has_desktop = wait_for_stop(desktop);
    const bool is_safe = wind_down() && has_desktop &&
                         end.wait_for(std::chrono::seconds(1)) == std::future_status::ready;
    if (!is_safe) std::_Exit(status_);
  });
  try {
    serve();
  } catch (const std::exception& error) {
    fail(error.what());
  }
  served.set_value();
  stop();
  thread.join();
  // Closing the windows of a frozen desktop would never end either.
  if (desktop >= 0) {
    std::thread([status = status_.load()] {
      std::this_thread::sleep_for(std::chrono::seconds(2));
      std::_Exit(status);
    }).detach();
  }
  return status_;
}

// Returns whether the desktop is still there.
bool Supervisor::wait_for_stop(int desktop) {
  std::array<pollfd, 2> watched{{{stopping_.get(), POLLIN}, {desktop, POLLRDHUP}}};
  while (poll(watched.data(), watched.size(), -1) <= 0) {
  }
  if (watched[1].revents == 0) return true;
  fail("lost the connection to the desktop");
  return false;
}

}  // namespace trapeze::daemon
