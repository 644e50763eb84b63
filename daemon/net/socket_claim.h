#pragma once

#include <wire/descriptor.h>

#include <string>

namespace trapeze::daemon {

/// The sole right to listen at a path and at its control path, held through `PATH.lock`.
///
/// Without the lock, two daemons could both find a socket stale, and the slower would remove the
/// live socket of the faster.
class SocketClaim {
 public:
  /// Clears stale sockets away. Throws an `Error`, and removes nothing, if a path has a live socket
  /// or something that is not a socket.
  explicit SocketClaim(std::string path);
  SocketClaim(const SocketClaim&) = delete;
  SocketClaim& operator=(const SocketClaim&) = delete;
  /// Removes the sockets, which must be closed by now.
  ~SocketClaim();

  const std::string& path() const { return path_; }

 private:
  /// An exclusive lock on a file that exists only while it is held.
  class Lock {
   public:
    explicit Lock(const std::string& socket_path);
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
    ~Lock();

   private:
    std::string path_;
    wire::Descriptor file_;
  };

  std::string path_;
  Lock lock_;
};

}  // namespace trapeze::daemon
