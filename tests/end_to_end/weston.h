#pragma once

#include <trapeze/image_file.h>

#include <filesystem>
#include <string>

#include "support/process.h"

namespace trapeze::test {

/// A private, headless Wayland desktop of 400 by 300 units, with `scale` pixels to each.
class Weston {
 public:
  explicit Weston(int scale)
      : weston_({"weston", "--backend=headless-backend.so", "--use-pixman", "--debug",
                 "--config=" + write_config(), "--socket=wayland", "--width=400", "--height=300",
                 "--scale=" + std::to_string(scale), "--idle-time=0"},
                environment_) {
    wait_until("weston listens", [&] { return std::filesystem::exists(folder_ / "wayland"); });
  }

  /// For programs that are to use it.
  const Environment& environment() const { return environment_; }
  Process& process() { return weston_; }

  Image screenshot() const {
    const TemporaryFolder shots;
    run({"env", "--chdir", shots.path(), "weston-screenshooter"}, environment_);
    return read_image(*std::filesystem::directory_iterator(shots.path()));
  }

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
