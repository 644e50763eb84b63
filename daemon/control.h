#pragma once

#include <trapeze.capnp.h>
#include <trapeze/image.h>

#include "shared_state.h"

/// The requests that concern the whole display. A bad one changes nothing and throws an
/// `Error` that reads `field: cause`.
namespace trapeze::daemon::control {

[[noreturn]] void throw_no_window(std::uint64_t id);
/// A session that waits does not listen, so it never waits for long.
std::chrono::milliseconds patience_for(std::uint32_t milliseconds);

void describe(const SharedState& shared, protocol::Info::Builder out);
void watch(Screen& screen, protocol::Watch::Reader in);
/// These two return the obstacle. `since` is the start of the connection's last wait.
std::string await_idle(Screen& screen, protocol::AwaitIdle::Reader in, Question& since);
std::string tick(Screen& screen, protocol::Tick::Reader in, Question& since);
Image screenshot(Screen& screen, protocol::Screenshot::Reader in);
void inject(Screen& screen, protocol::Inject::Reader in);
void arrange(Screen& screen, protocol::Arrange::Reader in);
void set_screen(const SharedState& shared, protocol::Screen::Reader in);

}  // namespace trapeze::daemon::control
