#include <tunnel/client.h>

#include <wire/blocked_signals.h>
#include <wire/failure.h>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/socket.h>
#include <unistd.h>
#include <asio/co_spawn.hpp>
#include <asio/io_context.hpp>
#include <asio/write.hpp>

#include <future>
#include <mutex>

#include "tls.h"
#include "token.h"
#include "tunnel.h"

namespace trapeze::tunnel {
namespace {

using Clock = std::chrono::steady_clock;

/// Sets up a stream, step by step, on the calling thread.
class Handshake {
 public:
  Handshake(asio::io_context& io, const wire::TlsAddress& daemon,
            const std::filesystem::path& credentials, std::chrono::seconds patience)
      : io_(io),
        daemon_(daemon),
        patience_(patience),
        trust_(credentials),
        context_(trust_.context_for(daemon.host).release()),
        stream_(io, context_) {}

  void connect() {
    std::error_code error;
    const auto found = Tcp::resolver(io_).resolve(daemon_.host, std::to_string(daemon_.port),
                                                  Tcp::resolver::numeric_service, error);
    std::string cause = error.message();
    deadline_ = Clock::now() + patience_;
    auto untried = static_cast<int>(found.size());
    for (const Tcp::endpoint endpoint : found) {
      // An address that never answers leaves time for the others.
      const Clock::duration share = (deadline_ - Clock::now()) / untried--;
      const auto failure = run(connect_to(endpoint), Clock::now() + share);
      if (!failure) return;
      cause = *failure;
    }
    throw Error(ErrorKind::lost_connection,
                fmt::format("no daemon at {}: {}", daemon_.text(), cause));
  }

  /// Returns the peer timeout that the daemon asks for.
  std::chrono::seconds log_in(const Greeting& greeting) {
    if (const auto failure = run(shake_hands(), deadline_)) {
      if (const auto objection = trust_.objection(stream_.native_handle()))
        throw wire::Distrust(daemon_.text() + ": " + *objection);
      throw Error(ErrorKind::lost_connection,
                  daemon_.text() + ": no TLS 1.3 handshake: " + *failure);
    }
    if (const auto failure = run(greet(encode(greeting)), deadline_)) {
      throw Error(ErrorKind::lost_connection, daemon_.text() + ": " + *failure);
    }
    try {
      return decode_verdict(verdict_);
    } catch (const Error& refusal) {
      throw wire::Distrust(daemon_.text() + ": " + refusal.what());
    }
  }

  Stream take_stream() { return std::move(stream_); }

 private:
  asio::awaitable<void> connect_to(Tcp::endpoint endpoint) {
    // Asio's own sockets would stay open in the programs that the application starts.
    const int number = socket(endpoint.protocol().family(), SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (number < 0) wire::throw_errno(ErrorKind::lost_connection, "cannot open a socket");
    Tcp::socket& tcp = stream_.next_layer();
    tcp = Tcp::socket(io_, endpoint.protocol(), number);
    tcp.set_option(Tcp::no_delay(true));
    co_await tcp.async_connect(endpoint, asio::use_awaitable);
  }

  asio::awaitable<void> shake_hands() {
    std::error_code is_a_name;
    asio::ip::make_address(daemon_.host, is_a_name);
    if (is_a_name) SSL_set_tlsext_host_name(stream_.native_handle(), daemon_.host.c_str());
    co_await stream_.async_handshake(Stream::client, asio::use_awaitable);
  }

  asio::awaitable<void> greet(std::string line) {
    co_await asio::async_write(stream_, asio::buffer(line), asio::use_awaitable);
    verdict_ = co_await read_line(stream_);
  }

  // Returns why the step failed, if it did.
  std::optional<std::string> run(asio::awaitable<void> step, Clock::time_point deadline) {
    std::optional<std::string> failure;
    asio::co_spawn(io_, std::move(step), [&](const std::exception_ptr& thrown) {
      if (thrown) failure = describe(thrown);
    });
    io_.restart();
    io_.run_until(deadline);
    if (io_.stopped()) return failure;
    stream_.next_layer().close();
    io_.run();
    return fmt::format("no answer in {} s", patience_.count());
  }

  asio::io_context& io_;
  wire::TlsAddress daemon_;
  std::chrono::seconds patience_;
  Clock::time_point deadline_;
  Trust trust_;
  asio::ssl::context context_;
  Stream stream_;
  std::string verdict_;
};

}  // namespace

class TunnelClient::Impl {
 public:
  Impl(const wire::TlsAddress& daemon, wire::Role role, const std::filesystem::path& credentials,
       std::chrono::seconds patience) {
    const Greeting greeting = greeting_for(credentials, role);
    Handshake call(io_, daemon, credentials, patience);
    call.connect();
    const std::chrono::seconds peer_timeout = call.log_in(greeting);
    socket_ = open_tunnel(call.take_stream(), Side::client, peer_timeout,
                          [this](const std::string& cause) {
                            const std::lock_guard lock(mutex_);
                            failure_ = cause;
                          });
    io_.restart();
    const wire::BlockedSignals blocked;
    running_ = std::async(std::launch::async, [this] { io_.run(); });
  }

  // Closing would not do: a child process may hold the socket too.
  ~Impl() {
    shutdown(socket_.get(), SHUT_RDWR);
    if (linger_ && running_.wait_for(*linger_) == std::future_status::timeout) io_.stop();
    running_.wait();
  }

  void limit_linger(std::chrono::milliseconds linger) { linger_ = linger; }

  bool is_inherited() const { return getpid() != owner_; }

  wire::Descriptor socket() const {
    wire::Descriptor copy(fcntl(socket_.get(), F_DUPFD_CLOEXEC, 0));
    if (!copy) wire::throw_errno(ErrorKind::lost_connection, "cannot open a socket");
    return copy;
  }

  std::optional<std::string> failure() const {
    const std::lock_guard lock(mutex_);
    return failure_;
  }

 private:
  asio::io_context io_{1};
  wire::Descriptor socket_;
  mutable std::mutex mutex_;
  std::optional<std::string> failure_;
  pid_t owner_ = getpid();
  std::optional<std::chrono::milliseconds> linger_;
  std::future<void> running_;
};

TunnelClient::TunnelClient(const wire::TlsAddress& daemon, wire::Role role,
                           const std::filesystem::path& credentials, std::chrono::seconds patience)
    : impl_(std::make_unique<Impl>(daemon, role, credentials, patience)) {}

TunnelClient::~TunnelClient() {
  // After `fork` the tunnel is the parent's, and ending it here would end it there.
  if (impl_->is_inherited()) std::ignore = impl_.release();
}

void TunnelClient::limit_linger(std::chrono::milliseconds linger) {
  impl_->limit_linger(linger);
}

wire::Descriptor TunnelClient::socket() const {
  return impl_->socket();
}

std::optional<std::string> TunnelClient::failure() const {
  return impl_->failure();
}

}  // namespace trapeze::tunnel
