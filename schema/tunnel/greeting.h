#pragma once

#include <wire/role.h>

#include <chrono>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>

// The one line that each side sends after the TLS handshake. `encode` adds the line feed, and the
// decoders take a line without it.

namespace trapeze::tunnel {

inline constexpr std::size_t kLongestLine = 512;

/// What the client says.
struct Greeting {
  wire::Role role;
  std::string token;
};

std::string encode(const Greeting& greeting);
/// Throws an `Error` that quotes nothing of the line, which may hold a token.
Greeting decode_greeting(std::string_view line);

/// What the daemon answers, if it lets the client in.
std::string encode_admission(std::chrono::seconds peer_timeout);
std::string encode_refusal(std::string_view cause);
/// The peer timeout of an admission. For a refusal, throws an `Error` with its cause.
std::chrono::seconds decode_verdict(std::string_view line);

/// The answer to a peer that does not start with TLS: a fatal error in the plain protocol, which a
/// client behind a forwarder reports and a person at a terminal can read.
std::span<const std::byte> plain_text_refusal();

}  // namespace trapeze::tunnel
