#pragma once

#include <trapeze.capnp.h>

#include <cstdint>

/// The lines that `TRAPEZE_DEBUG=1` prints on standard error.
namespace trapeze::display::trace {

bool is_wanted();

void print(std::uint64_t serial, protocol::Request::Reader request);
void print(protocol::Reply::Reader reply);

}  // namespace trapeze::display::trace
