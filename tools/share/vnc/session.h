#pragma once

#include "share/net/fork_server.h"
#include "share/share.h"
#include "share/vnc/login.h"

namespace trapeze::share {

/// Serves one VNC viewer until it or the display goes.
///
/// All that the viewer sends is read here. neatvnc hears only what it needs to encode pictures, and
/// only from a viewer that has logged in.
void run_vnc_session(Stream socket, const Admit& admit, const Scope& scope, const VncGuard& guard);

}  // namespace trapeze::share
