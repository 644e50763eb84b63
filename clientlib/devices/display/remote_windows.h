#pragma once

#include <trapeze/device.h>

#include <unordered_map>

#include "connection.h"
#include "remote_display.h"

namespace trapeze::display {

/// A connection's windows. The application measures each in its units, and the daemon in pixels.
/// What a daemon of version 1 lacks is left out if it is cosmetic, and otherwise throws.
class RemoteWindows {
 public:
  RemoteWindows(Connection& connection, DrawLabel draw_label)
      : connection_(connection), draw_label_(draw_label) {}

  // As on `Device`.
  void configure(SurfaceId id, const WindowOptions& options);
  void set_state(SurfaceId id, WindowState state);
  void set_cursor(SurfaceId id, const PointerShape& shape);
  void set_icon(SurfaceId id, const Image& icon);
  void set_caret(SurfaceId id, const Rect& caret);

  /// Returns whether the surface had a window.
  bool forget(SurfaceId id) { return scales_.erase(id) > 0; }

  /// In the units of its window, and never for a window that the application has freed.
  std::optional<Event> next_event(Deadline deadline);

 private:
  double scale_of(SurfaceId id) const;

  Connection& connection_;
  DrawLabel draw_label_;
  std::unordered_map<SurfaceId, double> scales_;
};

}  // namespace trapeze::display
