#include "share/net/fork_server.h"

#include <fmt/core.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstring>
#include <vector>

namespace trapeze::share {
namespace {

constexpr std::size_t kConnections = 64;
constexpr unsigned kLoginSeconds = 10;
/// For a child to let go of the keys that its viewer holds.
constexpr unsigned kPartingSeconds = 2;

std::atomic<int> served_socket = -1;

void stop_serving(int /*signal*/) {
  shutdown(served_socket, SHUT_RDWR);
  alarm(kPartingSeconds);
}

class ForkServer {
 public:
  ForkServer(std::span<const Service> services, const std::function<void(std::string_view)>& warn)
      : services_(services), warn_(warn) {
    void* shared =
        mmap(nullptr, sizeof(Flags), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) throw std::bad_alloc();
    admitted_ = new (shared) Flags{};

    sigemptyset(&awaited_);
    for (const int number : {SIGINT, SIGTERM, SIGCHLD}) sigaddset(&awaited_, number);
    // Under `nohup` it stays ignored.
    if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) sigaddset(&awaited_, SIGHUP);
    std::signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &awaited_, nullptr);
    signals_ = wire::Descriptor(signalfd(-1, &awaited_, SFD_CLOEXEC));
    if (!signals_) wire::throw_errno(ErrorKind::quota, "cannot wait for signals");
  }
  ForkServer(const ForkServer&) = delete;
  ForkServer& operator=(const ForkServer&) = delete;
  ~ForkServer() {
    for (const Child& child : children_) kill(child.pid, SIGTERM);
    for (const Child& child : children_) waitpid(child.pid, nullptr, 0);
    munmap(admitted_, sizeof(Flags));
  }

  void run() {
    std::vector<pollfd> awaited;
    for (const Service& service : services_) awaited.push_back({service.listener.get(), POLLIN});
    awaited.push_back({signals_.get(), POLLIN});
    while (true) {
      if (poll(awaited.data(), awaited.size(), -1) < 0) continue;
      if (awaited.back().revents != 0) {
        signalfd_siginfo caught{};
        if (read(signals_.get(), &caught, sizeof caught) > 0 && caught.ssi_signo != SIGCHLD) return;
        std::erase_if(children_, [&](const Child& child) { return has_ended(child); });
      }
      for (std::size_t i = 0; i < services_.size(); ++i) {
        if (awaited[i].revents != 0) accept(services_[i]);
      }
    }
  }

 private:
  using Flags = std::array<std::atomic<bool>, kConnections>;
  struct Child {
    pid_t pid;
    std::size_t slot;  ///< Of its flag.
  };

  bool has_ended(const Child& child) const {
    int status = 0;
    if (waitpid(child.pid, &status, WNOHANG) != child.pid) return false;
    if (WIFSIGNALED(status) && WTERMSIG(status) != SIGALRM)
      warn_(fmt::format("a viewer's process ended: {}", strsignal(WTERMSIG(status))));
    return true;
  }

  bool make_room() {
    if (children_.size() < kConnections) return true;
    const auto oldest = std::ranges::find_if(
        children_, [&](const Child& child) { return !(*admitted_)[child.slot]; });
    if (oldest == children_.end()) return false;
    kill(oldest->pid, SIGKILL);
    waitpid(oldest->pid, nullptr, 0);
    children_.erase(oldest);
    return true;
  }

  void accept(const Service& service) {
    const wire::Descriptor socket = service.listener.accept();
    if (!socket || !make_room()) return;
    std::size_t slot = 0;
    while (std::ranges::count(children_, slot, &Child::slot) > 0) ++slot;
    (*admitted_)[slot] = false;
    const pid_t parent = getpid();
    const pid_t pid = fork();
    if (pid == 0) serve(service, socket, (*admitted_)[slot], parent);
    if (pid < 0) return warn_(fmt::format("cannot serve a viewer: {}", std::strerror(errno)));
    children_.push_back({pid, slot});
  }

  // It never returns, since the objects above it are the parent's to destroy.
  [[noreturn]] void serve(const Service& service, const wire::Descriptor& socket,
                          std::atomic<bool>& is_admitted, pid_t parent) const {
    for (const Service& each : services_) close(each.listener.get());
    served_socket = socket.get();
    std::signal(SIGINT, stop_serving);
    std::signal(SIGTERM, stop_serving);
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGALRM, SIG_DFL);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != parent) _exit(0);
    alarm(kLoginSeconds);
    sigprocmask(SIG_UNBLOCK, &awaited_, nullptr);
    try {
      service.serve(Stream(socket.get()), [&] {
        alarm(0);
        is_admitted = true;
      });
    } catch (const std::exception& failure) {
      // Strangers must not be able to fill the log.
      const auto* error = dynamic_cast<const Error*>(&failure);
      if (is_admitted && (error == nullptr || error->kind() != ErrorKind::lost_connection))
        warn_(fmt::format("closed a viewer's connection: {}", failure.what()));
    }
    _exit(0);
  }

  std::span<const Service> services_;
  const std::function<void(std::string_view)>& warn_;
  Flags* admitted_ = nullptr;  ///< Shared with the children.
  sigset_t awaited_{};
  wire::Descriptor signals_;
  std::vector<Child> children_;  ///< Oldest first.
};

}  // namespace

void serve_forked(std::span<const Service> services, const std::function<void()>& ready,
                  const std::function<void(std::string_view)>& warn) {
  ForkServer server(services, warn);
  ready();
  server.run();
}

}  // namespace trapeze::share
