#pragma once

#include <wire/role.h>

#include <string>

namespace trapeze::fuzz {

/// What a daemon answered.
struct Answers {
  std::string pixels;  ///< Of all replies, end to end.
  int errors = 0;
  bool welcomed = false;
};

/// Sends `bytes` to the session of a new daemon in this process, with small quotas, and hangs up.
/// Throws unless the replies are well formed and the daemon frees all that the client held.
Answers converse(const std::string& bytes, wire::Role role);

}  // namespace trapeze::fuzz
