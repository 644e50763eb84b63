#include "system.h"

#include "measure.h"
#include "servers.h"

#include <trapeze/display.h>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <thread>

namespace trapeze::bench {
namespace {

namespace fs = std::filesystem;
using Work = std::function<void()>;

/// Prints the best times of two pieces of work, each divided by `count`.
void compare(const std::string& title, const Work& first, const Work& second,
             std::size_t count = 1) {
  const std::vector<double> best = best_seconds(std::array{first, second}, {25, 3});
  const double scale = 1e6 / static_cast<double>(count);
  fmt::print("| {} | {:.1f} | {:.1f} | {:.2f} |\n", title, best[0] * scale, best[1] * scale,
             best[0] / best[1]);
}

Work drawing(const Workload& workload, std::shared_ptr<Device> device) {
  return [run = std::shared_ptr(run_trapeze(workload, std::move(device)))] { run->draw(); };
}

void compare_threads(const std::string& title, const Workload& workload) {
  compare(title + " on one thread, and on two", drawing(workload, memory_device(1)),
          drawing(workload, memory_device(2)), workload.count);
}

void compare_threads_on_frame() {
  const Workload frame = interface_frame().make();
  compare_threads("The frame", frame);
  const Daemon one(drawing_options(1));
  const Daemon two(drawing_options(2));
  compare("The frame presented by a daemon with one thread, and with two",
          drawing(frame, connect(one.address)), drawing(frame, connect(two.address)));
}

void compare_with_memcpy() {
  const std::vector<Recipe> recipes = synthetic_workloads(false);
  const Workload workload =
      std::ranges::find(recipes, "composite/over/256", &Recipe::title)->make();
  Image target = blank(workload.surface);
  const ImageView source = workload.image.view();
  const Work copy = [&] {
    for (const Operation& operation : workload.operations) {
      const MutableImageView rows =
          target.mutable_view().part(Box::of(source.size, std::get<Sprite>(operation).origin()));
      for (int y = 0; y < source.size.height; ++y)
        std::memcpy(rows.row(y), source.row(y), source.row_bytes());
    }
  };
  compare("Image `over` at 256 px, and `memcpy` of its rows", drawing(workload, memory_device(1)),
          copy, workload.count);
}

void compare_round_trips() {
  constexpr std::size_t kTrips = 1000;
  const auto repeated = [](const Work& trip) -> Work {
    return [trip] {
      for (std::size_t i = 0; i < kTrips; ++i) trip();
    };
  };
  const Daemon daemon;
  const XServer x_server;
  compare("`sync`, and `XSync`", repeated([display = connect(daemon.address)] { display->sync(); }),
          repeated(x_round_trip(x_server.display())), kTrips);
}

void compare_processes() {
  const std::string icon = "/usr/share/icons/Tango/scalable/apps/internet-web-browser.svg";
  const ScratchFolder folder;
  const std::string png = folder.file("icon.png");
  compare(
      "`trapeze render` of an icon, and `rsvg-convert`",
      [&] {
        Child({sibling_program("trapeze"), "render", icon, png}).wait();
      },
      [&] {
        Child({"rsvg-convert", icon, "-o", png}).wait();
      });
}

void watch_idle_daemon() {
  const Daemon daemon;
  const fs::path process = fmt::format("/proc/{}", daemon.process.pid());
  const auto switches_after = [&](std::chrono::seconds wait) {
    std::this_thread::sleep_for(wait);
    long sum = 0;
    for (const auto& thread : fs::directory_iterator(process / "task"))
      sum += status_value(thread.path() / "status", "ctxt_switches");
    return sum;
  };
  const long before = switches_after(std::chrono::seconds(1));
  const long wakes = switches_after(std::chrono::seconds(5)) - before;
  fmt::print("\nAn idle headless daemon holds {} MB, and woke {} times in 5 s.\n",
             status_value(process / "status", "VmRSS") / 1000, wakes);
}

}  // namespace

void print_system_figures(std::span<const fs::path> scenes) {
  fmt::print("| Pair | First, µs | Second, µs | Ratio |\n| --- | ---: | ---: | ---: |\n");
  compare_with_memcpy();
  compare_round_trips();
  compare_threads_on_frame();
  for (const fs::path& scene : scenes) {
    for (const Workload& workload :
         {scene_on_screen(scene), scene_workloads(scene, false).back().make()}) {
      const auto [width, height] = workload.surface;
      compare_threads(fmt::format("{} at {} × {}", workload.name, width, height), workload);
    }
  }
  compare_processes();
  watch_idle_daemon();
}

}  // namespace trapeze::bench
