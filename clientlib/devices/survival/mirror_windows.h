#pragma once

#include <trapeze/event.h>
#include <values/window.h>

#include <capnp/message.h>

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "devices/display/channel.h"
#include "devices/display/remote_display.h"
#include "devices/display/requests.h"

namespace trapeze::display {

/// Gives a blank request that goes to a new daemon, and is valid until the next call.
using AddRequest = std::function<Request()>;

/// All that a daemon knows of a client's windows, apart from their pixels.
class MirrorWindows {
 public:
  /// Takes a request for a window, or throws the `Error` that a daemon on those terms would give.
  /// `check_surface` throws for a surface that does not exist.
  void apply(protocol::Request::Reader request, const Terms& terms,
             const std::function<void(SurfaceId)>& check_surface);
  /// Closes the children too.
  void remove(SurfaceId id);

  /// What the daemon has said: a `close` or a `frame` event, and where the user put the windows.
  void note(Event::Kind kind, SurfaceId id);
  void note(std::span<const ArrangedWindow> arrangement);

  /// Closes the popups. Returns every window that has closed without the application's hearing of
  /// it.
  std::vector<SurfaceId> close_unattended();
  std::vector<SurfaceId> open_windows() const;

  /// Makes them again, on surfaces that hold their last frames. Showing them comes last, so that a
  /// daemon which refuses anything shows none.
  void restore(const AddRequest& add, const Terms& terms, DrawLabel draw_label) const;

 private:
  /// A request's own copy.
  using Kept = std::unique_ptr<capnp::MallocMessageBuilder>;

  struct Window {
    Lineage lineage;
    double scale = 1;  ///< Of its label.
    Kept configuration;
    std::map<protocol::Request::Which, Kept> extras;  ///< Its cursor, icon and caret.

    ArrangedWindow arranged;
    std::optional<Offset> wanted_position;  ///< These two until the daemon reports on them.
    std::optional<WindowState> wanted_state;
    std::optional<std::uint64_t> rank;  ///< Once it has been presented. Higher ones lie above.
    bool wants_frame = false;
    bool is_known_closed = false;  ///< To the application.
    bool is_orphan = false;        ///< Its parent was freed, so it returns as a closed toplevel.
  };

  void configure(protocol::ConfigureWindow::Reader in, const Terms& terms);
  void close(SurfaceId id);
  static void restore_configuration(const Window& window, Request request, const Terms& terms,
                                    DrawLabel draw_label);

  std::map<SurfaceId, Window> windows_;
  std::uint64_t next_rank_ = std::uint64_t{1} << 32;  // Above any that a daemon reports.
};

}  // namespace trapeze::display
