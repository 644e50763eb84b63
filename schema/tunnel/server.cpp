#include <tunnel/server.h>

#include <fmt/core.h>
#include <asio/co_spawn.hpp>
#include <asio/detached.hpp>
#include <asio/io_context.hpp>
#include <asio/post.hpp>
#include <asio/steady_timer.hpp>
#include <asio/write.hpp>

#include <algorithm>
#include <future>
#include <list>
#include <map>
#include <optional>

#include "tls.h"
#include "token.h"
#include "tunnel.h"

namespace trapeze::tunnel {
namespace {

using Task = asio::awaitable<void>;
using asio::use_awaitable;

constexpr std::size_t kMostPending = 128;
constexpr std::chrono::seconds kLastWords{1};

wire::TlsAddress address_of(const Tcp::endpoint& endpoint) {
  return {endpoint.address().to_string(), endpoint.port()};
}

/// A peer that has not shown a token yet.
struct PendingPeer {
  PendingPeer(Tcp::socket accepted, const Tcp::endpoint& from)
      : socket(std::move(accepted)), host(from.address()), name(address_of(from).host_and_port()) {}

  Tcp::socket socket;
  std::optional<Stream> stream;  ///< Takes the socket once the peer speaks: silence costs no TLS.
  asio::steady_timer deadline{socket.get_executor()};
  asio::ip::address host;
  std::string name;
  bool reported = false;
};

using PendingPeers = std::vector<std::shared_ptr<PendingPeer>>;

// Turning newcomers away would let idle connections lock everyone out. So one who waits makes room:
// from the host with the most, silent if there is such a one, and the oldest of those.
PendingPeer& least_promising(const PendingPeers& peers) {
  std::map<asio::ip::address, int> crowd;
  for (const auto& pending : peers) ++crowd[pending->host];
  const auto suspicion = [&](const auto& pending) {
    return std::pair(crowd[pending->host], !pending->stream);
  };
  return **std::ranges::max_element(peers, {}, suspicion);
}

Task refuse_plain_text(Tcp::socket& socket) {
  const std::span<const std::byte> refusal = plain_text_refusal();
  co_await asio::async_write(socket, asio::buffer(refusal.data(), refusal.size()), use_awaitable);
  socket.shutdown(Tcp::socket::shutdown_send);
  // Closing with bytes unread would reset the connection, and the refusal could be lost.
  std::vector<std::byte> unread(16 << 10);
  co_await asio::async_read(socket, asio::buffer(unread), use_awaitable);
}

}  // namespace

class TunnelServer::Impl {
 public:
  Impl(const wire::TlsAddress& address, const std::filesystem::path& credentials, Timeouts timeouts)
      : tokens_(credentials), context_(daemon_context(credentials).release()), timeouts_(timeouts) {
    try {
      listen(address);
    } catch (const std::system_error& error) {
      throw Error(fmt::format("cannot listen on {}: {}", address.text(), error.code().message()));
    }
  }

  ~Impl() {
    if (!running_.valid()) return;
    close();
    running_.wait_for(kLastWords);
    io_.stop();
    running_.wait();
  }

  const std::vector<wire::TlsAddress>& addresses() const { return addresses_; }

  void start(Handlers handlers) {
    handlers_ = std::move(handlers);
    for (Tcp::acceptor& acceptor : acceptors_)
      asio::co_spawn(io_, accept(acceptor), asio::detached);
    running_ = std::async(std::launch::async, [this] { io_.run(); });
  }

  void close() {
    asio::post(io_, [this] {
      for (Tcp::acceptor& acceptor : acceptors_) acceptor.close();
      while (!pending_.empty()) dismiss(*pending_.back(), "the daemon is stopping");
    });
  }

 private:
  void listen(const wire::TlsAddress& address) {
    const auto found = Tcp::resolver(io_).resolve(address.host, std::to_string(address.port),
                                                  Tcp::resolver::numeric_service);
    std::error_code absent;
    for (Tcp::endpoint endpoint : found) {
      if (!addresses_.empty()) endpoint.port(addresses_.front().port);
      if (std::ranges::count(addresses_, address_of(endpoint)) > 0) continue;
      try {
        addresses_.push_back(address_of(acceptors_.emplace_back(io_, endpoint).local_endpoint()));
      } catch (const std::system_error& error) {
        // `localhost` names ::1 even on a machine without IPv6.
        absent = error.code();
        if (absent.value() != EADDRNOTAVAIL && absent.value() != EAFNOSUPPORT) throw;
      }
    }
    if (acceptors_.empty()) throw std::system_error(absent);
  }

  Task accept(Tcp::acceptor& acceptor) {
    asio::steady_timer pause(io_);
    while (acceptor.is_open()) {
      Tcp::socket socket(io_);
      Tcp::endpoint from;
      std::error_code error;
      co_await acceptor.async_accept(socket, from, into(error));
      if (!acceptor.is_open()) break;
      if (!error) {
        meet(std::make_shared<PendingPeer>(std::move(socket), from));
        continue;
      }
      // The daemon is out of descriptors or memory, and trying at once would only spin.
      handlers_.on_refusal("a connection", error.message());
      pause.expires_after(std::chrono::milliseconds(250));
      co_await pause.async_wait(use_awaitable);
    }
  }

  void meet(const std::shared_ptr<PendingPeer>& pending) {
    if (pending_.size() == kMostPending) {
      dismiss(least_promising(pending_), "too many others are waiting to log in");
    }
    pending_.push_back(pending);
    pending->deadline.expires_after(timeouts_.login);
    pending->deadline.async_wait([this, pending](std::error_code cancelled) {
      if (cancelled) return;
      dismiss(*pending, fmt::format("it showed no token in {} s", timeouts_.login.count()));
    });
    asio::co_spawn(io_, examine(*pending), [this, pending](const std::exception_ptr& failure) {
      if (failure) report(*pending, describe(failure));
      forget(*pending);
    });
  }

  Task examine(PendingPeer& pending) {
    pending.socket.set_option(Tcp::no_delay(true));
    unsigned char first = 0;
    co_await pending.socket.async_receive(asio::buffer(&first, 1), Tcp::socket::message_peek,
                                          use_awaitable);
    if (first != SSL3_RT_HANDSHAKE) {
      report(pending, "it sent plain text, not TLS");
      co_await refuse_plain_text(pending.socket);
      co_return;
    }

    Stream& stream = pending.stream.emplace(std::move(pending.socket), context_);
    std::error_code error;
    co_await stream.async_handshake(Stream::server, into(error));
    if (error) throw Error("no TLS 1.3 handshake: " + describe(error));

    const std::string greeting = co_await read_line(stream);
    std::optional<Grant> grant;
    std::string verdict = encode_admission(timeouts_.peer);
    try {
      grant = judge(decode_greeting(greeting));
    } catch (const Error& refusal) {
      report(pending, refusal.what());
      verdict = encode_refusal(refusal.what());
    }
    co_await asio::async_write(stream, asio::buffer(verdict), use_awaitable);
    if (grant) admit(pending, *grant);
  }

  // A client gets the role that it asks for, even if its token would grant more.
  Grant judge(const Greeting& greeting) const {
    std::optional<Grant> granted = tokens_.grant_for(greeting.token);
    if (!granted) throw Error("the token is wrong");
    if (granted->role == wire::Role::watch && greeting.role != wire::Role::watch)
      throw Error("a watch token can only watch the display");
    if (granted->role == wire::Role::application && greeting.role != wire::Role::application)
      throw Error("an application token cannot control the display; that takes control.token");
    granted->role = greeting.role;
    return *granted;
  }

  void admit(PendingPeer& pending, const Grant& grant) {
    Stream stream = std::move(*pending.stream);
    pending.stream.reset();
    wire::Descriptor socket =
        open_tunnel(std::move(stream), Side::daemon, timeouts_.peer,
                    std::bind_front(handlers_.on_failure, pending.name), grant.is_valid);
    handlers_.on_entry(pending.name, grant, std::move(socket));
    pending.reported = true;
  }

  // Only the first cause is news. Any other follows from it.
  void report(PendingPeer& pending, const std::string& cause) const {
    if (!std::exchange(pending.reported, true)) handlers_.on_refusal(pending.name, cause);
  }

  void dismiss(PendingPeer& pending, const std::string& cause) {
    report(pending, cause);
    forget(pending);
  }

  void forget(PendingPeer& pending) {
    std::error_code ignored;
    (pending.stream ? pending.stream->next_layer() : pending.socket).close(ignored);
    pending.deadline.cancel();
    std::erase_if(pending_, [&](const auto& other) { return other.get() == &pending; });
  }

  TokenCheck tokens_;
  asio::ssl::context context_;
  Timeouts timeouts_;
  Handlers handlers_;
  asio::io_context io_{1};
  std::list<Tcp::acceptor> acceptors_;
  std::vector<wire::TlsAddress> addresses_;
  PendingPeers pending_;  ///< Oldest first.
  std::future<void> running_;
};

TunnelServer::TunnelServer(const wire::TlsAddress& address,
                           const std::filesystem::path& credentials, Timeouts timeouts)
    : impl_(std::make_unique<Impl>(address, credentials, timeouts)) {}

TunnelServer::~TunnelServer() = default;

const std::vector<wire::TlsAddress>& TunnelServer::addresses() const {
  return impl_->addresses();
}

void TunnelServer::start(Handlers handlers) {
  impl_->start(std::move(handlers));
}

void TunnelServer::close() {
  impl_->close();
}

}  // namespace trapeze::tunnel
