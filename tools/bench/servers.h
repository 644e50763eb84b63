#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace trapeze::bench {

/// A process that ends with this object, or with this program. Its output is dropped.
class Child {
 public:
  explicit Child(const std::vector<std::string>& command);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  pid_t pid() const { return pid_; }
  /// Waits for it to end by itself, and throws an `Error` unless it succeeds.
  void wait();

 private:
  std::string name_;
  pid_t pid_;
};

/// A folder that goes with this object.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  std::string file(const char* name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

/// A program that was built beside this one.
std::string sibling_program(const char* name);

/// The sum of the numbers on the lines of a status file whose key has `name` in it.
long status_value(const std::filesystem::path& file, std::string_view name);

/// Returns once a daemon answers at `address`, or throws an `Error` after a while.
void wait_for_daemon(const std::string& address);

/// A private headless `trapezed`, ready for clients.
struct Daemon {
  explicit Daemon(std::vector<std::string> options = {});

  std::filesystem::path status() const {
    return "/proc/" + std::to_string(process.pid()) + "/status";
  }

  ScratchFolder folder;
  std::string address = folder.file("display");
  Child process;
};

/// The options of a daemon that has a screen of 1920 × 1080 and draws on so many threads.
std::vector<std::string> drawing_options(int threads);

/// A private Xvfb, ready for clients.
class XServer {
 public:
  XServer();
  const std::string& display() const { return display_; }

 private:
  std::optional<Child> process_;
  std::string display_;
};

}  // namespace trapeze::bench
