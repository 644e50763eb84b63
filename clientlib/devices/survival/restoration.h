#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <vector>

#include "lifeline.h"
#include "mirror.h"

namespace trapeze::display {

/// A daemon will not take what the application has, so it is no use to try again.
class StateRefused : public Error {
 public:
  using Error::Error;
};

/// A daemon's screen, in pixels.
struct ScreenPixels {
  Size size;
  double scale = 1;

  friend bool operator==(const ScreenPixels&, const ScreenPixels&) = default;
};

ScreenPixels decode_screen(protocol::Screen::Reader in);

/// What came of giving a mirror's state to a daemon.
struct Restoration {
  std::uint64_t requests = 1;  ///< That the link has carried, with its hello.
  ScreenPixels screen;
  /// What the daemon said meanwhile.
  std::vector<Event> events;
  std::vector<ArrangedWindow> arrangement;
};

/// Returns once the daemon shows it all. Throws `StateRefused`, or another `Error` if the link ends
/// or `is_cancelled` becomes true. `key` claims the windows that the daemon has kept.
Restoration restore(Mirror& mirror, Lifeline& line, const std::string& key, DrawLabel draw_label,
                    const std::atomic<bool>& is_cancelled);

}  // namespace trapeze::display
