#include "load/card.h"
#include "load/fork.h"
#include "load/load.h"
#include "load/rude_clients.h"
#include "measure.h"
#include "servers.h"

#include <trapeze/trapeze.h>

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <thread>
#include <vector>

namespace trapeze::bench {
namespace {

using namespace std::chrono_literals;
using Address = const std::string&;

/// A client that shows one window, and then misbehaves for ever.
struct Flooder {
  const char* name;
  std::function<void(Address)> play;
};

Window shown_window(Address address, Size size) {
  Window window(connect(address), size, {.position = Offset{}});
  draw_card(window, 0);
  window.present();
  window.device()->sync();
  return window;
}

[[noreturn]] void send_tiny_requests(Address address) {
  Canvas canvas(shown_window(address, {256, 256}));
  const Path dot = Path().add_rect({1, 1, 1, 1});
  for (;;) canvas.fill(dot);
}

/// Each pixel takes 63 × 63 samples, so 480 rows are 98% of the default work quota.
[[noreturn]] void send_costly_requests(Address address, int rows) {
  const Window window = shown_window(address, {512, rows});
  const Surface image(window.device(), {256, 256});
  draw_card(image, 1);
  Canvas canvas(window);
  canvas.scale(1.0 / 32, 1.0 / 32);
  canvas.set_source(Source(image).extended(Extend::repeat).with_quality(Quality::best));
  for (;;) {
    canvas.paint();
    window.device()->sync();
  }
}

[[noreturn]] void present_a_large_window(Address address) {
  const Window window = shown_window(address, {3840, 2160});
  Canvas canvas(window);
  for (;;) {
    canvas.paint(0.5);
    window.present();
  }
}

[[noreturn]] void upload_images(Address address) {
  const Window window = shown_window(address, {2048, 2048});
  const Image image = window.read();
  for (;;) window.write(image.view());
}

void print_frame_times(const char* neighbour, Address address, int frames) {
  const Window window = shown_window(address, {256, 256});
  std::vector<double> times(frames);
  for (int frame = 0; frame < frames; ++frame) {
    // Like an application, it sleeps between frames and has to win a core back for each.
    std::this_thread::sleep_for(4ms);
    times[frame] = 1000 * seconds_of([&] {
                     draw_card(window, frame);
                     window.present();
                     window.device()->sync();
                   });
  }
  std::ranges::sort(times);
  const auto percentile = [&](int percent) { return times[(frames * percent + 99) / 100 - 1]; };
  fmt::print("| {} | {:.2f} | {:.2f} | {:.2f} |\n", neighbour, percentile(50), percentile(99),
             percentile(100));
}

}  // namespace

void print_floods(int frames, bool quick) {
  const std::vector<Flooder> flooders{
      {"Tiny requests", send_tiny_requests},
      {"Requests just under the work quota",
       [&](Address address) { send_costly_requests(address, quick ? 4 : 480); }},
      {"Presents of a 4K window", present_a_large_window},
      {"Uploads of 16 MiB", upload_images},
      {"Stops reading", stop_reading},
      {"Half a message", send_half_a_message}};

  fmt::print("| Neighbour | Median frame, ms | 99th percentile | Slowest |\n");
  fmt::print("| --- | ---: | ---: | ---: |\n");
  print_frame_times("None", Daemon().address, frames);
  for (const Flooder& flooder : flooders) {
    const Daemon daemon;
    const Fork neighbour([&] { flooder.play(daemon.address); });
    Control control(daemon.address);
    wait_until("the flooder's window", [&] {
      neighbour.check();
      return !control.info().windows.empty();
    });
    print_frame_times(flooder.name, daemon.address, frames);
    neighbour.check();
  }
  fmt::print("\n");
}

}  // namespace trapeze::bench
