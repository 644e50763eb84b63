#pragma once

#include <sys/types.h>

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "support/temporary_folder.h"

namespace trapeze::test {

/// A program, by path or by its name in `PATH`, and its arguments.
using Command = std::vector<std::string>;
/// Changes to the environment: `NAME=value` sets, and `NAME` unsets.
using Environment = std::vector<std::string>;

/// The path of one of this build's programs, such as `trapezed`.
std::string program(const std::string& name);

inline constexpr std::chrono::seconds kPatience{120};

/// Returns once `condition` holds. Throws, naming `what`, if a generous time passes first.
void wait_until(const std::string& what, const std::function<bool()>& condition,
                std::chrono::seconds patience = kPatience);

/// How a process ended.
struct Outcome {
  int status = 0;  ///< As a shell gives it: 128 + N after signal N.
  std::string output;
  std::string errors;
};

/// A child process. It does not outlive this object, nor the test program. A sanitizer's report
/// from it fails the test.
class Process {
 public:
  /// Throws if the program cannot be started.
  explicit Process(const Command& command, const Environment& environment = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  pid_t pid() const { return pid_; }
  bool running();
  void signal(int number);

  /// Writes to its standard input, as far as it reads.
  void write(const std::string& input) const;
  /// What it has printed so far.
  std::string output() const { return read_file(folder_ / "output"); }
  std::string errors() const { return read_file(folder_ / "errors"); }
  /// Returns once its output, or its errors, hold `text`. Throws if it ends first.
  void wait_for(const std::string& text);

  /// Closes its standard input and waits for it to end.
  Outcome finish(std::chrono::seconds patience = kPatience);

 private:
  TemporaryFolder folder_;
  std::string name_;
  pid_t pid_ = 0;
  int input_ = -1;
  std::optional<int> status_;
};

/// Runs a program to its end.
Outcome run(const Command& command, const Environment& environment = {},
            const std::string& input = {});

}  // namespace trapeze::test
