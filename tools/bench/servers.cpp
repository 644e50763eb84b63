#include "servers.h"

#include <trapeze/display.h>
#include <trapeze/error.h>

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <fstream>
#include <thread>
#include <utility>

namespace trapeze::bench {

Child::Child(const std::vector<std::string>& command) : name_(command.front()) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  // Unlike fork, this costs the same however much memory the benchmark holds.
  pid_ = vfork();
  if (pid_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    execvp(arguments.front(), arguments.data());
    _exit(127);
  }
  if (pid_ < 0) throw Error("cannot start " + name_);
}

Child::~Child() {
  if (pid_ <= 0) return;
  kill(pid_, SIGTERM);
  waitpid(pid_, nullptr, 0);
}

void Child::wait() {
  int status = -1;
  waitpid(std::exchange(pid_, 0), &status, 0);
  if (status != 0) throw Error(name_ + " is missing, or failed");
}

ScratchFolder::ScratchFolder() {
  std::string name = std::filesystem::temp_directory_path() / "trapeze-bench-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw Error("cannot make the folder " + name);
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string sibling_program(const char* name) {
  return std::filesystem::read_symlink("/proc/self/exe").replace_filename(name);
}

long status_value(const std::filesystem::path& file, std::string_view name) {
  std::ifstream status(file);
  long sum = 0;
  for (std::string line; std::getline(status, line);) {
    if (line.find(name) != std::string::npos) sum += std::stol(line.substr(line.find(':') + 1));
  }
  return sum;
}

Daemon::Daemon(std::vector<std::string> options)
    : process([&] {
        options.insert(options.begin(), {sibling_program("trapezed"), "--headless", "--backend",
                                         "cpu", "--socket", address});
        return options;
      }()) {
  wait_for_daemon(address);
}

std::vector<std::string> drawing_options(int threads) {
  return {"--size", "1920x1080", "--threads", std::to_string(threads)};
}

void wait_for_daemon(const std::string& address) {
  for (int tries = 500;; --tries) {
    try {
      connect(address);
      return;
    } catch (const Error&) {
      if (tries == 0) throw;
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
  }
}

XServer::XServer() {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw Error("cannot make a pipe");
  process_.emplace(std::vector<std::string>{"Xvfb", "-displayfd", std::to_string(ends[1]),
                                            "-screen", "0", "1920x1080x24", "-nolisten", "tcp",
                                            "-noreset"});
  close(ends[1]);
  // It writes its number and a line break once it is ready.
  display_.push_back(':');
  char next = 0;
  while (read(ends[0], &next, 1) == 1 && next != '\n') display_ += next;
  close(ends[0]);
  if (next != '\n') throw Error("Xvfb is missing, or did not start");
}

}  // namespace trapeze::bench
