#pragma once

#include "share/net/tls_relay.h"

#include <optional>
#include <string>

namespace trapeze::share {

/// What a VNC viewer must show. With neither, the socket's mode is the only guard.
struct VncGuard {
  std::optional<std::string> password;
  SSL_CTX* tls = nullptr;
};

/// How much of a password the plain kind of login uses.
inline constexpr std::size_t kVncPasswordBytes = 8;

/// RFB's handshake, up to its `ClientInit`. It fills `relay` if it starts TLS, and throws an
/// `Error` unless the viewer may come in.
///
/// This is not left to neatvnc. Its release 0.5 speaks only version 3.8, has a password only with
/// TLS, and lets a viewer choose to have none (CVE-2024-42458).
void log_in(Stream socket, const VncGuard& guard, std::optional<TlsRelay>& relay);

/// The viewer's side of the same, with a server that asks for nothing.
void log_in_to(Stream server);

}  // namespace trapeze::share
