#include "net/listener.h"

#include <trapeze/error.h>
#include <tunnel/credentials.h>
#include <tunnel/server.h>
#include <wire/address.h>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <asio/io_context.hpp>
#include <asio/local/stream_protocol.hpp>
#include <asio/post.hpp>
#include <asio/signal_set.hpp>
#include <asio/steady_timer.hpp>

#include <csignal>
#include <map>
#include <optional>
#include <thread>
#include <vector>

#include "log.h"
#include "net/rate_limited_log.h"
#include "net/socket_claim.h"

namespace trapeze::daemon {
namespace {

using Local = asio::local::stream_protocol;

using wire::Role;

Identity identify(const wire::Descriptor& socket, Role role, const std::string& name) {
  ucred peer{.uid = static_cast<uid_t>(-1)};
  socklen_t size = sizeof peer;
  getsockopt(socket.get(), SOL_SOCKET, SO_PEERCRED, &peer, &size);
  return {role,
          static_cast<std::uint32_t>(peer.pid),
          fmt::format("user {}", peer.uid),
          peer.uid == geteuid(),
          false,
          name};
}

bool is_ignored(int signal) {
  struct sigaction action {};
  return sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

/// A socket that listens, and the role of those who come in by it.
struct ListeningSocket {
  ListeningSocket(asio::io_context& io, const std::string& path, const wire::Descriptor& passed,
                  Role granted)
      : acceptor(io), pause(io), role(granted) {
    if (passed) {
      acceptor.assign(Local(), fcntl(passed.get(), F_DUPFD_CLOEXEC, 0));
      return;
    }
    std::error_code error;
    acceptor.open(Local(), error);
    if (!error) acceptor.bind(path, error);
    // No one can connect before `listen`, so the wider mode until now lets no one in.
    if (!error && chmod(path.c_str(), S_IRUSR | S_IWUSR) != 0) {
      error.assign(errno, std::generic_category());
    }
    if (!error) acceptor.listen(Local::acceptor::max_listen_connections, error);
    if (error) throw Error("cannot listen on " + path + ": " + error.message());
  }

  Local::acceptor acceptor;
  asio::steady_timer pause;
  Role role;
  std::string name;
};

/// The socket of one place in a layout.
struct NamedSocket {
  NamedSocket(asio::io_context& io, const std::string& path, const std::string& name)
      : claim(path, {path}), listening(io, path, {}, Role::application) {
    listening.name = name;
  }

  SocketClaim claim;
  ListeningSocket listening;
};

std::unique_ptr<tunnel::TunnelServer> open_tunnels(const RemoteOptions& remote) {
  if (!remote.listen) return nullptr;
  return std::make_unique<tunnel::TunnelServer>(
      *remote.listen,
      remote.credentials.empty() ? tunnel::default_credentials().string() : remote.credentials,
      tunnel::TunnelServer::Timeouts{.login = std::chrono::seconds(remote.login_timeout_seconds),
                                     .peer = std::chrono::seconds(remote.peer_timeout_seconds)});
}

}  // namespace

class Listener::Impl {
 public:
  Impl(const Endpoints& endpoints, const RemoteOptions& remote) : path_(endpoints.path) {
    // Under `nohup` it stays ignored, unless it is to reload.
    if (!is_ignored(SIGHUP)) signals_.add(SIGHUP);
    const std::string control = wire::control_path(endpoints.path);
    std::vector<std::string> own;
    if (!endpoints.application) own.push_back(endpoints.path);
    if (!endpoints.control) own.push_back(control);
    if (!own.empty()) claim_.emplace(endpoints.path, std::move(own));
    tunnels_ = open_tunnels(remote);
    // The application socket comes last: whoever waits for it then finds both.
    acceptors_.push_back(
        std::make_shared<ListeningSocket>(io_, control, endpoints.control, Role::control));
    acceptors_.push_back(std::make_shared<ListeningSocket>(
        io_, endpoints.path, endpoints.application, Role::application));
  }

  void start(Handlers handlers) {
    handlers_ = std::move(handlers);
    if (handlers_.on_reload_signal) signals_.add(SIGHUP);
    await_signal();
    keep_spare();
    for (const auto& listening : acceptors_) accept(listening);
    if (tunnels_) start_tunnels();
    thread_ = std::thread([this] { io_.run(); });
  }

  void set_names(const std::set<std::string>& names) {
    std::map<std::string, std::shared_ptr<NamedSocket>> wanted;
    std::vector<std::shared_ptr<ListeningSocket>> added;
    for (const std::string& name : names) {
      const auto known = named_.find(name);
      auto& socket = wanted[name] =
          known != named_.end() ? known->second
                                : std::make_shared<NamedSocket>(io_, path_ + "@" + name, name);
      if (known == named_.end()) added.emplace_back(socket, &socket->listening);
    }
    named_ = std::move(wanted);
    for (const auto& listening : added) accept(listening);
  }

  void close() {
    if (tunnels_) tunnels_->close();
    io_.stop();
    if (thread_.joinable()) thread_.join();
    acceptors_.clear();
    named_.clear();
    claim_.reset();
  }

 private:
  void start_tunnels() {
    for (const wire::TlsAddress& address : tunnels_->addresses()) {
      log::info("taking remote clients at " + address.text());
    }
    const auto on_refusal = [this](const std::string& who, const std::string& cause) {
      refusals_.warning(fmt::format("refused {}: {}", who, cause));
    };
    const auto on_failure = [](const std::string& who, const std::string& cause) {
      log::warning(fmt::format("lost {}: {}", who, cause));
    };
    tunnels_->start({.on_entry = std::bind_front(&Impl::enter, this),
                     .on_refusal = on_refusal,
                     .on_failure = on_failure});
  }

  // Runs on the tunnels' thread, and hands the client over to the listener's.
  void enter(const std::string& who, const tunnel::Grant& grant, wire::Descriptor socket) {
    const auto& [role, name, is_valid] = grant;
    log::info(
        fmt::format("admitted {} {}", name.empty() ? who : who + " as " + name,
                    role == Role::application ? "to draw" : "to " + std::string(name_of(role))));
    Identity identity{.role = role,
                      .user = "host " + who.substr(0, who.rfind(':')),
                      .is_remote = true,
                      .name = name,
                      .is_admitted = is_valid};
    asio::post(io_, [this, peer = Peer{std::move(socket), std::move(identity)}]() mutable {
      try {
        handlers_.on_connection(std::move(peer));
      } catch (const std::exception& failure) {
        log::warning(fmt::format("cannot take a connection: {}", failure.what()));
      }
    });
  }

  void await_signal() {
    signals_.async_wait([this](const std::error_code& error, int signal) {
      if (error) return;
      const bool reloads = signal == SIGHUP && handlers_.on_reload_signal;
      reloads ? handlers_.on_reload_signal() : handlers_.on_stop_signal();
      await_signal();
    });
  }

  // A reload may close a socket after it has become ready, so the handlers hold it weakly.
  void accept(const std::shared_ptr<ListeningSocket>& listening) {
    listening->acceptor.native_non_blocking(true);
    // Waiting takes no descriptor. `accept` fails for the lack of one even if no one is there.
    listening->acceptor.async_wait(Local::acceptor::wait_read,
                                   [this, weak = std::weak_ptr(listening)](std::error_code error) {
                                     const auto ready = weak.lock();
                                     if (error || !ready) return;
                                     try {
                                       admit(*ready);
                                       keep_spare();
                                     } catch (const std::exception& failure) {
                                       return retry_later(ready, failure.what());
                                     }
                                     accept(ready);
                                   });
  }

  // One descriptor stays in reserve, so that a newcomer can at least be told that there are no
  // more.
  void keep_spare() {
    if (!spare_) spare_ = wire::Descriptor(eventfd(0, EFD_CLOEXEC));
  }

  void admit(ListeningSocket& listening) {
    const auto take = [&] {
      return wire::Descriptor(
          accept4(listening.acceptor.native_handle(), nullptr, nullptr, SOCK_CLOEXEC));
    };
    wire::Descriptor socket = take();
    if (!socket && (errno == EMFILE || errno == ENFILE)) {
      spare_ = {};
      socket = take();
    }
    if (!socket && errno != EAGAIN && errno != ECONNABORTED)
      wire::throw_errno(ErrorKind::lost_connection, "accept");
    if (!socket) return;
    Identity identity = identify(socket, listening.role, listening.name);
    handlers_.on_connection({std::move(socket), std::move(identity)});
  }

  // The daemon is out of descriptors, threads or memory, and trying at once would only spin.
  void retry_later(const std::shared_ptr<ListeningSocket>& listening, const std::string& cause) {
    log::warning("cannot take a connection: " + cause);
    listening->pause.expires_after(std::chrono::milliseconds(250));
    listening->pause.async_wait([this, weak = std::weak_ptr(listening)](std::error_code /*error*/) {
      if (const auto still = weak.lock()) accept(still);
    });
  }

  asio::io_context io_;
  asio::signal_set signals_{io_, SIGTERM, SIGINT};
  std::optional<SocketClaim> claim_;
  std::string path_;
  std::vector<std::shared_ptr<ListeningSocket>> acceptors_;
  std::map<std::string, std::shared_ptr<NamedSocket>> named_;
  Handlers handlers_;
  wire::Descriptor spare_;
  RateLimitedLog refusals_;
  std::unique_ptr<tunnel::TunnelServer> tunnels_;
  std::thread thread_;
};

Listener::Listener(const Endpoints& endpoints, const RemoteOptions& remote)
    : impl_(std::make_unique<Impl>(endpoints, remote)) {}

Listener::~Listener() {
  close();
}

void Listener::set_names(const std::set<std::string>& names) {
  impl_->set_names(names);
}

void Listener::start(Handlers handlers) {
  impl_->start(std::move(handlers));
}

void Listener::close() {
  impl_->close();
}

}  // namespace trapeze::daemon
