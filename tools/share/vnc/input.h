#pragma once

#include "share/remote_seat.h"

namespace trapeze::share {

/// Turns what an RFB viewer says of its pointer, keys and clipboard into a seat's actions.
class VncInput {
 public:
  explicit VncInput(RemoteSeat& seat) : seat_(seat) {}

  /// Bit N of `buttons` is X11's button N + 1.
  void point(Point at, std::uint32_t buttons);
  void key(std::uint32_t keysym, bool is_down);
  void copy(std::string_view latin1);

 private:
  RemoteSeat& seat_;
  std::optional<Point> pointer_;
  std::uint32_t buttons_ = 0;
  Modifiers modifiers_;
};

/// RFB's clipboard is Latin-1. Other characters become question marks.
std::string to_latin1(std::string_view utf8);

}  // namespace trapeze::share
