#pragma once

#include <trapeze.capnp.h>
#include <trapeze/image.h>

#include "shared_state.h"

/// The requests that only the control role may make. A bad one changes nothing and throws an
/// `Error` that reads `field: cause`.
namespace trapeze::daemon::control {

void describe(const SharedState& shared, protocol::Info::Builder out);
void watch(Screen& screen, protocol::Watch::Reader in);
Image screenshot(Screen& screen, protocol::Screenshot::Reader in);
void inject(Screen& screen, protocol::Inject::Reader in);
void arrange(Screen& screen, protocol::Arrange::Reader in);
void set_screen(const SharedState& shared, protocol::Screen::Reader in);

}  // namespace trapeze::daemon::control
