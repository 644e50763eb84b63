#include "server.h"

#include <fmt/core.h>
#include <malloc.h>

#include <utility>

#include "session.h"

namespace trapeze::daemon {

void Server::serve(Peer peer) {
  auto transport = std::make_unique<Transport>(std::move(peer.socket));
  const std::lock_guard lock(mutex_);
  if (shared_.stopping)
    return turn_away(*transport, ErrorKind::lost_connection, "the daemon is stopping");
  const std::uint32_t quota = shared_.constants.limits.connections;
  if (counts_[peer.role] >= quota) {
    return turn_away(*transport, ErrorKind::quota,
                     fmt::format("one more exceeds the daemon's quota of {} connections", quota));
  }

  const ClientId id{++last_id_};
  Connection& connection = connections_[id] = {std::move(transport)};
  Transport& kept = *connection.transport;
  try {
    connection.thread = std::jthread(&Server::run, this, std::ref(kept), id, peer.role, peer.pid);
  } catch (const std::exception& error) {
    const auto orphan = connections_.extract(id);
    turn_away(kept, ErrorKind::quota,
              fmt::format("the daemon cannot start a thread: {}", error.what()));
    throw;
  }
  ++counts_[peer.role];
}

void Server::refuse(Peer peer, const std::string& cause) {
  Transport transport(std::move(peer.socket));
  turn_away(transport, ErrorKind::quota, cause);
}

bool Server::stop(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  shared_.stopping = true;
  for (const auto& [id, connection] : connections_) connection.transport->stop_receiving();
  return session_ended_.wait_for(lock, patience, [&] { return connections_.empty(); });
}

void Server::run(Transport& transport, ClientId id, wire::Role role, std::uint32_t pid) {
  run_session(shared_, transport, id, role, pid);
  // The allocator would keep the client's pages for a next one that may never come.
  malloc_trim(0);

  std::jthread earlier;  // Joined once the lock is free.
  const std::lock_guard lock(mutex_);
  earlier = std::exchange(last_ended_, std::move(connections_.at(id).thread));
  connections_.erase(id);
  --counts_[role];
  session_ended_.notify_all();
}

}  // namespace trapeze::daemon
