#include "support/process.h"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#include <cstdlib>

#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <stdexcept>
#include <thread>

#include "support/sanitizers.h"

namespace trapeze::test {
namespace {

using namespace std::chrono_literals;

bool holds_within(std::chrono::seconds patience, const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(1ms);
  }
  return true;
}

std::vector<std::string> changed_environment(const Environment& changes) {
  std::vector<std::string> result;
  for (char** entry = environ; *entry != nullptr; ++entry) result.emplace_back(*entry);
  for (const std::string& change : changes) {
    const std::string prefix = change.substr(0, change.find('=')) + '=';
    std::erase_if(result, [&](const std::string& entry) { return entry.starts_with(prefix); });
    if (change.starts_with(prefix)) result.push_back(change);
  }
  return result;
}

std::vector<char*> pointers(const std::vector<std::string>& strings) {
  std::vector<char*> result(strings.size() + 1);
  for (std::size_t i = 0; i < strings.size(); ++i) result[i] = const_cast<char*>(strings[i].data());
  return result;
}

int create(const std::string& path) {
  return open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
}

}  // namespace

std::string program(const std::string& name) {
  // Under an emulator, this build's own cannot be started.
  const char* const native = std::getenv("TRAPEZE_TEST_BIN");
  return std::string(native != nullptr ? native : TRAPEZE_BIN) + "/" + name;
}

void wait_until(const std::string& what, const std::function<bool()>& condition,
                std::chrono::seconds patience) {
  if (!holds_within(patience, condition)) throw std::runtime_error("gave up waiting until " + what);
}

Process::Process(const Command& command, const Environment& environment) : name_(command.at(0)) {
  const std::vector<std::string> variables = changed_environment(environment);
  const std::vector<char*> arguments = pointers(command);
  const std::vector<char*> variable_pointers = pointers(variables);

  // Input is a socket, since writing to one can be told not to raise SIGPIPE.
  std::array<int, 2> input{};
  std::array<int, 2> failure{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, input.data()) != 0 ||
      pipe2(failure.data(), O_CLOEXEC) != 0) {
    throw std::runtime_error("no descriptors left for " + name_);
  }
  const std::array streams{input[0], create(folder_ / "output"), create(folder_ / "errors")};

  pid_ = fork();
  if (pid_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (int number = 0; number < 3; ++number) dup2(streams[number], number);
    execvpe(arguments[0], arguments.data(), variable_pointers.data());
    const int cause = errno;
    _exit(::write(failure[1], &cause, sizeof cause) > 0 ? 127 : 126);
  }
  int cause = errno;
  for (const int stream : streams) close(stream);
  close(failure[1]);
  const bool failed = pid_ < 0 || read(failure[0], &cause, sizeof cause) > 0;
  close(failure[0]);
  input_ = input[1];
  if (failed) {
    close(input_);
    if (pid_ > 0) waitpid(pid_, nullptr, 0);
    throw std::runtime_error("cannot run " + name_ + ": " + std::strerror(cause));
  }
}

Process::~Process() {
  if (input_ >= 0) close(input_);
  signal(SIGTERM);
  if (!holds_within(5s, [&] { return !running(); })) {
    signal(SIGKILL);
    waitpid(pid_, nullptr, 0);
  }
  try {
    const std::string report = kSanitized ? errors() : "";
    if (report.find("Sanitizer") != report.npos) ADD_FAILURE() << name_ << ": " << report;
  } catch (const std::exception& error) {
    ADD_FAILURE() << error.what();
  }
}

bool Process::running() {
  int status = 0;
  if (!status_ && waitpid(pid_, &status, WNOHANG) == pid_) {
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  return !status_;
}

void Process::signal(int number) {
  if (running()) kill(pid_, number);
}

void Process::write(const std::string& input) const {
  send(input_, input.data(), input.size(), MSG_NOSIGNAL);
}

void Process::wait_for(const std::string& text) {
  wait_until(name_ + " prints " + text, [&] {
    const bool ended = !running();
    if ((output() + errors()).find(text) != std::string::npos) return true;
    if (ended) throw std::runtime_error(name_ + " ended before \"" + text + "\": " + errors());
    return false;
  });
}

Outcome Process::finish(std::chrono::seconds patience) {
  if (input_ >= 0) close(input_);
  input_ = -1;
  wait_until(
      name_ + " ends", [&] { return !running(); }, patience);
  return {status_.value_or(-1), output(), errors()};
}

Outcome run(const Command& command, const Environment& environment, const std::string& input) {
  Process process(command, environment);
  process.write(input);
  return process.finish();
}

}  // namespace trapeze::test
