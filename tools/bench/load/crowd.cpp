#include "load/card.h"
#include "load/load.h"
#include "measure.h"
#include "servers.h"

#include <trapeze/trapeze.h>

#include <fmt/core.h>

#include <future>
#include <vector>

namespace trapeze::bench {
namespace {

// Up to 520 of these lie side by side on the default screen.
constexpr Size kWindow{48, 40};
constexpr int kColumns = 26;
constexpr int kFrames = 10;

Offset place_of(int client) {
  return {client % kColumns * kWindow.width, client / kColumns * kWindow.height};
}

int card_of(int client, int frame) {
  return client * kFrames + frame;
}

bool shows_last_frame(const Image& screen, int client) {
  const Surface reference(memory_device(1), kWindow);
  draw_card(reference, card_of(client, kFrames - 1));
  const Image expected = reference.read();
  const Offset place = place_of(client);
  for (int y = 0; y < kWindow.height; ++y) {
    for (int x = 0; x < kWindow.width; ++x) {
      if (screen.pixel(place.x + x, place.y + y) != expected.pixel(x, y)) return false;
    }
  }
  return true;
}

}  // namespace

void print_crowd(int clients) {
  const Daemon daemon;
  std::vector<Window> windows;
  windows.reserve(clients);
  for (int client = 0; client < clients; ++client)
    windows.emplace_back(connect(daemon.address), kWindow,
                         WindowOptions{.position = place_of(client)});

  const auto animate = [&](int client) {
    for (int frame = 0; frame < kFrames; ++frame) {
      draw_card(windows[client], card_of(client, frame));
      windows[client].present();
      windows[client].device()->sync();
    }
  };
  const double seconds = seconds_of([&] {
    std::vector<std::future<void>> running(clients);
    for (int client = 0; client < clients; ++client)
      running[client] = std::async(std::launch::async, animate, client);
    for (std::future<void>& client : running) client.get();
  });

  Control control(daemon.address);
  const Image screen = control.screenshot();
  for (int client = 0; client < clients; ++client) {
    if (!shows_last_frame(screen, client))
      throw Error(fmt::format("the window of client {} has wrong pixels", client));
  }
  fmt::print("{} clients at once drew {} frames each in {:.2f} s, and every pixel is right. ",
             control.info().clients.size(), kFrames, seconds);
  fmt::print("The daemon held {} MB.\n\n", status_value(daemon.status(), "VmRSS") / 1000);
}

}  // namespace trapeze::bench
