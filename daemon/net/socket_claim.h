#pragma once

#include <wire/descriptor.h>

#include <string>
#include <vector>

namespace trapeze::daemon {

/// The sole right to listen at a path and at its control path, held through `PATH.lock`.
///
/// Without the lock, two daemons could both find a socket stale, and the slower would remove the
/// live socket of the faster.
class SocketClaim {
 public:
  /// Clears stale sockets away from `sockets`, which are one or both of those. Throws an `Error`,
  /// and removes nothing, if one has a live socket or something that is not a socket.
  SocketClaim(const std::string& path, std::vector<std::string> sockets);
  SocketClaim(const SocketClaim&) = delete;
  SocketClaim& operator=(const SocketClaim&) = delete;
  /// Removes the sockets, which must be closed by now.
  ~SocketClaim();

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

  std::vector<std::string> sockets_;
  Lock lock_;
};

}  // namespace trapeze::daemon
