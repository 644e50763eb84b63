#include "typing.h"

#include "servers.h"

#include <trapeze/control.h>
#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

namespace trapeze::bench {

void print_typing(int keys) {
  const Daemon daemon({"--size", "1920x1080"});
  const std::string file = daemon.folder.file("long.txt");
  {
    std::ofstream lines(file);
    for (int i = 0; i < 10'000; ++i)
      lines << i
            << ": English text that is long enough to wrap, والنص العربي بعده، "
               "そして日本語の文章も続きます。\n";
  }
  const Child notes(
      {"env", "TRAPEZE_DISPLAY=" + daemon.address, sibling_program("trapeze-notes"), file});
  Control control(daemon.address);
  std::uint64_t frames = 0;
  const auto await_frame = [&] {
    const auto info = control.wait_until(
        [&](const DisplayInfo& now) {
          return !now.windows.empty() && now.windows[0].frames > frames;
        },
        std::chrono::seconds(30));
    if (!info) throw Error("trapeze-notes presents nothing");
    frames = info->windows[0].frames;
    return info->windows[0];
  };
  const WindowId id = await_frame().id;
  control.move(id, {0, 28});
  control.resize(id, {1920, 1052});
  while (await_frame().size.width != 1920) {
  }
  control.inject({.kind = Event::Kind::wheel, .position = {99, 99}, .scroll = {0, 2500}}, id);
  control.inject({.kind = Event::Kind::button_down, .position = {99, 500}, .button = Button::left},
                 id);
  control.inject({.kind = Event::Kind::button_up, .position = {99, 500}, .button = Button::left},
                 id);

  std::vector<double> times;
  for (int i = 0; i < keys; ++i) {
    // Each key starts from rest, so that no frame is another's.
    const auto has_new_frame = [&](const DisplayInfo& now) {
      return now.windows.at(0).frames > frames;
    };
    while (control.wait_until(has_new_frame, std::chrono::milliseconds(i == 0 ? 2000 : 10)))
      await_frame();
    const Event key = i % 200 == 199
                          ? Event{.kind = Event::Kind::key_down, .key = "enter"}
                          : Event{.kind = Event::Kind::text, .text = i % 6 == 5 ? " " : "x"};
    const auto start = std::chrono::steady_clock::now();
    control.inject(key, id);
    await_frame();
    times.push_back(
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
            .count());
  }
  std::ranges::sort(times);
  fmt::print(
      "| Keys | Median ms | 99th percentile ms | Slowest ms | Vector target |\n| ---: | ---: | "
      "---: | ---: | --- |\n"
      "| {} | {:.1f} | {:.1f} | {:.1f} | {} |\n",
      keys, times[times.size() / 2], times[times.size() * 99 / 100], times.back(),
      control.info().vector_target);
}

}  // namespace trapeze::bench
