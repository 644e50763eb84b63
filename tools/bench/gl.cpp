#include "gl.h"

#include <trapeze/error.h>
#include <trapeze/gl.h>

#include <fmt/core.h>

namespace trapeze::bench {
namespace {

double microseconds_each(Run& run, const Workload& workload, Effort effort) {
  const std::function<void()> work = [&] { run.draw(); };
  return best_seconds({&work, 1}, effort).front() * 1e6 / static_cast<double>(workload.count);
}

/// The cells of one mode.
std::string measure_mode(const std::shared_ptr<GlDevice>& device, const Workload& workload,
                         Mode mode, const Image& expected, Effort effort) {
  const std::unique_ptr<Run> run = run_trapeze(workload, device, mode);
  run->draw();
  if (mode == Mode::precise && run->picture() != expected) {
    throw Error(fmt::format("OpenGL drew other bytes for {} at {}", workload.name, workload.size));
  }
  check_picture(workload, "OpenGL", run->picture(), expected);

  const GlCounters before = device->counters();
  run->draw();
  const GlCounters after = device->counters();
  return fmt::format("{:.1f} | {} | {} | {} |", microseconds_each(*run, workload, effort),
                     after.draw_calls - before.draw_calls,
                     (after.bytes_uploaded - before.bytes_uploaded) >> 10,
                     (after.bytes_read_back - before.bytes_read_back) >> 10);
}

}  // namespace

void print_gl(std::span<const Recipe> recipes, Effort effort) {
  const std::shared_ptr<GlDevice> device = gl_device();
  fmt::print("{}\n\n", device->acceleration().driver);
  fmt::print(
      "| Workload | Operations | CPU µs | Precise µs | Draw calls | KiB up | KiB back "
      "| Imprecise µs | Draw calls | KiB up | KiB back |\n"
      "| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |\n");
  for (const Recipe& recipe : recipes) {
    const Workload workload = recipe.make();
    const std::unique_ptr<Run> cpu = run_trapeze(workload, memory_device(1));
    cpu->draw();
    const Image expected = cpu->picture();
    fmt::print("| {} {} | {} | {:.1f} |", workload.name, workload.size, workload.count,
               microseconds_each(*cpu, workload, effort));
    for (const Mode mode : {Mode::precise, Mode::imprecise}) {
      fmt::print(" {}", measure_mode(device, workload, mode, expected, effort));
    }
    fmt::print("\n");
  }
  fmt::print("\nRequests that fell back to the CPU: {}\n", device->counters().fallbacks);
}

}  // namespace trapeze::bench
