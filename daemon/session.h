#pragma once

#include <trapeze/display_info.h>
#include <wire/role.h>

#include "stage.h"
#include "transport.h"

namespace trapeze::daemon {

/// Speaks the protocol with one client until it goes or breaks a frame, then frees all that it
/// held. Nothing that the client sends makes this throw.
void run_session(Stage& stage, Transport& transport, ClientId id, wire::Role role,
                 std::uint32_t pid);

}  // namespace trapeze::daemon
