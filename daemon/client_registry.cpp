#include "client_registry.h"

namespace trapeze::daemon {

void ClientRegistry::report(const ClientInfo& client, const DisplayCounters& activity) {
  const std::lock_guard lock(mutex_);
  if (clients_.insert_or_assign(client.id, client).second) ++totals_.connections;
  totals_.messages += activity.messages;
  totals_.requests += activity.requests;
  totals_.errors += activity.errors;
  totals_.bytes_received += activity.bytes_received;
}

void ClientRegistry::remove(ClientId id) {
  const std::lock_guard lock(mutex_);
  clients_.erase(id);
}

void ClientRegistry::describe(DisplayInfo& info) const {
  const std::lock_guard lock(mutex_);
  for (const auto& [id, client] : clients_) info.clients.push_back(client);
  info.counters = totals_;
}

}  // namespace trapeze::daemon
