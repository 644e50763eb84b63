#pragma once

#include <trapeze/display_info.h>

#include <map>
#include <mutex>

namespace trapeze::daemon {

/// What the clients' threads have told about themselves, for `info`. Any thread may call it.
class ClientRegistry {
 public:
  /// Lists a client as it is now, and adds to the totals what it has done since it last reported.
  void report(const ClientInfo& client, const DisplayCounters& activity);
  void remove(ClientId id);

  /// Fills in the clients and their counters.
  void describe(DisplayInfo& info) const;

 private:
  mutable std::mutex mutex_;
  std::map<ClientId, ClientInfo> clients_;
  DisplayCounters totals_;
};

}  // namespace trapeze::daemon
