#include "load/card.h"
#include "load/fork.h"
#include "load/load.h"
#include "load/rude_clients.h"
#include "servers.h"

#include <trapeze/trapeze.h>

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <list>
#include <thread>

namespace trapeze::bench {
namespace {

constexpr int kAtOnce = 10;

/// Its window shows once an upload through shared memory is done, and more follow without a pause.
[[noreturn]] void upload_for_ever(const std::string& address) {
  const auto display = connect(address);
  const Surface surface(display, {1024, 512});
  const Image image(surface.size(), Format::argb32);
  surface.write(image.view());
  const Window window(display, {320, 200}, {.position = Offset{}});
  draw_card(window, 0);
  window.present();
  for (;;) surface.write(image.view());
}

void kill_together(const std::string& address, int clients, Control& control) {
  std::list<Fork> victims;
  for (int i = 0; i < clients; ++i)
    victims.emplace_back(
        [&] { i % 2 == 0 ? upload_for_ever(address) : send_half_a_message(address); });
  wait_until("the clients' windows", [&] {
    for (const Fork& victim : victims) victim.check();
    return std::ssize(control.info().windows) == clients;
  });
  victims.clear();
  wait_until("the killed clients to go", [&] { return control.info().clients.empty(); });
}

void print_holdings(const std::string& when, const Daemon& daemon) {
  // A connection leaves the list of clients a moment before its thread ends.
  std::this_thread::sleep_for(std::chrono::milliseconds(300));
  const std::filesystem::directory_iterator descriptors(daemon.status().replace_filename("fd"));
  fmt::print("| {} | {} | {} | {} | {} |\n", when, status_value(daemon.status(), "VmRSS"),
             status_value(daemon.status(), "RssAnon"),
             std::distance(begin(descriptors), end(descriptors)),
             status_value(daemon.status(), "Threads"));
}

}  // namespace

void print_kills(int clients) {
  const Daemon daemon;
  Control control(daemon.address);
  // The screen's own pixels count from the start.
  control.screenshot();
  fmt::print("| The daemon | Resident, KiB | Of which not files | Descriptors | Threads |\n");
  fmt::print("| --- | ---: | ---: | ---: | ---: |\n");
  print_holdings("At the start", daemon);
  for (int killed = 0; killed < clients;) {
    const int more = std::min(kAtOnce, clients - killed);
    kill_together(daemon.address, more, control);
    killed += more;
    if (killed == kAtOnce || killed == clients)
      print_holdings(fmt::format("After {} kills", killed), daemon);
  }
}

}  // namespace trapeze::bench
