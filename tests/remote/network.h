#pragma once

#include <wire/descriptor.h>

#include <cstdint>
#include <string>
#include <string_view>

// Blocking sockets on 127.0.0.1.

namespace trapeze::test {

/// A socket that listens on a free port.
wire::Descriptor listen_on_loopback();
std::uint16_t port_of(const wire::Descriptor& socket);
wire::Descriptor connect_to_loopback(std::uint16_t port);

/// Returns false if the other end goes first.
bool send_all(const wire::Descriptor& socket, std::string_view bytes);
/// The next bytes to arrive, or none at the end.
std::string receive_some(const wire::Descriptor& socket);
/// All that arrives until the end.
std::string receive_all(const wire::Descriptor& socket);

}  // namespace trapeze::test
