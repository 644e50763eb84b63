#pragma once

#include <algorithm>
#include <csignal>
#include <optional>
#include <vector>

#include "daemon/application.h"

namespace trapeze::test {

/// One headless daemon after another, at the same address. The first starts at once.
class Daemons {
 public:
  explicit Daemons(const Command& options = {}) { start(options); }

  std::string address() const { return folder_ / "display"; }
  Process& process() { return *process_; }
  Control control() const { return Control(address()); }
  std::vector<WindowInfo> windows() const { return control().info().windows; }

  void start(const Command& options = {}, const std::string& daemon = program("trapezed")) {
    Command command{daemon, "--headless", "--backend", "cpu",      "--threads",
                    "1",    "--refresh",  "1000",      "--socket", address()};
    command.insert(command.end(), options.begin(), options.end());
    process_.emplace(command).wait_for("listening on");
  }
  void stop(int signal = SIGKILL) {
    process_->signal(signal);
    process_->finish();
  }
  void restart(const Command& options = {}) {
    stop();
    start(options);
  }

 private:
  TemporaryFolder folder_;
  std::optional<Process> process_;
};

inline std::shared_ptr<Display> connect_for_good(const std::string& address) {
  return connect(address, {.reconnect = ConnectOptions::kForever});
}

/// Every event up to the first of that kind.
inline std::vector<Event> events_until(Display& display, Event::Kind kind) {
  std::vector<Event> events;
  while (events.empty() || events.back().kind != kind)
    events.push_back(display.poll_event(kPatience).value());
  return events;
}

/// Those that come before the answer to a `sync`.
inline std::vector<Event> pending_events(Display& display) {
  display.sync();
  std::vector<Event> events;
  while (const auto event = display.poll_event()) events.push_back(*event);
  return events;
}

inline auto is_event(Event::Kind kind, SurfaceId window = SurfaceId::none) {
  return testing::AllOf(testing::Field(&Event::kind, kind), testing::Field(&Event::window, window));
}

inline Window shown(const std::shared_ptr<Display>& display, const WindowOptions& options,
                    Size extent = {60, 40}, Color color = kRed) {
  Window window(display, extent, options);
  fill(window, color);
  window.present();
  display->sync();
  return window;
}

/// A client that survives, with one red window.
class Survival : public testing::Test {
 protected:
  /// Returns the events that came with that.
  std::vector<Event> restart(const Command& options = {}) {
    pending_events(*display);
    daemons.restart(options);
    std::vector<Event> events = events_until(*display, Event::Kind::reconnected);
    std::ranges::copy(pending_events(*display), std::back_inserter(events));
    return events;
  }
  std::vector<Event> lose_daemon() {
    pending_events(*display);
    daemons.stop();
    return pending_events(*display);
  }

  Daemons daemons;
  std::shared_ptr<Display> display = connect_for_good(daemons.address());
  Window window = shown(display, {.position = Offset{30, 50}, .title = "First", .resizable = true});
};

}  // namespace trapeze::test
