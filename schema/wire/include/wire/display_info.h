#pragma once

#include <trapeze.capnp.h>
#include <trapeze/display_info.h>

namespace trapeze::wire {

void encode(const DisplayLimits& limits, protocol::Limits::Builder out);
DisplayLimits decode(protocol::Limits::Reader in);

void encode(const Acceleration& acceleration, protocol::Acceleration::Builder out);
Acceleration decode(protocol::Acceleration::Reader in);

void encode(const DisplayInfo& info, protocol::Info::Builder out);
DisplayInfo decode(protocol::Info::Reader in);

}  // namespace trapeze::wire
