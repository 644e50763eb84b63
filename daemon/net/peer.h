#pragma once

#include <wire/descriptor.h>
#include <wire/role.h>

#include <cstdint>
#include <functional>
#include <string>

namespace trapeze::daemon {

/// Who is at the other end of a connection.
struct Identity {
  wire::Role role = wire::Role::application;
  std::uint32_t pid = 0;  ///< 0 if unknown.
  /// Such as `user 1000`. All from one remote host count as one user, `host 192.0.2.1`.
  std::string user;
  bool is_owner = false;  ///< Whether that is the daemon's own user.
  bool is_remote = false;
  std::string name;  ///< Of the socket or the token that it came by, if that has one.
  std::function<bool()> is_admitted{};  ///< Only for a token that can be revoked.
};

/// A client that has been let in.
struct Peer {
  wire::Descriptor socket;  ///< A Unix stream socket that carries the plain protocol.
  Identity identity;
};

}  // namespace trapeze::daemon
