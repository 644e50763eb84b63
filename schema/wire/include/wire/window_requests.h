#pragma once

#include <trapeze.capnp.h>
#include <values/window.h>

#include <optional>
#include <span>
#include <vector>

// Reads the requests for a window, for a daemon and for a client that stands in for one. Each
// function checks what it reads, and throws an `Error` that reads `field: cause`.

namespace trapeze::wire {

struct WindowConfiguration {
  WindowStyle style;
  std::optional<ImageView> label;  ///< In the message.
  std::optional<Offset> position;
  WindowRole role = WindowRole::toplevel;
  SurfaceId parent = SurfaceId::none;
};

WindowConfiguration decode(protocol::ConfigureWindow::Reader in);
WindowState decode(protocol::WindowState in);
Cursor decode(protocol::SetCursor::Reader in);
void encode(const Cursor& cursor, protocol::SetCursor::Builder out);
Image decode(protocol::SetIcon::Reader in);

/// The list has the windows' size.
void encode(std::span<const ArrangedWindow> windows,
            capnp::List<protocol::ArrangedWindow>::Builder out);
std::vector<ArrangedWindow> decode(capnp::List<protocol::ArrangedWindow>::Reader in);

/// The lineage that `wanted` gives a window. `own` and `parent` are those of the window and of the
/// parent that it names, or null where there is no such window.
Lineage check_lineage(const WindowConfiguration& wanted, const Lineage* own, const Lineage* parent);
void check_position(Offset position);
void check_has_state(const Lineage& window);
[[noreturn]] void refuse_windowless(SurfaceId surface);

}  // namespace trapeze::wire
