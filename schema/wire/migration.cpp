#include <wire/migration.h>

#include <wire/address.h>

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <thread>
#include <vector>

namespace trapeze::wire {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kDone = "done";

fs::path sockets_folder() {
  return runtime_folder() + "/trapeze-applications";
}

/// Each is named `PID.COUNT`.
std::vector<fs::path> all_sockets() {
  std::error_code missing;
  return {fs::directory_iterator(sockets_folder(), missing), {}};
}

int pid_of(const fs::path& socket) {
  return std::atoi(socket.stem().c_str());
}

Descriptor open_at(const std::string& path, int (*attach)(int, const sockaddr*, socklen_t)) {
  const sockaddr_un address = socket_address(path);
  Descriptor end(socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0));
  const bool is_open =
      attach(end.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
  return is_open ? std::move(end) : Descriptor();
}

bool is_own_user(const Descriptor& socket) {
  ucred peer{};
  socklen_t size = sizeof peer;
  return getsockopt(socket.get(), SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 &&
         peer.uid == geteuid();
}

void send_packet(const Descriptor& socket, std::string_view text) {
  send(socket.get(), text.data(), text.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
}

std::optional<std::string> receive_packet(const Descriptor& socket, int seconds) {
  const timeval patience{.tv_sec = seconds};
  setsockopt(socket.get(), SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  std::string text(4096, '\0');
  const ssize_t size = recv(socket.get(), text.data(), text.size(), 0);
  if (size <= 0) return std::nullopt;
  return text.substr(0, size);
}

}  // namespace

MigrationSocket::MigrationSocket() {
  static std::atomic<int> count = 0;
  try {
    mkdir(sockets_folder().c_str(), S_IRWXU);
    // A process that is killed leaves its socket behind.
    for (const fs::path& other : all_sockets()) {
      if (kill(pid_of(other), 0) != 0 && errno == ESRCH) unlink(other.c_str());
    }
    path_ = sockets_folder() / fmt::format("{}.{}", getpid(), count++);
    unlink(path_.c_str());
    socket_ = open_at(path_, bind);
    listen(socket_.get(), 4);
  } catch (const Error&) {
    // The application runs as well without.
  }
}

MigrationSocket::~MigrationSocket() {
  if (socket_) unlink(path_.c_str());
}

void MigrationSocket::serve(const std::function<void(const std::string& address)>& migrate) {
  const Descriptor caller(accept4(socket_.get(), nullptr, nullptr, SOCK_CLOEXEC));
  // With no descriptor to spare, the socket stays readable, and trying at once would only spin.
  if (!caller) return std::this_thread::sleep_for(std::chrono::milliseconds(100));
  const auto address = is_own_user(caller) ? receive_packet(caller, 1) : std::nullopt;
  if (!address) return;
  try {
    migrate(*address);
    send_packet(caller, kDone);
  } catch (const Error& error) {
    send_packet(caller, error.what());
  }
}

void ask_to_migrate(int pid, const std::string& address) {
  constexpr int kPatience = 120;
  bool has_found = false;
  for (const fs::path& path : all_sockets()) {
    const Descriptor application = pid_of(path) == pid ? open_at(path, connect) : Descriptor();
    if (!is_own_user(application)) continue;
    has_found = true;
    send_packet(application, address);
    const std::optional<std::string> answer = receive_packet(application, kPatience);
    if (answer != kDone) {
      throw Error(ErrorKind::lost_connection,
                  fmt::format("process {}: {}", pid, answer.value_or("it gave no answer")));
    }
  }
  if (has_found) return;
  throw Error(fmt::format(
      "process {} is not an application of yours that reconnects; start it with TRAPEZE_RECONNECT",
      pid));
}

}  // namespace trapeze::wire
