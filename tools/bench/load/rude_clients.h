// Clients that write the protocol themselves, to do what the library never would. Each opens a
// window first, and never returns.
#pragma once

#include <string>

namespace trapeze::bench {

/// Sends half of an upload, with a shared-memory descriptor attached, and waits.
[[noreturn]] void send_half_a_message(const std::string& address);

/// Asks for its pixels over and over, and reads none of them.
[[noreturn]] void stop_reading(const std::string& address);

}  // namespace trapeze::bench
