#pragma once

#include <filesystem>
#include <string>

#include "end_to_end/x_server.h"

namespace trapeze::test {

/// A private Wayland desktop of 400 by 300 units, with `scale` pixels to each. It runs on a private
/// Xvfb, since weston's own headless back end has no seat.
class Weston {
 public:
  explicit Weston(int scale, const std::string& backend = "x11")
      : x({400 * scale, 300 * scale}),
        weston_({"env", x.environment().front(), "weston", "--backend=" + backend + "-backend.so",
                 "--use-pixman", "--config=" + write_config(), "--socket=wayland", "--width=400",
                 "--height=300", "--scale=" + std::to_string(scale), "--idle-time=0"},
                environment_) {
    wait_until("weston listens", [&] { return std::filesystem::exists(folder_ / "wayland"); });
    if (backend != "x11") return;
    // Weston draws the pointer, which is out of the way in the far corner.
    x.xdotool("search --sync --onlyvisible --class weston");
    x.xdotool("mousemove 1 1 mousemove 0 0 mousemove 9999 9999");
  }

  /// Weston follows the pointer by its steps, and may miss those made while it starts. A step
  /// across the whole screen brings the two together in the corner.
  void click(Offset at) const {
    x.xdotool("mousemove 9999 9999 mousemove 0 0 mousemove " + std::to_string(at.x) + ' ' +
              std::to_string(at.y) + " click 1");
  }

  /// For programs that are to use it.
  const Environment& environment() const { return environment_; }
  Process& process() { return weston_; }

  /// Shows what weston does, and gives it input.
  const XServer x;

 private:
  std::string write_config() const {
    write_file(folder_ / "weston.ini",
               "[shell]\npanel-position=none\nbackground-color=0xff000000\n"
               "startup-animation=none\nclose-animation=none\n");
    return folder_ / "weston.ini";
  }

  TemporaryFolder folder_;
  Environment environment_{"XDG_RUNTIME_DIR=" + folder_.path(), "WAYLAND_DISPLAY=wayland",
                           "SDL_VIDEODRIVER=wayland", "DISPLAY"};
  Process weston_;
};

}  // namespace trapeze::test
