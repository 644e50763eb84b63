#include "net/listener.h"

#include <trapeze/error.h>
#include <tunnel/credentials.h>
#include <tunnel/gate.h>
#include <wire/address.h>

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <asio/io_context.hpp>
#include <asio/local/stream_protocol.hpp>
#include <asio/post.hpp>
#include <asio/signal_set.hpp>
#include <asio/steady_timer.hpp>

#include <list>
#include <optional>
#include <thread>

#include "log.h"
#include "net/rationed_log.h"
#include "net/socket_claim.h"

namespace trapeze::daemon {
namespace {

using Local = asio::local::stream_protocol;

using wire::Role;

std::uint32_t peer_pid(const wire::Descriptor& socket) {
  ucred peer{};
  socklen_t size = sizeof peer;
  getsockopt(socket.get(), SOL_SOCKET, SO_PEERCRED, &peer, &size);
  return peer.pid;
}

/// A socket that listens, and the role of those who come in by it.
struct Door {
  Door(asio::io_context& io, const std::string& path, Role granted)
      : acceptor(io), pause(io), role(granted) {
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
};

std::unique_ptr<tunnel::Gate> open_gate(const RemoteOptions& remote) {
  if (!remote.listen) return nullptr;
  return std::make_unique<tunnel::Gate>(
      *remote.listen,
      remote.credentials.empty() ? tunnel::default_credentials().string() : remote.credentials,
      tunnel::Gate::Timeouts{.login = std::chrono::seconds(remote.login_timeout_seconds),
                             .peer = std::chrono::seconds(remote.peer_timeout_seconds)});
}

}  // namespace

class Listener::Impl {
 public:
  Impl(const std::string& path, const RemoteOptions& remote)
      : claim_(std::in_place, path), gate_(open_gate(remote)) {
    // The application socket comes last: whoever waits for it then finds both.
    doors_.emplace_back(io_, wire::control_path(path), Role::control);
    doors_.emplace_back(io_, path, Role::application);
  }

  void start(Handlers handlers) {
    handlers_ = std::move(handlers);
    signals_.async_wait([this](const std::error_code& error, int /*signal*/) {
      if (!error) handlers_.on_stop_signal();
    });
    for (Door& door : doors_) accept(door);
    if (gate_) start_gate();
    thread_ = std::thread([this] { io_.run(); });
  }

  void close() {
    if (gate_) gate_->close();
    io_.stop();
    if (thread_.joinable()) thread_.join();
    doors_.clear();
    claim_.reset();
  }

 private:
  void start_gate() {
    for (const wire::TlsAddress& address : gate_->addresses()) {
      log::info("taking remote clients at " + address.text());
    }
    const auto on_refusal = [this](const std::string& who, const std::string& cause) {
      refusals_.warning(fmt::format("refused {}: {}", who, cause));
    };
    const auto on_failure = [](const std::string& who, const std::string& cause) {
      log::warning(fmt::format("lost {}: {}", who, cause));
    };
    gate_->start({.on_entry = std::bind_front(&Impl::enter, this),
                  .on_refusal = on_refusal,
                  .on_failure = on_failure});
  }

  // Runs on the gate's thread, and hands the client over to the listener's.
  void enter(const std::string& who, Role role, wire::Descriptor socket) {
    log::info(fmt::format("admitted {} {}", who, role == Role::control ? "to control" : "to draw"));
    asio::post(io_, [this, peer = Peer{std::move(socket), role}]() mutable {
      try {
        handlers_.on_connection(std::move(peer));
      } catch (const std::exception& failure) {
        log::warning(fmt::format("cannot take a connection: {}", failure.what()));
      }
    });
  }

  void accept(Door& door) {
    door.acceptor.async_accept([this, &door](std::error_code error, Local::socket socket) {
      if (error) return retry_later(door, error.message());
      try {
        Peer peer{wire::Descriptor(socket.release()), door.role};
        peer.pid = peer_pid(peer.socket);
        handlers_.on_connection(std::move(peer));
      } catch (const std::exception& failure) {
        return retry_later(door, failure.what());
      }
      accept(door);
    });
  }

  // The daemon is out of descriptors, threads or memory, and trying at once would only spin.
  void retry_later(Door& door, const std::string& cause) {
    log::warning("cannot take a connection: " + cause);
    door.pause.expires_after(std::chrono::milliseconds(250));
    door.pause.async_wait([this, &door](std::error_code /*error*/) { accept(door); });
  }

  asio::io_context io_;
  asio::signal_set signals_{io_, SIGTERM, SIGINT};
  std::optional<SocketClaim> claim_;
  std::list<Door> doors_;
  Handlers handlers_;
  RationedLog refusals_;
  std::unique_ptr<tunnel::Gate> gate_;
  std::thread thread_;
};

Listener::Listener(const std::string& path, const RemoteOptions& remote)
    : impl_(std::make_unique<Impl>(path, remote)) {}

Listener::~Listener() {
  close();
}

void Listener::start(Handlers handlers) {
  impl_->start(std::move(handlers));
}

void Listener::close() {
  impl_->close();
}

}  // namespace trapeze::daemon
