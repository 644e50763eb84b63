#pragma once

namespace trapeze::test {

/// A sanitizer reserves terabytes of addresses and holds on to freed memory. Under one, no test can
/// limit or measure memory.
#ifdef TRAPEZE_SANITIZED
inline constexpr bool kSanitized = true;
#else
inline constexpr bool kSanitized = false;
#endif

inline constexpr const char* kNeedsPlainMemory =
    "a sanitizer's memory cannot be limited or measured";
inline constexpr const char* kNeedsDescriptors =
    "a sanitizer opens a pipe to check an object's type";

}  // namespace trapeze::test
