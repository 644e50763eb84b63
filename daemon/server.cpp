#include "server.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>

#include <algorithm>
#include <climits>
#include <utility>

#include "session.h"

namespace trapeze::daemon {
namespace {

/// Applications cannot take the last descriptors, which are for the user's control connections and
/// for the windows of those who are connected.
constexpr int kReservedDescriptors = 32;

int descriptor_limit() {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  return static_cast<int>(std::min<rlim_t>(limit.rlim_cur, INT_MAX));
}

}  // namespace

void Server::serve(Peer peer) {
  Lock lock(mutex_);
  const std::optional<std::string> lack = find_room(peer, lock);
  auto connection = std::make_unique<Connection>(ClientId{last_id_ + 1}, std::move(peer));
  Transport& transport = connection->transport;
  if (shared_.stopping)
    return turn_away(transport, ErrorKind::lost_connection, "the daemon is stopping");
  if (lack) {
    refusals_.warning("turned a client away: " + *lack);
    return turn_away(transport, ErrorKind::quota, *lack);
  }

  const ClientId id{++last_id_};
  Served& served = served_[id] = {std::move(connection)};
  try {
    served.thread = std::jthread(&Server::run, this, std::ref(*served.connection));
  } catch (const std::exception& error) {
    const auto orphan = served_.extract(id);
    turn_away(transport, ErrorKind::quota,
              fmt::format("the daemon cannot start a thread: {}", error.what()));
    throw;
  }
}

// Returns what there is too little of, if anything. Each role has the quotas to itself, so that
// applications cannot lock the user out.
std::optional<std::string> Server::find_room(Peer& peer, Lock& lock) {
  const Identity& who = peer.identity;
  const auto has_role = [&](const Connection& other) { return other.identity.role == who.role; };
  const auto has_user = [&](const Connection& other) {
    return has_role(other) && other.identity.user == who.user;
  };
  const std::uint32_t own_quota = quotas_.connections_of_user(who.is_owner);
  if (own_quota < quotas_.connections && !make_room(own_quota, has_user, lock))
    return fmt::format("one more exceeds the quota of {} connections for {}", own_quota, who.user);
  if (!make_room(quotas_.connections, has_role, lock))
    return fmt::format("one more exceeds the daemon's quota of {} connections",
                       quotas_.connections);

  const int limit = descriptor_limit();
  const auto is_silent = [](const Connection& other) { return !other.has_greeted; };
  make_room(limit / 4, is_silent, lock);
  // The system gives out the lowest free number, so a high one means that few are left.
  const auto is_in_reserve = [&] { return peer.socket.get() >= limit - kReservedDescriptors; };
  while (is_in_reserve() && displace(is_silent, lock)) {
    wire::Descriptor lowest(fcntl(peer.socket.get(), F_DUPFD_CLOEXEC, 0));
    if (lowest && lowest.get() < peer.socket.get()) peer.socket = std::move(lowest);
  }
  if (is_in_reserve() && who.role == wire::Role::application)
    return "the daemon is out of file descriptors";
  return std::nullopt;
}

bool Server::make_room(std::size_t quota, const Filter& counts, Lock& lock) {
  const auto count = [&] {
    return static_cast<std::size_t>(std::ranges::count_if(
        served_, [&](const auto& entry) { return counts(*entry.second.connection); }));
  };
  while (served_.size() >= quota && count() >= quota) {
    if (!displace(counts, lock)) return false;
  }
  return true;
}

// Ends the oldest that counts and has not said hello. Refusing newcomers would let idle connections
// lock everyone out.
bool Server::displace(const Filter& counts, Lock& lock) {
  const auto found = std::ranges::find_if(served_, [&](const auto& entry) {
    return !entry.second.connection->has_greeted && counts(*entry.second.connection);
  });
  if (found == served_.end()) return false;
  const ClientId id = found->first;
  found->second.connection->transport.hang_up();
  return session_ended_.wait_for(lock, std::chrono::seconds(1),
                                 [&] { return !served_.contains(id); });
}

bool Server::stop(std::chrono::milliseconds patience) {
  Lock lock(mutex_);
  shared_.stopping = true;
  for (const auto& [id, served] : served_) served.connection->transport.stop_receiving();
  return session_ended_.wait_for(lock, patience, [&] { return served_.empty(); });
}

void Server::run(Connection& connection) {
  run_session(shared_, connection);
  // The allocator would keep the client's pages for a next one that may never come.
  if (connection.has_greeted) malloc_trim(0);

  std::jthread earlier;  // Joined once the lock is free.
  const std::lock_guard lock(mutex_);
  const auto ended = served_.find(connection.id);
  earlier = std::exchange(last_ended_, std::move(ended->second.thread));
  served_.erase(ended);
  session_ended_.notify_all();
}

}  // namespace trapeze::daemon
