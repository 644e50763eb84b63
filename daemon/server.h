#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "connection.h"
#include "net/rate_limited_log.h"
#include "quotas.h"
#include "shared_state.h"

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

  /// Lets no one else in, ends each session once it has sent its events, and returns whether every
  /// session ended within `patience`. Only then may the server and its shared state be destroyed.
  [[nodiscard]] bool stop(std::chrono::milliseconds patience);

 private:
  using Lock = std::unique_lock<std::mutex>;
  using Filter = std::function<bool(const Connection&)>;

  struct Served {
    std::unique_ptr<Connection> connection;
    std::jthread thread;
  };

  std::optional<std::string> find_room(Peer& peer, Lock& lock);
  bool make_room(std::size_t quota, const Filter& counts, Lock& lock);
  bool displace(const Filter& counts, Lock& lock);
  void run(Connection& connection);

  SharedState& shared_;
  const Quotas& quotas_ = shared_.quotas;
  std::mutex mutex_;
  std::condition_variable session_ended_;
  std::map<ClientId, Served> served_;  // The oldest first.
  std::uint64_t last_id_ = 0;
  RateLimitedLog refusals_;
  // Each thread that ends joins the one before it. The destructor joins this one, first of all.
  std::jthread last_ended_;
};

}  // namespace trapeze::daemon
