// What is known of a window on both sides of a connection. All lengths are in pixels.
#pragma once

#include <trapeze/image.h>
#include <trapeze/operand.h>
#include <trapeze/window_kinds.h>

#include <optional>
#include <string>
#include <vector>

namespace trapeze {

/// What a client has asked its window to be like.
struct WindowStyle {
  std::string title;  ///< Inert text. A window with none is bare.
  bool resizable = false;
  Size least_size;
  bool confirms_close = false;
  Box anchor;  ///< In its parent's content.
  PopupSide side = PopupSide::corner;
  std::string application;  ///< Inert text.
  bool takes_touch = false;
  std::optional<std::vector<Box>> input_region;  ///< In its content.
};

/// A window's place among the others of its client, which never changes.
struct Lineage {
  WindowRole role = WindowRole::toplevel;
  SurfaceId parent = SurfaceId::none;
  int ancestors = 0;

  friend constexpr bool operator==(const Lineage&, const Lineage&) = default;
};

/// A shape of the pointer.
struct Cursor {
  std::string name = "default";  ///< As in CSS, or `image`.
  Image image;
  Offset hotspot;
};

/// What the user has made of a window, and another daemon needs to put it back.
struct ArrangedWindow {
  SurfaceId surface = SurfaceId::none;
  Box content;  ///< On the screen, in the normal state. Empty if that is not known.
  WindowState state = WindowState::normal;
  bool is_closed = false;
};

}  // namespace trapeze
