#include "survival.h"

#include "chart_feed.h"
#include "load/fork.h"
#include "measure.h"
#include "servers.h"

#include <trapeze/control.h>
#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <ctime>
#include <future>
#include <list>
#include <thread>

namespace trapeze::bench {
namespace {

using Command = std::vector<std::string>;

Command on_display(const std::string& address, bool survives, Command command) {
  command.insert(command.begin(), {"env", "TRAPEZE_DISPLAY=" + address,
                                   survives ? "TRAPEZE_RECONNECT=forever" : "TRAPEZE_RECONNECT=0"});
  return command;
}

/// The longest of so many times, each after the pauses between attempts have grown to their full
/// length.
double time_to_return(int clients, int rounds) {
  const ScratchFolder folder;
  const std::string address = folder.file("display");
  const Command trapezed{
      sibling_program("trapezed"), "--headless", "--backend", "cpu", "--socket", address};
  std::optional<Child> daemon(std::in_place, trapezed);
  std::list<Child> applications;
  for (int i = 0; i < clients; ++i)
    applications.emplace_back(on_display(address, true, {sibling_program("trapeze-paint")}));
  const auto wait_for_all = [&] {
    wait_for_daemon(address);
    Control control(address);
    wait_until("the windows to show",
               [&] { return std::ssize(control.info().windows) == clients; });
  };

  wait_for_all();
  double longest = 0;
  for (int round = 0; round < rounds; ++round) {
    kill(daemon->pid(), SIGKILL);
    daemon.reset();
    std::this_thread::sleep_for(std::chrono::seconds(2));
    daemon.emplace(trapezed);
    longest = std::max(longest, seconds_of(wait_for_all));
  }
  return longest;
}

struct Footprint {
  double microseconds = 0;  ///< Of CPU time for each frame, on all threads.
  double mib = 0;           ///< Resident, at its peak.
};

double cpu_seconds_of(pid_t pid) {
  clockid_t clock = 0;
  timespec time{};
  if (clock_getcpuclockid(pid, &clock) != 0 || clock_gettime(clock, &time) != 0)
    throw Error("an example has ended");
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

/// Brings about another frame, and takes no less than a refresh.
using Nudge = std::function<void(Control&, WindowId, int count)>;

Footprint footprint_of(const Command& command, bool survives, int frames, const Nudge& nudge) {
  const Daemon daemon({"--refresh", "1000", "--threads", "1"});
  const Child application(on_display(daemon.address, survives, command));
  Control control(daemon.address);
  wait_until("the window to show", [&] { return !control.info().windows.empty(); });
  const WindowId window = control.info().windows.at(0).id;

  int nudges = 0;
  const auto run_to = [&](std::uint64_t goal) {
    std::uint64_t shown = 0;
    while ((shown = control.info().counters.frames) < goal) {
      cpu_seconds_of(application.pid());
      for (int i = 0; i < 20; ++i) nudge(control, window, nudges++);
    }
    return shown;
  };
  // The chart is full by then.
  const std::uint64_t first = run_to(150);
  const double start = cpu_seconds_of(application.pid());
  const auto count = static_cast<double>(run_to(first + frames) - first);
  const long peak = status_value(fmt::format("/proc/{}/status", application.pid()), "VmHWM");
  return {(cpu_seconds_of(application.pid()) - start) / count * 1e6,
          static_cast<double>(peak) / 1024};
}

/// One example, with and without reconnecting. The two runs share their time, so that other load on
/// the machine slows both alike.
class Comparison {
 public:
  explicit Comparison(const std::function<Footprint(bool survives)>& run)
      : plain_(std::async(std::launch::async, run, false)),
        surviving_(std::async(std::launch::async, run, true)) {}

  void print(const std::string& name) {
    const Footprint plain = plain_.get();
    const Footprint surviving = surviving_.get();
    fmt::print("| {} | {:.1f} | {:.1f} | {:+.1f}% | {:.1f} | {:.1f} | {:+.1f} |\n", name,
               plain.microseconds, surviving.microseconds,
               (surviving.microseconds / plain.microseconds - 1) * 100, plain.mib, surviving.mib,
               surviving.mib - plain.mib);
  }

 private:
  std::future<Footprint> plain_;
  std::future<Footprint> surviving_;
};

}  // namespace

void print_recovery(int clients, int rounds) {
  fmt::print("| Copies of the paint example | Back after, s |\n| ---: | ---: |\n");
  for (const int count : {1, clients})
    fmt::print("| {} | {:.2f} |\n", count, time_to_return(count, rounds));
  fmt::print("\n");
}

void print_overhead(int frames, const std::filesystem::path& svg) {
  fmt::print(
      "| Over {} frames | CPU, µs a frame | Reconnecting | Added | Peak, MiB | Reconnecting | "
      "Added |\n"
      "| --- | ---: | ---: | ---: | ---: | ---: | ---: |\n",
      frames);
  Comparison chart([&](bool survives) {
    ChartFeed feed;
    return footprint_of(feed.command(), survives, frames,
                        [&](Control& /*control*/, WindowId /*window*/, int /*count*/) {
                          feed.add_sample();
                          std::this_thread::sleep_for(std::chrono::milliseconds(1));
                        });
  });
  Comparison viewer([&](bool survives) {
    return footprint_of(
        {sibling_program("trapeze-viewer"), svg}, survives, frames,
        [](Control& control, WindowId window, int count) {
          if (count == 0)
            control.inject({.kind = Event::Kind::button_down, .button = Button::left}, window);
          control.inject({.position = Point{1, 0.5} * std::abs(count % 200 - 100)}, window);
        });
  });
  chart.print("Chart");
  viewer.print("Viewer: " + svg.filename().string());
}

}  // namespace trapeze::bench
