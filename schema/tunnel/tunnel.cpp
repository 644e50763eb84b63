// Both sides of a tunnel run this code, as coroutines on one thread:
//
//   socket ─ collect ─ outbox ─ transmit ─▶ network ─▶ receive ─ inbox ─ deliver ─ socket
//
// with `watch`, which keeps the time, and `guard`. None does more than one slice of work before it
// waits, so the tunnels of a thread take turns.
//
// TCP's own back-pressure would be simpler than credit, but heartbeats would then queue behind data
// that no one reads, and a slow peer would look like a dead one. With credit the inbox has room for
// all that may come, so `receive` never stops listening.

#include "tunnel.h"

#include <tunnel/compression.h>

#include <fmt/core.h>
#include <poll.h>
#include <sys/socket.h>
#include <asio/co_spawn.hpp>
#include <asio/local/stream_protocol.hpp>
#include <asio/steady_timer.hpp>
#include <asio/write.hpp>

#include <utility>
#include <vector>

#include "record.h"

namespace trapeze::tunnel {
namespace {

using Local = asio::local::stream_protocol;
using Task = asio::awaitable<void>;
using Bytes = std::vector<std::byte>;

/// The plain bytes of one turn: zstd's largest block.
constexpr std::size_t kSlice = 128 << 10;
/// Credit goes back in lumps of this size, or else with the next heartbeat.
constexpr std::size_t kLump = kFirstCredit / 8;
/// Counting beats, not reading the clock, keeps a process that was itself stopped from blaming its
/// peer.
constexpr int kBeatsInTimeout = 5;

void append(Bytes& bytes, std::span<const std::byte> more) {
  bytes.insert(bytes.end(), more.begin(), more.end());
}

class Tunnel : public std::enable_shared_from_this<Tunnel> {
 public:
  Tunnel(Stream stream, Local::socket socket, Side side, std::chrono::seconds peer_timeout,
         std::function<void(const std::string&)> on_failure, std::function<bool()> is_admitted)
      : stream_(std::move(stream)),
        socket_(std::move(socket)),
        side_(side),
        peer_timeout_(peer_timeout),
        on_failure_(std::move(on_failure)),
        is_admitted_(std::move(is_admitted)) {}

  void start() {
    for (const auto task : {&Tunnel::collect, &Tunnel::transmit, &Tunnel::receive, &Tunnel::deliver,
                            &Tunnel::watch, &Tunnel::guard}) {
      asio::co_spawn(stream_.get_executor(), (this->*task)(),
                     [self = shared_from_this()](const std::exception_ptr& failure) {
                       if (failure) self->abandon(describe(failure));
                     });
    }
  }

 private:
  Task collect() {
    Compressor compressor;
    Bytes plain(kSlice);
    Bytes packed;
    while (true) {
      while (linked_ && (outbox_.size() >= kSlice || credit_ < Compressor::bound(kSlice))) {
        co_await change();
      }
      std::error_code closed;
      const std::size_t size = co_await socket_.async_read_some(asio::buffer(plain), into(closed));
      if (closed) break;
      // Reading goes on, or a writer that is stuck would never get to the last of the inbox.
      if (!linked_) continue;
      packed.clear();
      compressor.compress(std::span(plain).first(size), packed);
      credit_ -= packed.size();
      post({Record::Kind::data, packed.size()}, packed);
    }
    post({Record::Kind::end});
    said_end_ = true;
  }

  Task transmit() {
    Bytes sending;
    while (linked_) {
      if (beat_due_ || owed_ >= kLump) {
        beat_due_ = false;
        peer_credit_ += owed_;
        post({Record::Kind::credit, std::exchange(owed_, 0)});
      }
      if (outbox_.empty()) {
        co_await change();
        continue;
      }
      sending.clear();
      sending.swap(outbox_);
      notify();
      std::error_code error;
      co_await asio::async_write(stream_, asio::buffer(sending), into(error));
      // `receive` meets the same error, but only after the peer's last words.
      if (error) break;
    }
  }

  Task receive() {
    Bytes piece(SSL3_RT_MAX_PLAIN_LENGTH);
    std::error_code error;
    while (linked_ && !error) {
      Record::Bytes header{};
      co_await asio::async_read(stream_, asio::buffer(header), into(error));
      if (error) break;
      for (std::size_t left = obey(Record::decode(header)); left > 0 && !error;) {
        const std::size_t size =
            co_await stream_.async_read_some(asio::buffer(piece, left), into(error));
        left -= size;
        append(inbox_, std::span(piece).first(size));
        hear(false);
        notify();
      }
    }
    // Closing the connection is how a peer answers `end`.
    if (error && !said_end_) fail(describe(error));
    unlink();
  }

  // Returns how many bytes of data follow the record.
  std::size_t obey(const Record& record) {
    hear(record.kind == Record::Kind::credit && record.count > 0);
    switch (record.kind) {
      case Record::Kind::data:
        if (record.count > peer_credit_) throw Error("it sent more than it had credit for");
        peer_credit_ -= record.count;
        return record.count;
      case Record::Kind::credit:
        if (record.count > kFirstCredit - credit_) throw Error("it gave more credit than was used");
        credit_ += record.count;
        notify();
        return 0;
      case Record::Kind::end:
        unlink();
        return 0;
    }
    throw Error("it sent a record of an unknown kind");
  }

  Task deliver() {
    Decompressor decompressor;
    Bytes space(kSlice);
    std::error_code closed;
    while (!closed && (linked_ || !inbox_.empty())) {
      if (inbox_.empty()) co_await change();
      const Bytes batch = std::exchange(inbox_, {});
      std::span<const std::byte> packed = batch;
      for (bool more = !packed.empty(); more && !closed;) {
        const std::size_t before = packed.size();
        const std::size_t size = decompressor.decompress(packed, space).size();
        more = !packed.empty() || size == space.size();
        owed_ += before - packed.size();
        if (owed_ >= kLump) notify();
        co_await asio::async_write(socket_, asio::buffer(space, size), into(closed));
      }
    }
    // A socket that takes no more may still have last words to collect.
    while (linked_) co_await change();
    socket_.close(closed);
  }

  Task watch() {
    while (linked_) {
      std::error_code cancelled;
      beat_.expires_after(std::chrono::milliseconds(peer_timeout_) / kBeatsInTimeout);
      co_await beat_.async_wait(into(cancelled));
      if (++silent_beats_ >= kBeatsInTimeout) {
        fail(fmt::format("it has not answered for {} s", peer_timeout_.count()));
      }
      leaving_ = socket_has_closed();
      beat_due_ = true;
      notify();
    }
  }

  Task guard() {
    while (linked_ && is_admitted_) {
      if (!is_admitted_()) throw Error("its token was revoked");
      std::error_code cancelled;
      next_check_.expires_after(std::chrono::seconds(1));
      co_await next_check_.async_wait(into(cancelled));
    }
  }

  // Once the socket has closed, a peer cannot keep the tunnel open by merely being alive.
  void hear(bool is_progress) {
    if (is_progress || !leaving_) silent_beats_ = 0;
  }

  // `collect` may be waiting for credit, and so not know yet.
  bool socket_has_closed() {
    pollfd state{.fd = socket_.native_handle()};
    return said_end_ || poll(&state, 1, 0) > 0;
  }

  void post(const Record& record, std::span<const std::byte> data = {}) {
    append(outbox_, record.encode());
    append(outbox_, data);
    notify();
  }

  // A timer that never expires serves as the condition variable for all the state below.
  Task change() {
    std::error_code cancelled;
    co_await changed_.async_wait(into(cancelled));
  }

  void notify() { changed_.cancel(); }

  /// Leaves the network. What has arrived is still delivered.
  void unlink() {
    linked_ = false;
    std::error_code ignored;
    stream_.next_layer().close(ignored);
    // The inbox may hold hours of drawing. This tells the session that no one will see it.
    if (side_ == Side::daemon) socket_.shutdown(Local::socket::shutdown_receive, ignored);
    beat_.cancel();
    next_check_.cancel();
    notify();
  }

  void fail(const std::string& cause) {
    if (linked_) on_failure_(cause);
    unlink();
  }

  void abandon(const std::string& cause) {
    fail(cause);
    std::error_code ignored;
    socket_.close(ignored);
  }

  Stream stream_;
  Local::socket socket_;
  Side side_;
  std::chrono::seconds peer_timeout_;
  std::function<void(const std::string&)> on_failure_;
  std::function<bool()> is_admitted_;
  asio::steady_timer next_check_{stream_.get_executor()};
  asio::steady_timer beat_{stream_.get_executor()};
  asio::steady_timer changed_{stream_.get_executor(), asio::steady_timer::time_point::max()};

  Bytes outbox_;                            ///< Whole records.
  Bytes inbox_;                             ///< Data, still compressed.
  std::size_t credit_ = kFirstCredit;       ///< What this side may still send.
  std::size_t peer_credit_ = kFirstCredit;  ///< What the other may.
  std::size_t owed_ = 0;                    ///< Taken from the inbox, and not yet credited.
  int silent_beats_ = 0;
  bool beat_due_ = false;
  bool linked_ = true;
  bool leaving_ = false;
  bool said_end_ = false;
};

}  // namespace

wire::Descriptor open_tunnel(Stream stream, Side side, std::chrono::seconds peer_timeout,
                             std::function<void(const std::string&)> on_failure,
                             std::function<bool()> is_admitted) {
  std::array<int, 2> pair{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair.data()) != 0) {
    wire::throw_errno(ErrorKind::lost_connection, "cannot open a socket");
  }
  wire::Descriptor outer(pair[0]);
  Local::socket inner(stream.get_executor(), Local(), pair[1]);
  std::make_shared<Tunnel>(std::move(stream), std::move(inner), side, peer_timeout,
                           std::move(on_failure), std::move(is_admitted))
      ->start();
  return outer;
}

}  // namespace trapeze::tunnel
