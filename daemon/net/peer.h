#pragma once

#include <wire/descriptor.h>
#include <wire/role.h>

#include <cstdint>

namespace trapeze::daemon {

/// A client that has been let in.
struct Peer {
  wire::Descriptor socket;  ///< A Unix stream socket that carries the plain protocol.
  wire::Role role = wire::Role::application;
  std::uint32_t pid = 0;  ///< Of the process at the other end; 0 if unknown.
};

}  // namespace trapeze::daemon
