#include "sharing.h"

#include "browser.h"
#include "servers.h"

#include <trapeze/control.h>

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <thread>

namespace trapeze::bench {
namespace {

/// Runs before the page's own code. A picture counts as shown at the first refresh after it is put.
constexpr const char* kProbe = R"(
  window.probe = {messages: [], shown: []};
  window.WebSocket = class extends WebSocket {
    constructor(address) {
      super(address);
      this.addEventListener('message', ({data}) => probe.messages.push(data.byteLength ?? data.length));
    }
  };
  const put = CanvasRenderingContext2D.prototype.putImageData;
  CanvasRenderingContext2D.prototype.putImageData = function(...all) {
    put.apply(this, all);
    probe.refresh ||= requestAnimationFrame(() => {
      probe.refresh = 0;
      probe.shown.push(performance.now());
    });
  };
  addEventListener('pointerdown', (event) => Object.assign(probe, {pressed: event.timeStamp, shown: []}), true);
  window.sleep = (time) => new Promise((wake) => setTimeout(wake, time));)";

/// Moves the pointer in a circle, once for each refresh.
constexpr const char* kPan = R"((async (time) => {
  const canvas = document.querySelector('canvas'), start = performance.now();
  Object.assign(probe, {messages: [], shown: []});
  for (let now = start; now < start + time; now = await new Promise(requestAnimationFrame)) {
    canvas.dispatchEvent(new PointerEvent('pointermove', {pointerType: 'mouse', buttons: 1,
      clientX: 960 + 200 * Math.sin((now - start) / 300), clientY: 400 + 200 * Math.cos((now - start) / 300)}));
  }
  return [probe.shown.length / time * 1000, probe.messages.reduce((a, b) => a + b, 0) / probe.shown.length];
}))";

std::string first_line(const std::string& file) {
  for (int tries = 0; tries < 3000; ++tries) {
    std::ifstream lines(file);
    if (std::string line; std::getline(lines, line) && !lines.eof()) return line;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  throw Error("trapeze share prints no address");
}

/// Waits for the only window, and has it fill the screen below its title bar.
void fill_screen(Control& control) {
  const auto await = [&](auto holds) {
    const auto info = control.wait_until(
        [&](const DisplayInfo& now) { return now.windows.size() == 1 && holds(now.windows[0]); },
        std::chrono::seconds(30));
    if (!info) throw Error("the example shows no window");
    return info->windows[0].id;
  };
  const WindowId id = await([](const WindowInfo& window) { return window.resizable; });
  control.move(id, {0, 28});
  control.resize(id, {1920, 1052});
  await([](const WindowInfo& window) { return window.size.width == 1920; });
}

}  // namespace

void print_sharing(int clicks, int seconds, const std::filesystem::path& picture) {
  const Daemon daemon({"--size", "1920x1080"});
  const std::string display = "TRAPEZE_DISPLAY=" + daemon.address;
  const std::string url = daemon.folder.file("url");
  const Child share(
      {"env", display, "sh", "-c", R"(exec "$0" share >"$1")", sibling_program("trapeze"), url});
  Control control(daemon.address);
  Browser browser({1920, 1130});
  browser.call("Page.enable");
  browser.call("Page.addScriptToEvaluateOnNewDocument", {{"source", kProbe}});
  browser.watch(first_line(url));

  std::vector<double> times;
  {
    const Child paint({"env", display, sibling_program("trapeze-paint")});
    const auto info = control.wait_until(
        [](const DisplayInfo& now) { return !now.windows.empty(); }, std::chrono::seconds(30));
    if (!info) throw Error("trapeze-paint shows no window");
    for (int i = 0; i < clicks; ++i) {
      // Each click starts from rest, at another moment of the refresh.
      browser.evaluate(fmt::format("sleep({})", (i == 0 ? 1000 : 120) + i % 17));
      const Offset at = info->windows[0].position + Offset{40 + i % 15 * 30, 100 + i / 15 * 30};
      browser.button(true, at);
      times.push_back(
          browser.evaluate("(async () => { do await sleep(100); while (!probe.shown.length); "
                           "return probe.shown[0] - probe.pressed; })()"));
      browser.button(false, at);
    }
    std::ranges::sort(times);
  }

  const Child viewer({"env", display, sibling_program("trapeze-viewer"), picture});
  fill_screen(control);
  browser.evaluate("sleep(1000)");
  browser.button(true, {960, 560});
  const Browser::Json pan = browser.evaluate(fmt::format("{}({})", kPan, seconds * 1000));
  browser.button(false, {960, 560});
  const std::vector<int> at_rest =
      browser.evaluate(fmt::format("sleep(2000).then(() => probe.messages = []).then(() => "
                                   "sleep({})).then(() => probe.messages)",
                                   seconds * 1000));

  fmt::print(
      "| Click, median ms | 95th percentile ms | Panning, frames a second | kB a frame | At rest "
      "for {} s | Vector target |\n"
      "| ---: | ---: | ---: | ---: | --- | --- |\n| {:.0f} | {:.0f} | {:.0f} | {:.0f} | {} "
      "messages of at most {} bytes | {} |\n",
      seconds, times[times.size() / 2], times[times.size() * 95 / 100], pan[0].get<double>(),
      pan[1].get<double>() / 1000, at_rest.size(), at_rest.empty() ? 0 : std::ranges::max(at_rest),
      control.info().vector_target);
}

}  // namespace trapeze::bench
