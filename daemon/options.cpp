#include "options.h"

#include <trapeze/error.h>
#include <trapeze/image.h>
#include <trapeze/version.h>

#include <CLI/CLI.hpp>

#include <charconv>

namespace trapeze::daemon {
namespace {

bool parse_number(std::string_view text, int& number) {
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc{} && end == text.end();
}

Size parse_size(std::string_view text) {
  Size size;
  const std::size_t cross = text.find('x');
  if (cross == std::string_view::npos || !parse_number(text.substr(0, cross), size.width) ||
      !parse_number(text.substr(cross + 1), size.height)) {
    throw CLI::ValidationError("--size", std::string(text) + " is not WxH, such as 1280x800");
  }
  try {
    check_size(size);
  } catch (const Error& error) {
    throw CLI::ValidationError("--size", error.what());
  }
  return size;
}

void add_remote(CLI::App& app, RemoteOptions& remote) {
  const auto set_address = [&remote](const std::string& text) {
    try {
      remote.listen = wire::TlsAddress::parse(text);
    } catch (const Error& error) {
      throw CLI::ValidationError("--listen", error.what());
    }
  };
  auto* listen = app.add_option_function<std::string>(
      "--listen", set_address, "Also take clients from the network; port 0 picks a free one");
  listen->type_name("tls:HOST:PORT")->group("Remote");
  const auto add = [&](const char* name, auto& value, const char* meaning) {
    return app.add_option(name, value, meaning)->needs(listen)->group("Remote");
  };
  const auto add_timeout = [&](const char* name, int& seconds, const char* meaning) {
    add(name, seconds, meaning)
        ->type_name("SECONDS")
        ->check(CLI::Range(1, 86400))
        ->capture_default_str();
  };
  add("--credentials", remote.credentials,
      "What `trapeze credentials` made; by default TRAPEZE_CREDENTIALS, else "
      "~/.config/trapeze/credentials")
      ->type_name("DIR");
  add_timeout("--login-timeout", remote.login_timeout_seconds,
              "How long a peer may take to show its token");
  add_timeout("--peer-timeout", remote.peer_timeout_seconds,
              "How soon each side gives up on the other once that is silent");
}

void add_quotas(CLI::App& app, Quotas& quotas) {
  const auto add = [&](const char* name, auto& value, const char* meaning) {
    return app.add_option(name, value, meaning)
        ->check(CLI::Range(1, 1 << 30))
        ->capture_default_str()
        ->group("Quotas");
  };
  add("--client-memory", quotas.memory_mib, "The MiB that each client may hold");
  add("--total-memory", quotas.total_memory_mib, "The MiB that all clients together may hold")
      ->default_str("3/4 of the machine's");
  add("--client-resources", quotas.resources, "The surfaces and shapes that each client may hold");
  add("--client-windows", quotas.windows, "The windows that each client may have");
  add("--client-descriptors", quotas.descriptors,
      "The descriptors that may wait for each client's requests");
  add("--client-events", quotas.events, "The events that may wait for each client");
  add("--request-work", quotas.work_millions,
      "The work that one request may take, in millions of units");
  add("--connections", quotas.connections, "The applications that may be connected at once");
  add("--user-connections", quotas.user_connections, "The same for each user or remote host")
      ->default_str("256, but none for the daemon's own user");
  app.add_option("--stale-timeout", quotas.stale_seconds,
                 "How long windows wait for an application that reconnects")
      ->type_name("SECONDS")
      ->check(CLI::Range(0, 1 << 30))
      ->capture_default_str()
      ->group("Quotas");
}

}  // namespace

std::variant<Options, ExitStatus> parse_options(int count, char** arguments) {
  Options options;
  CLI::App app("The Trapeze display server.", "trapezed");
  app.set_version_flag("--version", "trapezed " + std::string(version()));
  app.add_option("--socket", options.socket,
                 "Where to listen; by default TRAPEZE_DISPLAY, else $XDG_RUNTIME_DIR/trapeze-0")
      ->type_name("PATH");
  auto* headless =
      app.add_flag("--headless", options.headless, "Keep the screen in memory, and open no window");
  auto* rootless =
      app.add_flag("--rootless", options.rootless, "Give each window its own window on the desktop")
          ->excludes(headless);
  app.add_flag("--kiosk", options.kiosk, "Let no key or drag close, move or switch windows")
      ->excludes(rootless);
  app.add_option("--layout", options.layout, "Give applications fixed places; SIGHUP rereads it")
      ->type_name("FILE")
      ->excludes(rootless);
  app.add_option_function<std::string>(
         "--size", [&](const std::string& text) { options.size = parse_size(text); },
         "The screen's size in pixels")
      ->type_name("WxH")
      ->default_str("1280x800 of the desktop's units");
  app.add_option("--scale", options.scale, "Pixels to each unit of a window, for a HiDPI screen")
      ->check(CLI::Range(1.0, 4.0))
      ->check([](const std::string& text) {
        return text.find_first_of("nN") == std::string::npos ? "" : text + " is not a number";
      })
      ->default_str("the desktop's, or 1");
  app.add_option("--refresh", options.refresh_hz,
                 "The most frames that the screen shows in a second")
      ->type_name("HZ")
      ->check(CLI::Range(1, 1000))
      ->capture_default_str();
  app.add_option("--clock", options.clock, "With manual, time passes only by `trapeze tick`")
      ->check(CLI::IsMember({"real", "manual"}))
      ->capture_default_str();
  app.add_option("--backend", options.backend, "What draws")
      ->check(CLI::IsMember({"auto", "cpu", "gl"}))
      ->capture_default_str();
  app.add_option("--threads", options.threads,
                 "Threads that share one large request; 0 for one a core")
      ->check(CLI::Range(0, 1024))
      ->capture_default_str();
  add_remote(app, options.remote);
  add_quotas(app, options.quotas);

  try {
    app.parse(count, arguments);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? kSuccess : kWrongUsage;
  }
  return options;
}

}  // namespace trapeze::daemon
