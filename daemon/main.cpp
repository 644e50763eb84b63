#include <compositor/cpu.h>
#include <compositor/gl.h>
#include <trapeze/error.h>
#include <trapeze/version.h>
#include <wire/address.h>

#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <functional>
#include <thread>
#include <utility>

#include "backend_choice.h"
#include "log.h"
#include "net/listener.h"
#include "options.h"
#include "output/desktop.h"
#include "server.h"
#include "supervisor.h"

namespace trapeze::daemon {
namespace {

/// How long the last requests may take once the daemon is told to stop.
constexpr std::chrono::seconds kTimeout{1};

/// In the desktop's units.
constexpr Size kDefaultSize{1280, 800};

void prepare_process() {
  std::signal(SIGPIPE, SIG_IGN);
  // Only the first arena gives all of its free pages back. Drawing allocates too little to contend.
  mallopt(M_ARENA_MAX, 1);
  // The first trim is not safe beside another if a sanitizer has replaced the allocator.
  malloc_trim(0);
  // The usual soft limit is for programs that call `select`, and would cap the number of clients.
  rlimit descriptors{};
  if (getrlimit(RLIMIT_NOFILE, &descriptors) == 0) {
    descriptors.rlim_cur = descriptors.rlim_max;
    setrlimit(RLIMIT_NOFILE, &descriptors);
  }
}

/// Why OpenGL is not even to be tried for drawing.
std::optional<std::string> rule_out_gl(const Options& options) {
  if (options.backend == "cpu") return "--backend says so";
  return options.backend == "auto" ? find_lack_of_gpu() : std::nullopt;
}

std::unique_ptr<compositor::Backend> make_cpu_backend(const Options& options,
                                                      std::string_view why) {
  log::info(fmt::format("drawing on the CPU: {}", why));
  return compositor::make_cpu_backend(options.threads);
}

std::unique_ptr<compositor::Backend> try_gl_backend(const Options& options,
                                                    const std::optional<Desktop>& desktop) {
  const auto make_gl = [&] {
    return compositor::make_gl_backend(
        desktop ? desktop->make_drawing_context() : compositor::make_egl_context(),
        options.threads);
  };
  GlVerdict verdict = options.backend == "gl" ? GlVerdict{make_gl()} : try_gl(make_gl);
  if (!verdict.backend) return make_cpu_backend(options, verdict.objection);
  log::info(fmt::format("drawing on {}", verdict.backend->acceleration().driver));
  return std::move(verdict.backend);
}

std::unique_ptr<Output> make_output(const Options& options, std::optional<Desktop>& desktop,
                                    Screen& screen) {
  if (!desktop) return make_headless_output(screen, options.refresh_hz);
  if (const auto& why = desktop->lack_of_gl()) log::info("presenting without OpenGL: " + *why);
  if (options.rootless) return make_rootless_output(*desktop, screen, options.refresh_hz);
  const Nesting kiosk = options.size ? Nesting::kiosk : Nesting::fullscreen_kiosk;
  return make_desktop_output(*desktop, screen, options.refresh_hz,
                             options.kiosk ? kiosk : Nesting::window);
}

DisplayInfo constants(const Options& options, const compositor::Backend& backend,
                      const Output& output) {
  return {.version = std::string(version()),
          .acceleration = backend.acceleration(),
          .vector_target = std::string(compositor::vector_target()),
          .output = std::string(output.name()),
          .refresh_hz = static_cast<std::uint32_t>(options.refresh_hz),
          .threads = options.threads > 0 ? options.threads : std::thread::hardware_concurrency(),
          .limits = limits_of(options.quotas)};
}

ExitStatus report(const std::exception& error) {
  std::fprintf(stderr, "trapezed: %s\n", error.what());
  return kFailure;
}

ExitStatus run(const Options& options) {
  prepare_process();
  const Layout first_layout = options.layout.empty() ? Layout() : read_layout(options.layout);
  Supervisor supervisor;
  Endpoints endpoints = find_endpoints(options.socket);
  const std::string path = endpoints.path;
  auto listener = std::make_unique<Listener>(std::exchange(endpoints, {}), options.remote);
  Listener& sockets = *listener;

  const std::optional<std::string> no_gl = rule_out_gl(options);
  std::optional<Desktop> desktop;
  if (!options.headless) desktop.emplace(!no_gl);
  const auto backend = no_gl ? make_cpu_backend(options, *no_gl) : try_gl_backend(options, desktop);
  // No client's pixels are left, so a new daemon serves them better than this one can.
  if (auto* gl = dynamic_cast<compositor::GlBackend*>(backend.get()))
    gl->on_reset([&] { supervisor.fail("the GPU was reset"); });

  const double density = desktop ? desktop->density() : 1;
  const double scale = options.scale.value_or(std::clamp(density, 1.0, 4.0));
  const bool covers_monitor = desktop && (options.kiosk || options.rootless);
  const Size size = covers_monitor ? desktop->size() : scaled(kDefaultSize, density);
  Screen screen(*backend, options.rootless ? size : options.size.value_or(size),
                Decoration(scale, !options.rootless && !options.kiosk), options.kiosk);
  if (options.clock == "manual") screen.make_clock_manual(options.refresh_hz);
  const auto output = make_output(options, desktop, screen);
  SharedState shared{*backend, screen, *output, constants(options, *backend, *output),
                     options.quotas};
  Server server(shared);

  const auto serve = [&] {
    log::info(fmt::format("listening on {}", path));
    announce_ready();
    output->run();
  };
  const auto wind_down = [&] {
    output->stop();
    announce_stopping();
    screen.close_all();
    const bool all_ended = server.stop(kTimeout);
    sockets.close();
    listener.reset();
    return all_ended;
  };
  const auto apply = [&](const Layout& layout) {
    std::set<std::string> names;
    for (const auto& [name, place] : layout) names.insert(name);
    sockets.set_names(names);
    screen.arrange([&](WindowStack& stack) { stack.set_layout(layout); });
  };
  const auto reload = [&] {
    try {
      apply(read_layout(options.layout));
      log::info("reread " + options.layout);
    } catch (const std::exception& error) {
      log::warning(fmt::format("{}; the layout stays as it was", error.what()));
    }
  };
  apply(first_layout);
  sockets.start({.on_connection = std::bind_front(&Server::serve, &server),
                 .on_stop_signal = [&] { supervisor.stop(); },
                 .on_reload_signal = options.layout.empty() ? nullptr : std::function(reload)});
  return supervisor.run(serve, wind_down, desktop ? desktop->descriptor() : -1);
}

}  // namespace
}  // namespace trapeze::daemon

int main(int argc, char** argv) {
  using namespace trapeze::daemon;
  try {
    const auto parsed = parse_options(argc, argv);
    if (const auto* status = std::get_if<ExitStatus>(&parsed)) return *status;
    return run(std::get<Options>(parsed));
  } catch (const std::exception& error) {
    return report(error);
  }
}
