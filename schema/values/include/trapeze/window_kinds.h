#pragma once

#include <trapeze/geometry.h>

#include <cstdint>

namespace trapeze {

/// What a window is for. All but a toplevel have a parent, stay above it and close with it.
enum class WindowRole : std::uint8_t {
  toplevel,
  dialog,   ///< Starts in the middle of its parent.
  popup,    ///< A menu. It moves with its parent, and a press outside it or Escape closes it.
  tooltip,  ///< Placed as a popup is, but it takes neither the focus nor the pointer.
};

/// Where a popup or a tooltip lies against its anchor. If it would leave the screen it flips to the
/// opposite side, and then slides as little as keeps it whole.
enum class PopupSide : std::uint8_t {
  corner,  ///< Its top left corner is the anchor's. It only slides.
  below,   ///< With their left sides in line, as under a menu bar.
  above,
  right,  ///< With their tops in line, as a submenu.
  left,
};

/// How much of the screen a window has.
enum class WindowState : std::uint8_t { normal, maximized, fullscreen };

/// The screen as an application sees it.
struct ScreenInfo {
  Size extent;       ///< In units.
  double scale = 1;  ///< Pixels to each of them.

  friend constexpr bool operator==(const ScreenInfo&, const ScreenInfo&) = default;
};

}  // namespace trapeze
