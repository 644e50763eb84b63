#include "listener.h"

#include <trapeze/error.h>
#include <wire/address.h>

#include <sys/socket.h>
#include <sys/stat.h>
#include <asio/io_context.hpp>
#include <asio/local/stream_protocol.hpp>
#include <asio/signal_set.hpp>
#include <asio/steady_timer.hpp>
#include <asio/write.hpp>

#include <array>
#include <cstring>
#include <list>
#include <optional>
#include <thread>
#include <vector>

#include "log.h"
#include "socket_claim.h"

namespace trapeze::daemon {
namespace {

using Local = asio::local::stream_protocol;

class LocalTransport final : public Transport {
 public:
  explicit LocalTransport(Local::socket socket) : socket_(std::move(socket)) {}

  std::uint32_t peer_pid() override {
    ucred peer{};
    socklen_t size = sizeof peer;
    getsockopt(socket_.native_handle(), SOL_SOCKET, SO_PEERCRED, &peer, &size);
    return peer.pid;
  }

  // Asio has no call that takes descriptors.
  std::size_t receive(std::span<std::byte> space,
                      std::deque<wire::Descriptor>& descriptors) override {
    iovec piece{space.data(), space.size()};
    alignas(cmsghdr) std::array<std::byte, CMSG_SPACE(kDescriptorsAtOnce * sizeof(int))> control{};
    msghdr message{.msg_iov = &piece,
                   .msg_iovlen = 1,
                   .msg_control = control.data(),
                   .msg_controllen = control.size()};
    ssize_t bytes = 0;
    do {
      // A thread that sleeps in `recvmsg` also wakes, in vain, whenever the client reads a reply.
      std::error_code ignored;
      socket_.wait(Local::socket::wait_read, ignored);
      bytes = recvmsg(socket_.native_handle(), &message, MSG_DONTWAIT | MSG_CMSG_CLOEXEC);
    } while (bytes < 0 && (errno == EINTR || errno == EAGAIN));
    if (bytes <= 0) return 0;
    take_descriptors(message, descriptors);
    return bytes;
  }

  bool send(std::span<const iovec> pieces) override {
    buffers_.clear();
    for (const iovec& piece : pieces) buffers_.emplace_back(piece.iov_base, piece.iov_len);
    // A signal interrupts a write, and Asio would take that for the end.
    const auto until_done = [](const std::error_code& error, std::size_t /*sent*/) {
      return !error || error == asio::error::interrupted ? SIZE_MAX : 0;
    };
    std::error_code error;
    asio::write(socket_, std::span(buffers_), until_done, error);
    return !error;
  }

  void hang_up() override {
    std::error_code ignored;
    socket_.shutdown(Local::socket::shutdown_both, ignored);
  }

 private:
  static constexpr std::size_t kDescriptorsAtOnce = 16;

  static void take_descriptors(const msghdr& message, std::deque<wire::Descriptor>& descriptors) {
    const cmsghdr* header = CMSG_FIRSTHDR(&message);
    if (header != nullptr && header->cmsg_level == SOL_SOCKET && header->cmsg_type == SCM_RIGHTS) {
      for (std::size_t at = 0; CMSG_LEN(at) < header->cmsg_len; at += sizeof(int)) {
        int number = -1;
        std::memcpy(&number, CMSG_DATA(header) + at, sizeof number);
        descriptors.emplace_back(number);
      }
    }
    // A descriptor that the system dropped keeps its place in the queue, so its request fails.
    if ((message.msg_flags & MSG_CTRUNC) != 0) descriptors.emplace_back();
  }

  Local::socket socket_;
  std::vector<asio::const_buffer> buffers_;
};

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

}  // namespace

class Listener::Impl {
 public:
  explicit Impl(const std::string& path) : claim_(std::in_place, path) {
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
    thread_ = std::thread([this] { io_.run(); });
  }

  void close() {
    io_.stop();
    if (thread_.joinable()) thread_.join();
    doors_.clear();
    claim_.reset();
  }

 private:
  void accept(Door& door) {
    door.acceptor.async_accept(
        asio::any_io_executor(clients_io_.get_executor()),
        [this, &door](std::error_code error, Local::socket socket) {
          if (error) return retry_later(door, error.message());
          try {
            handlers_.on_connection(std::make_unique<LocalTransport>(std::move(socket)), door.role);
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

  // Calls on a client's socket block, so nothing runs this context. In the one that runs, every
  // message would wake the listener's thread too.
  asio::io_context clients_io_;
  asio::io_context io_;
  asio::signal_set signals_{io_, SIGTERM, SIGINT};
  std::optional<SocketClaim> claim_;
  std::list<Door> doors_;
  Handlers handlers_;
  std::thread thread_;
};

Listener::Listener(const std::string& path) : impl_(std::make_unique<Impl>(path)) {}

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
