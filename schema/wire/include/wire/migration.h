// How a user tells a running application to go to another display. The application has a socket for
// each connection, in a folder of the user's own. One packet brings an address, and one answers.
// No daemon takes part, so none can send its clients elsewhere.
#pragma once

#include <wire/descriptor.h>

#include <functional>
#include <string>

namespace trapeze::wire {

/// The application's end.
class MigrationSocket {
 public:
  /// Goes without a socket if the user has no folder for one.
  MigrationSocket();
  MigrationSocket(const MigrationSocket&) = delete;
  MigrationSocket& operator=(const MigrationSocket&) = delete;
  ~MigrationSocket();

  /// Readable while someone waits to be served. Negative if there is no socket.
  int descriptor() const { return socket_.get(); }
  /// Calls `migrate` for the one who waits, and tells them of any `Error` that it throws.
  void serve(const std::function<void(const std::string& address)>& migrate);

 private:
  std::string path_;
  Descriptor socket_;
};

/// Has each such connection of a process go to `address`. Waits for that, or throws an `Error`.
void ask_to_migrate(int pid, const std::string& address);

}  // namespace trapeze::wire
