#include "share/share.h"

#include "share/net/tls_relay.h"
#include "share/vnc/session.h"
#include "share/web/site.h"
#include "tunnel/folder.h"
#include "tunnel/token.h"

#include <trapeze/control.h>
#include <trapeze/watcher.h>
#include <tunnel/credentials.h>

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>

namespace trapeze::share {
namespace {

wire::TlsAddress parse_address(std::string_view option, const std::string& text) try {
  return wire::TlsAddress::parse("tls:" + text);
} catch (const Error&) {
  throw Error(
      fmt::format("{}: '{}' is not HOST:PORT, such as 127.0.0.1:8080 or [::1]:0", option, text));
}

bool is_path(const std::string& address) {
  return address.find('/') != std::string::npos || address.find(':') == std::string::npos;
}

std::string machine_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

/// Where to tell viewers to connect.
std::string advertised(const wire::TlsAddress& asked, const Listener& listener,
                       const Options& options) {
  wire::TlsAddress address = listener.bound();
  if (address.host == "0.0.0.0" || address.host == "::") {
    address.host = options.hosts.empty() ? machine_name() : options.hosts.front();
  } else if (!listener.is_loopback()) {
    address.host = asked.host;
  }
  return address.host_and_port();
}

/// Null where the connection stays on this machine, and the user has not asked for TLS.
tunnel::TlsContext tls_for(const Listener& listener, const Options& options) {
  if (options.credentials) return tunnel::daemon_context(*options.credentials);
  if (listener.is_loopback()) return nullptr;
  const std::filesystem::path folder = tunnel::default_credentials();
  if (tunnel::folder::has(folder / tunnel::folder::kKey)) return tunnel::daemon_context(folder);
  throw Error(
      ErrorKind::file,
      fmt::format(
          "{} is not loopback, so it needs TLS, and {} has no key; run `trapeze credentials`",
          listener.bound().host, folder.string()));
}

std::string token_for(const Options& options) {
  if (!options.token_file) return tunnel::make_token();
  std::string token = tunnel::read_token(*options.token_file);
  const auto is_plain = [](const char& letter) { return wire::is_name({&letter, 1}); };
  if (std::ranges::all_of(token, is_plain)) return token;
  throw Error(ErrorKind::file,
              *options.token_file +
                  ": a token for a URL has only letters, digits, hyphens and underscores");
}

std::string read_password(const std::string& path) {
  tunnel::folder::check_private(path);
  std::array<char, 256> line{};
  std::ifstream file(path);
  file.getline(line.data(), line.size());
  std::string password = line.data();
  if (password.ends_with('\r')) password.pop_back();
  if (file.fail() || password.empty())
    throw Error(ErrorKind::file, path + ": the first line must be a password of 1 to 255 bytes");
  return password;
}

/// Where VNC viewers connect, and what they must show.
struct VncPort {
  VncPort(const std::string& wanted, const Options& options, const Output& output) {
    if (is_path(wanted)) {
      if (options.password_file)
        throw Error("--password-file is for TCP; a VNC socket is its owner's alone");
      listener.emplace(address = wanted);
      return;
    }
    const wire::TlsAddress asked = parse_address("--vnc", wanted);
    if (!options.password_file)
      throw Error("VNC on TCP needs a password; give --password-file, or a socket's path to --vnc");
    guard.password = read_password(*options.password_file);
    address = advertised(asked, listener.emplace(asked), options);
    tls = tls_for(*listener, options);
    guard.tls = tls.get();
    if (!tls && guard.password->size() > kVncPasswordBytes)
      output.warning(fmt::format("without TLS, VNC checks only the first {} bytes of a password",
                                 kVncPasswordBytes));
  }

  std::optional<Listener> listener;
  std::string address;
  tunnel::TlsContext tls;
  VncGuard guard;
};

/// Fails now for what would fail each viewer.
void check(const Scope& scope) {
  const Watcher watcher(scope.display, scope.window);
  if (scope.view_only) return;
  try {
    Control(scope.display).paste_types();
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::bad_argument) throw;
    throw Error(
        "a watch token cannot drive the display; add --view-only, or get the control token");
  }
}

void share(const Options& options, const Output& output) {
  const wire::TlsAddress asked = parse_address("--web", options.web);
  std::optional<VncPort> vnc;
  if (options.vnc) vnc.emplace(*options.vnc, options, output);
  const Listener web(asked);
  const tunnel::TlsContext tls = tls_for(web, options);
  std::vector<std::string> hosts = options.hosts;
  hosts.insert(hosts.end(), {asked.host, machine_name()});
  const Site site(options.scope, token_for(options), std::move(hosts));
  check(options.scope);

  std::vector<Service> services{{web, [&](Stream socket, const Admit& admit) {
                                   std::optional<TlsRelay> relay;
                                   site.serve(tls ? relay.emplace(*tls, socket).plain() : socket,
                                              admit, !web.is_loopback());
                                 }}};
  if (vnc) {
    services.push_back({*vnc->listener, [&](Stream socket, const Admit& admit) {
                          run_vnc_session(socket, admit, options.scope, vnc->guard);
                        }});
  }
  const auto announce = [&] {
    output.address(fmt::format("{}://{}{}", tls ? "https" : "http", advertised(asked, web, options),
                               site.target()));
    if (vnc) output.address(vnc->address);
  };
  serve_forked(services, announce, output.warning);
}

}  // namespace

extern "C" TRAPEZE_API const ShareModule trapeze_module{share};

}  // namespace trapeze::share
