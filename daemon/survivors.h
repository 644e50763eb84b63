#pragma once

#include <condition_variable>
#include <cstdint>
#include <map>
#include <mutex>
#include <string>
#include <thread>

#include "connection.h"
#include "kept_window.h"
#include "quotas.h"

namespace trapeze::daemon {

/// The clients that outlive their connections, by their secret keys. It marks the windows of one
/// that falls silent, and keeps them for a while after its connection has ended.
///
/// A session may be drawing for seconds, so a thread of this object sends the heartbeats and keeps
/// the time. It sleeps while there are no such clients.
class Survivors {
 public:
  Survivors(Screen& screen, const Quotas& quotas) : screen_(screen), quotas_(quotas) {}

  /// Watches `connection` until it leaves, and returns the windows that were kept under `key`. It
  /// ends an earlier connection with that key first, or throws an `Error`.
  ///
  /// Nothing lies between the daemon and a client that `is_direct`, so the end of its stream is the
  /// end of the client.
  KeptWindows enter(Connection& connection, const std::string& key, bool is_direct);
  /// Keeps the windows, if the client may return for them.
  void leave(const Connection& connection, const std::string& key, KeptWindows windows);

 private:
  struct Survivor {
    Connection* connection = nullptr;  ///< Null while it is away.
    Identity identity;
    bool may_return = false;
    std::uint64_t silent_ticks = 0;
    KeptWindows windows{};
  };

  bool has_room_for(const Identity& identity) const;
  void watch(const std::stop_token& stop);
  /// Returns whether it is to be forgotten.
  bool tick(Survivor& survivor, bool is_whole_second);

  Screen& screen_;
  const Quotas& quotas_;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::map<std::string, Survivor> survivors_;
  std::jthread watcher_;
};

}  // namespace trapeze::daemon
