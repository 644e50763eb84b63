#include "survivors.h"

#include <algorithm>
#include <utility>

namespace trapeze::daemon {
namespace {

using namespace std::chrono_literals;

// Counting ticks, not reading the clock, keeps a daemon that was itself stopped from blaming its
// clients.
constexpr std::chrono::milliseconds kTick{250};
constexpr std::uint64_t kTicksInSecond = 1s / kTick;
/// With the tick that passes before the count starts, a mark shows within 2.5 s.
constexpr std::uint64_t kTicksUntilStale = 9;

/// A key is good only with the socket or the token that it first came by, and only for that local
/// user. A remote host may return with another address.
std::string index_of(const Identity& who, const std::string& key) {
  return key + who.name + '/' + (who.is_remote ? "" : who.user);
}

}  // namespace

KeptWindows Survivors::enter(Connection& connection, const std::string& key, bool is_direct) {
  const std::string index = index_of(connection.identity, key);
  std::unique_lock lock(mutex_);
  if (!watcher_.joinable()) watcher_ = std::jthread(std::bind_front(&Survivors::watch, this));

  const auto is_free = [&] { return survivors_[index].connection == nullptr; };
  if (!is_free()) {
    survivors_[index].may_return = true;
    survivors_[index].connection->transport.hang_up();
    if (!changed_.wait_for(lock, 2s, is_free))
      throw Error(ErrorKind::lost_connection, "the last connection with this key is still ending");
  }
  changed_.notify_all();
  return std::exchange(survivors_[index], {&connection, connection.identity, !is_direct}).windows;
}

void Survivors::leave(const Connection& connection, const std::string& key, KeptWindows windows) {
  const std::lock_guard lock(mutex_);
  const auto found = survivors_.find(index_of(connection.identity, key));
  Survivor& survivor = found->second;
  if (survivor.may_return && !windows.empty() && quotas_.stale_seconds > 0 &&
      has_room_for(survivor.identity)) {
    screen_.arrange([&](WindowStack& stack) { stack.orphan(connection.id); });
    survivor.connection = nullptr;
    survivor.windows = std::move(windows);
  } else {
    survivors_.erase(found);
  }
  changed_.notify_all();
}

// Those who are away have the quotas of connections once more, to themselves.
bool Survivors::has_room_for(const Identity& identity) const {
  std::uint32_t away = 0;
  std::uint32_t own = 0;
  for (const auto& [index, other] : survivors_) {
    if (other.connection != nullptr) continue;
    ++away;
    own += other.identity.user == identity.user ? 1 : 0;
  }
  return away < quotas_.connections && own < quotas_.connections_of_user(identity.is_owner);
}

void Survivors::watch(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  for (std::uint64_t ticks = 0; !stop.stop_requested(); ++ticks) {
    changed_.wait(lock, stop, [&] { return !survivors_.empty(); });
    changed_.wait_for(lock, stop, kTick, [] { return false; });
    for (auto next = survivors_.begin(); next != survivors_.end();)
      next = tick(next->second, ticks % kTicksInSecond == 0) ? survivors_.erase(next)
                                                             : std::next(next);
  }
}

bool Survivors::tick(Survivor& survivor, bool is_whole_second) {
  const bool was_stale = survivor.silent_ticks >= kTicksUntilStale;
  Connection* const connection = survivor.connection;
  const bool is_silent = connection == nullptr || connection->transport.has_been_silent();
  survivor.silent_ticks = is_silent ? survivor.silent_ticks + 1 : 0;
  const bool is_overdue = survivor.silent_ticks > quotas_.stale_seconds * kTicksInSecond;
  if (connection == nullptr) {
    const auto& is_admitted = survivor.identity.is_admitted;
    return is_overdue || (is_whole_second && is_admitted && !is_admitted());
  }

  if (is_whole_second) connection->transport.beat();
  const bool is_stale = survivor.silent_ticks >= kTicksUntilStale;
  if (is_stale != was_stale)
    screen_.arrange([&](WindowStack& stack) { stack.set_stale(connection->id, is_stale); });
  if (is_stale && is_overdue) connection->transport.hang_up();
  return false;
}

}  // namespace trapeze::daemon
