#pragma once

#include <wire/descriptor.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace trapeze::share {

/// None, with `errno` set, if nothing listens at that path.
wire::Descriptor connect_to(const std::string& path);

/// Blocking reads and writes on someone else's socket. Each throws an `Error` once that has closed.
class Stream {
 public:
  explicit Stream(int socket) : socket_(socket) {}

  int get() const { return socket_; }

  std::string read(std::size_t bytes) const;
  /// Of up to four bytes, the most significant first.
  std::uint32_t read_number(std::size_t bytes) const;
  /// Whatever comes next, in `space`.
  std::string_view read_some(std::string& space) const;
  void write(std::string_view bytes) const;
  /// Ends the reads and writes of all threads.
  void shut_down() const;

 private:
  int socket_;
};

/// What `Stream::read_number` reads.
std::string big_endian(std::uint32_t number, std::size_t bytes);

}  // namespace trapeze::share
