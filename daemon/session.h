#pragma once

#include <trapeze/error.h>

#include <trapeze/display_info.h>

#include <string>

#include "connection.h"
#include "shared_state.h"

namespace trapeze::daemon {

/// Speaks the protocol with one client until it goes or breaks a frame, then frees all that it
/// held. Nothing that the client sends makes this throw.
void run_session(SharedState& shared, Connection& connection);

/// Sends a new peer the error that ends its connection. Does not wait.
void turn_away(Transport& transport, ErrorKind kind, const std::string& cause);

}  // namespace trapeze::daemon
