#pragma once

#include <wire/descriptor.h>

#include <chrono>
#include <cstdint>
#include <functional>
#include <string>

#include "stream.h"

namespace trapeze::tunnel {

enum class Side : std::uint8_t { client, daemon };

/// Joins `stream`, on which the greeting is over, to a new Unix socket, and returns that socket.
///
/// The tunnel runs on the stream's executor, which must have one thread, until the socket or its
/// counterpart on the other side closes. If it ends in any other way, such as by the peer's silence
/// for `peer_timeout`, it calls `on_failure` before the socket reads as closed. It asks
/// `is_admitted`, if there is one, every second, and fails once that says no.
wire::Descriptor open_tunnel(Stream stream, Side side, std::chrono::seconds peer_timeout,
                             std::function<void(const std::string& cause)> on_failure,
                             std::function<bool()> is_admitted = {});

}  // namespace trapeze::tunnel
