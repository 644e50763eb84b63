// `trapeze with`: a command, and a daemon that lives as long as it does. Nothing outlives the two.

#include "child_processes.h"
#include "fixed_fonts.h"
#include "recorder.h"
#include "subcommands.h"

#include <trapeze/control.h>
#include <trapeze/error.h>
#include <wire/address.h>
#include <wire/private_folder.h>

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <future>
#include <thread>

namespace trapeze::cli {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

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

std::string chosen_address(const std::string& socket) {
  if (socket.empty()) throw Error("--socket: the path is empty");
  std::string address = fs::absolute(wire::socket_path(socket));
  if (answers(address)) throw Error("--socket: a daemon is already listening on " + address);
  return address;
}

/// Passes on the `awaited` signals until the process ends, and returns its status.
int supervise(ChildProcesses& children, pid_t pid, const sigset_t& awaited) {
  while (true) {
    if (const auto status = children.status(pid)) return *status;
    // The terminal has already sent its own signals to the command.
    siginfo_t signal{};
    if (sigwaitinfo(&awaited, &signal) > 0 && signal.si_signo != SIGCHLD &&
        signal.si_code != SI_KERNEL) {
      kill(pid, signal.si_signo);
    }
  }
}

}  // namespace

int with(const WithOptions& options, const Words& command) {
  // These are taken in turn, so that none ends this program before it has cleaned up.
  sigset_t awaited{};
  sigset_t original{};
  sigemptyset(&awaited);
  for (const int number : {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM}) sigaddset(&awaited, number);
  sigprocmask(SIG_BLOCK, &awaited, &original);

  const wire::PrivateFolder folder("trapeze-with");
  const std::string address =
      options.socket ? chosen_address(*options.socket) : folder.path() + "/display";
  const fs::path fonts = options.fonts.empty() ? "" : configure_fonts(options.fonts, folder.path());
  Words launch{daemon_program(), "--headless", "--socket", address};
  launch.insert(launch.end(), options.daemon.begin(), options.daemon.end());
  ChildProcesses children;
  const pid_t daemon = children.start(launch, [&] {
    // Ctrl-C is for the command, which may still want its display.
    setsid();
    setenv("SPDLOG_LEVEL", "warn", 0);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    sigprocmask(SIG_SETMASK, &original, nullptr);
  });
  while (!answers(address)) {
    if (const auto status = children.status(daemon)) return *status == 2 ? 2 : 1;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }

  std::optional<Recorder> recorder;
  if (options.recording) recorder.emplace(*options.recording, address, WindowId::none);
  const pid_t child = children.start(command, [&] {
    setenv("TRAPEZE_DISPLAY", address.c_str(), 1);
    if (!fonts.empty()) setenv("FONTCONFIG_FILE", fonts.c_str(), 1);
    sigprocmask(SIG_SETMASK, &original, nullptr);
  });
  std::atomic<bool> has_ended = false;
  std::future<void> recording;
  if (recorder)
    recording =
        std::async(std::launch::async, [&] { recorder->run([&] { return has_ended.load(); }); });
  const int status = supervise(children, child, awaited);
  has_ended = true;
  if (recording.valid()) recording.get();
  children.stop(daemon);
  return status;
}

}  // namespace trapeze::cli
