#include "child_processes.h"

#include "terminal.h"

#include <wire/descriptor.h>

#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>
#include <thread>

namespace trapeze::cli {
namespace {

using namespace std::chrono_literals;

/// Applications that have just lost their display get this long to finish by themselves.
constexpr auto kUntilAsked = 500ms;
constexpr auto kUntilKilled = 2500ms;

/// Those that this program may signal. Not every kernel lists a process's children, but each lists
/// its parent.
std::vector<pid_t> own_children() {
  std::vector<pid_t> children;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc", error), end; entry != end;
       entry.increment(error)) {
    std::string line;
    std::getline(std::ifstream(entry->path() / "stat"), line, '\0');
    pid_t pid = 0;
    pid_t parent = 0;
    char state = 0;
    std::istringstream(line) >> pid;
    // The name, in brackets, may hold anything.
    std::istringstream(line.substr(line.rfind(')') + 1)) >> state >> parent;
    if (parent == getpid() && kill(pid, 0) == 0) children.push_back(pid);
  }
  return children;
}

int as_in_shell(int raw) {
  return WIFEXITED(raw) ? WEXITSTATUS(raw) : 128 + WTERMSIG(raw);
}

}  // namespace

ChildProcesses::ChildProcesses() {
  std::signal(SIGCHLD, SIG_DFL);
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  if (reap()) inherited_ = own_children();
}

ChildProcesses::~ChildProcesses() {
  const auto start = std::chrono::steady_clock::now();
  std::set<pid_t> asked;
  for (; reap(); std::this_thread::sleep_for(2ms)) {
    std::vector<pid_t> left = own_children();
    std::erase_if(left, [&](pid_t pid) { return std::ranges::count(inherited_, pid) > 0; });
    if (left.empty()) return;
    const auto waited = std::chrono::steady_clock::now() - start;
    for (const pid_t pid : left) {
      if (waited >= kUntilKilled) kill(pid, SIGKILL);
      if (waited < kUntilAsked || !asked.insert(pid).second) continue;
      kill(pid, SIGTERM);
      kill(pid, SIGCONT);
    }
  }
}

pid_t ChildProcesses::start(std::vector<std::string> command,
                            const std::function<void()>& prepare) {
  const pid_t pid = fork();
  if (pid < 0) wire::throw_errno(ErrorKind::quota, "cannot start " + command[0]);
  if (pid > 0) {
    started_[pid].reset();
    return pid;
  }
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  for (const int ignored : {SIGPIPE, SIGXFSZ}) std::signal(ignored, SIG_DFL);
  prepare();
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  execvp(arguments[0], arguments.data());
  const int cause = errno;
  print_error(fmt::format("cannot run {}: {}", command[0], std::generic_category().message(cause)));
  _exit(cause == ENOENT ? 127 : 126);
}

std::optional<int> ChildProcesses::status(pid_t pid) {
  reap();
  return started_.at(pid);
}

void ChildProcesses::stop(pid_t pid) {
  if (status(pid)) return;
  kill(pid, SIGTERM);
  kill(pid, SIGCONT);
  int raw = 0;
  waitpid(pid, &raw, 0);
  started_[pid] = as_in_shell(raw);
}

bool ChildProcesses::reap() {
  int raw = 0;
  pid_t ended = 0;
  while ((ended = waitpid(-1, &raw, WNOHANG)) > 0) {
    const auto found = started_.find(ended);
    if (found != started_.end() && !found->second) found->second = as_in_shell(raw);
  }
  return ended == 0;
}

}  // namespace trapeze::cli
