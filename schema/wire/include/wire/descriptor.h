#pragma once

#include <trapeze/error.h>

#include <string>
#include <utility>

namespace trapeze::wire {

/// Owns a file descriptor, or none.
class Descriptor {
 public:
  Descriptor() = default;
  /// Takes what a system call returned; a negative number is none.
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  int get() const { return number_; }
  explicit operator bool() const { return number_ >= 0; }

 private:
  int number_ = -1;
};

/// Throws an `Error` that reads `what: ` and the system's words for `errno`.
[[noreturn]] void throw_errno(ErrorKind kind, const std::string& what);

}  // namespace trapeze::wire
