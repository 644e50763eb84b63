#pragma once

#include <string>
#include <string_view>

namespace trapeze::wire {

/// A client's text, safe for a terminal, a log or JSON: valid UTF-8 on one line. Each control
/// character, and each byte that is not UTF-8, becomes U+FFFD.
std::string inert_text(std::string_view text);

}  // namespace trapeze::wire
