#pragma once

#include <trapeze.capnp.h>
#include <trapeze/event.h>

#include <optional>

namespace trapeze::wire {

/// The `request` of the error which says that events were dropped.
inline constexpr const char* kEventsRequest = "events";

/// Throws an `Error` if the key or the text is too long.
void check_typed(const Event& input);

void encode(const Event& event, protocol::Event::Builder out);
/// Nothing for a kind or a button that this version does not know.
std::optional<Event> decode(protocol::Event::Reader in);

}  // namespace trapeze::wire
