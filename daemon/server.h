#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <thread>

#include "net/peer.h"
#include "shared_state.h"
#include "transport.h"

namespace trapeze::daemon {

/// Gives each connection a thread, which reads, draws and replies with no hand-over in between.
///
/// A request can take any time, and only the system's scheduler can interrupt one. So a client that
/// floods, draws slowly or stops reading holds up its own thread and no one else's.
class Server {
 public:
  explicit Server(SharedState& shared) : shared_(shared) {}

  /// Starts a session, or tells the peer why not. Throws if there is no thread to be had.
  void serve(Peer peer);
  /// Tells a peer why it is not served.
  static void refuse(Peer peer, const std::string& cause);

  /// Lets no one else in, ends each session once it has sent its events, and returns whether every
  /// session ended within `patience`. Only then may the server and its shared state be destroyed.
  [[nodiscard]] bool stop(std::chrono::milliseconds patience);

 private:
  struct Connection {
    std::unique_ptr<Transport> transport;
    std::jthread thread;
  };

  void run(Transport& transport, ClientId id, wire::Role role, std::uint32_t pid);

  SharedState& shared_;
  std::mutex mutex_;
  std::condition_variable session_ended_;
  std::map<ClientId, Connection> connections_;
  std::uint64_t last_id_ = 0;
  // Each role has the quota to itself, so that applications cannot lock the user out.
  std::map<wire::Role, std::uint32_t> counts_;
  // Each thread that ends joins the one before it. The destructor joins this one, first of all.
  std::jthread last_ended_;
};

}  // namespace trapeze::daemon
