#include "server.h"

#include <fmt/core.h>
#include <malloc.h>

#include <thread>

#include "session.h"

namespace trapeze::daemon {

void Server::serve(Peer peer) {
  auto transport = std::make_unique<Transport>(std::move(peer.socket));
  const std::lock_guard lock(mutex_);
  if (stage_.stopping) return turn_away(*transport, "the daemon is stopping");
  const std::uint32_t quota = stage_.constants.limits.connections;
  if (connections_[peer.role] >= quota) {
    return turn_away(*transport,
                     fmt::format("one more exceeds the daemon's quota of {} connections", quota));
  }

  const ClientId id{++last_id_};
  Transport& kept = *(transports_[id] = std::move(transport));
  try {
    std::thread(&Server::run, this, std::ref(kept), id, peer.role, peer.pid).detach();
  } catch (const std::exception& error) {
    const auto orphan = transports_.extract(id);
    turn_away(kept, fmt::format("the daemon cannot start a thread: {}", error.what()));
    throw;
  }
  ++connections_[peer.role];
}

void Server::refuse(Peer peer, const std::string& cause) {
  Transport transport(std::move(peer.socket));
  turn_away(transport, cause);
}

bool Server::stop(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  stage_.stopping = true;
  for (const auto& [id, transport] : transports_) transport->stop_receiving();
  return session_ended_.wait_for(lock, patience, [&] { return transports_.empty(); });
}

void Server::run(Transport& transport, ClientId id, wire::Role role, std::uint32_t pid) {
  run_session(stage_, transport, id, role, pid);
  // The allocator would keep the client's pages for a next one that may never come.
  malloc_trim(0);

  std::unique_lock lock(mutex_);
  transports_.erase(id);
  --connections_[role];
  std::notify_all_at_thread_exit(session_ended_, std::move(lock));
}

}  // namespace trapeze::daemon
