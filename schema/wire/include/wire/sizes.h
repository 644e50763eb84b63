#pragma once

#include <trapeze/geometry.h>

#include <chrono>
#include <cstddef>

namespace trapeze::wire {

/// The most that one message to the daemon may hold.
inline constexpr std::size_t kMessageBytes = 16 << 20;
/// The most that a window's title may hold.
inline constexpr std::size_t kTitleBytes = 1024;
/// The most that the picture of a title may measure.
inline constexpr Size kLabelSize{4096, 128};
/// The most that an icon or a pointer's image may measure on a side.
inline constexpr int kIconSide = 256;

/// The most rectangles in an input region.
inline constexpr std::size_t kInputRectangles = 4096;

/// The most that the clipboard may hold: bytes in all, items, and bytes in the name of a type.
inline constexpr std::size_t kClipboardBytes = 12 << 20;
inline constexpr std::size_t kClipboardItems = 64;
inline constexpr std::size_t kTypeBytes = 255;

/// The most that the key or the text of injected input may hold.
inline constexpr std::size_t kTypedBytes = 1024;
/// The longest that one `watch` waits.
inline constexpr std::chrono::milliseconds kWatchTime{250};

/// The length of the key by which a client that returns claims its windows.
inline constexpr std::size_t kKeyBytes = 16;
/// A daemon reports its progress to such a client after this many bytes of messages. Each message
/// counts as at least `kBatchBytes`.
inline constexpr std::size_t kProgressBytes = 1 << 20;

/// A batch leaves once it is this full, so that one side draws while the other makes the next.
inline constexpr std::size_t kBatchBytes = 64 << 10;
/// After a wait the daemon is idle, so the first batch leaves this early, and each next one later.
inline constexpr std::size_t kFirstBatchBytes = 8 << 10;
/// Pixels and trapezoids travel in parts of this size, which stay in the cache from end to end.
inline constexpr std::size_t kPartBytes = 256 << 10;

}  // namespace trapeze::wire
