#pragma once

#include <trapeze/display_info.h>

#include <atomic>
#include <utility>

#include "net/peer.h"
#include "transport.h"

namespace trapeze::daemon {

/// A peer that the daemon serves.
struct Connection {
  Connection(ClientId number, Peer peer)
      : id(number), identity(std::move(peer.identity)), transport(std::move(peer.socket)) {}

  const ClientId id;
  const Identity identity;
  Transport transport;
  /// Whether it has said `hello`. Until then it gives way to any newcomer that needs its place.
  std::atomic<bool> has_greeted = false;
};

}  // namespace trapeze::daemon
