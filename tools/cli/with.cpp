// `trapeze with`: a command, and a daemon that lives as long as it does.

#include "subcommands.h"
#include "terminal.h"

#include <trapeze/control.h>
#include <trapeze/error.h>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <thread>

namespace trapeze::cli {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

std::string last_cause() {
  return std::generic_category().message(errno);
}

class PrivateFolder {
 public:
  PrivateFolder() {
    // A socket's path is short, and TMPDIR may not be.
    constexpr std::size_t kLongestParent = 64;
    const char* wanted = std::getenv("TMPDIR");
    const bool fits =
        wanted != nullptr && wanted[0] == '/' && std::string_view(wanted).size() <= kLongestParent;
    path_ = std::string(fits ? wanted : "/tmp") + "/trapeze-with-XXXXXX";
    if (mkdtemp(path_.data()) == nullptr) {
      throw Error(fmt::format("cannot make {}: {}", path_, last_cause()));
    }
  }
  PrivateFolder(const PrivateFolder&) = delete;
  PrivateFolder& operator=(const PrivateFolder&) = delete;
  ~PrivateFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// A process that is asked to end when this object does, or this program.
class Child {
 public:
  /// `prepare` runs in the new process.
  Child(Words command, const std::function<void()>& prepare) : pid_(fork()) {
    if (pid_ < 0) throw Error(fmt::format("cannot start {}: {}", command[0], last_cause()));
    if (pid_ > 0) return;
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    for (const int ignored : {SIGPIPE, SIGXFSZ}) std::signal(ignored, SIG_DFL);
    prepare();
    std::vector<char*> arguments;
    for (std::string& word : command) arguments.push_back(word.data());
    arguments.push_back(nullptr);
    execvp(arguments[0], arguments.data());
    const int status = errno == ENOENT ? 127 : 126;
    print_error(fmt::format("cannot run {}: {}", command[0], last_cause()));
    _exit(status);
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (status()) return;
    signal(SIGTERM);
    signal(SIGCONT);
    waitpid(pid_, nullptr, 0);
  }

  void signal(int number) const { kill(pid_, number); }

  /// As a shell gives it, once the process has ended.
  std::optional<int> status() {
    int raw = 0;
    if (!status_ && waitpid(pid_, &raw, WNOHANG) == pid_) {
      status_ = WIFEXITED(raw) ? WEXITSTATUS(raw) : 128 + WTERMSIG(raw);
    }
    return status_;
  }

 private:
  pid_t pid_;
  std::optional<int> status_;
};

/// The daemon that was built or installed with this program.
std::string daemon_program() {
  std::error_code ignored;
  const fs::path beside = fs::read_symlink("/proc/self/exe", ignored).replace_filename("trapezed");
  return fs::exists(beside, ignored) ? beside.string() : "trapezed";
}

bool answers(const std::string& address) try {
  const Control control(address);
  return true;
} catch (const Error&) {
  return false;
}

}  // namespace

int with(const Words& daemon_options, const Words& command) {
  // These are taken in turn below, so that none ends this program before it has cleaned up.
  sigset_t awaited{};
  sigset_t original{};
  sigemptyset(&awaited);
  for (const int number : {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM}) sigaddset(&awaited, number);
  std::signal(SIGCHLD, SIG_DFL);
  sigprocmask(SIG_BLOCK, &awaited, &original);

  const PrivateFolder folder;
  const std::string address = folder.path() + "/display";
  Words launch{daemon_program(), "--headless", "--socket", address};
  launch.insert(launch.end(), daemon_options.begin(), daemon_options.end());
  Child daemon(launch, [&] {
    // Ctrl-C is for the command, which may still want its display.
    setsid();
    setenv("SPDLOG_LEVEL", "warn", 0);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    sigprocmask(SIG_SETMASK, &original, nullptr);
  });
  while (!answers(address)) {
    if (const auto status = daemon.status()) return *status == 2 ? 2 : 1;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }

  Child child(command, [&] {
    setenv("TRAPEZE_DISPLAY", address.c_str(), 1);
    sigprocmask(SIG_SETMASK, &original, nullptr);
  });
  while (true) {
    if (const auto status = child.status()) return *status;
    // The terminal has already sent its own signals to the command.
    siginfo_t signal{};
    if (sigwaitinfo(&awaited, &signal) > 0 && signal.si_signo != SIGCHLD &&
        signal.si_code != SI_KERNEL) {
      child.signal(signal.si_signo);
    }
  }
}

}  // namespace trapeze::cli
