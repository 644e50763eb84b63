#pragma once

#include <compositor/backend.h>

#include <array>
#include <cstdint>

#include "screen/window.h"

namespace trapeze::daemon {

/// What of a window lies under the pointer.
struct Part {
  enum class Kind : std::uint8_t { outside, content, title_bar, close_button, edge };

  Kind kind = Kind::outside;
  Sides sides;  ///< For an edge.
};

/// The title bar and the border around each window that has a title: where they lie and how they
/// look. The daemon draws them, so they work whatever the application does.
class Decoration {
 public:
  /// There are none in a kiosk, or where the desktop decorates the windows.
  explicit Decoration(double scale, bool is_drawn = true) : scale_(scale), is_drawn_(is_drawn) {}

  double scale() const { return scale_; }
  void set_scale(double scale) { scale_ = scale; }

  /// How far a title bar reaches above the content; 0 if the window has none.
  int height_above(const WindowSnapshot& snapshot) const {
    return adorns(snapshot) ? pixels(kBarHeight) : 0;
  }
  /// The content, and all that is drawn around it.
  Box outline(const WindowSnapshot& snapshot) const;
  /// What is drawn above, left of, right of and below the content.
  std::array<Box, 4> sides(const WindowSnapshot& snapshot) const;
  Part part_at(const WindowSnapshot& snapshot, Offset pixel) const;

  /// Draws what falls within `area` of the screen.
  void draw(compositor::Backend& backend, compositor::PixelBuffer& screen, const Box& area,
            const WindowSnapshot& snapshot) const;

 private:
  // In units of the scale.
  static constexpr double kBarHeight = 28;
  static constexpr double kBorder = 1;
  static constexpr double kGrip = 6;     ///< Around the outline, and unseen.
  static constexpr double kCorner = 16;  ///< Along an edge, in which a grip takes two sides.
  static constexpr double kMargin = 10;
  static constexpr double kIcon = 16;

  bool adorns(const WindowSnapshot& snapshot) const {
    return is_drawn_ && !snapshot.style->title.empty() && !snapshot.is_anchored() &&
           !snapshot.is_pinned && snapshot.state != WindowState::fullscreen;
  }
  int pixels(double units) const;
  Box title_bar(const WindowSnapshot& snapshot) const;
  Box close_button(const WindowSnapshot& snapshot) const;

  double scale_;
  bool is_drawn_;
};

}  // namespace trapeze::daemon
