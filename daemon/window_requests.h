#pragma once

#include <trapeze.capnp.h>

#include "client.h"

/// Decodes the requests about windows, and hands them to the client. A bad one changes nothing and
/// throws an `Error` that reads `field: cause`.
namespace trapeze::daemon::window_requests {

void configure(Client& client, protocol::ConfigureWindow::Reader in);
void set_state(Client& client, protocol::SetState::Reader in);
void set_cursor(Client& client, protocol::SetCursor::Reader in);
void set_icon(Client& client, protocol::SetIcon::Reader in);
void set_caret(Client& client, protocol::SetCaret::Reader in);

}  // namespace trapeze::daemon::window_requests
