#pragma once

#include "animation.h"

#include <trapeze/watcher.h>

#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>

namespace trapeze::cli {

/// Saves what a display shows as an animation, with the pointer and a ring for each click.
class Recorder {
 public:
  /// Saves the first picture at once, so a file that cannot be written is an `Error` at the start.
  Recorder(std::filesystem::path file, const std::string& display, WindowId window);

  /// Records until `is_done`, or until the daemon or the window goes, and then saves it all.
  void run(const std::function<bool()>& is_done);

 private:
  using Clock = std::chrono::steady_clock;

  /// What is drawn over the picture.
  struct Overlay {
    PointerShape pointer;
    Box pointer_box;
    std::optional<Point> ring;
    Box ring_box;
  };

  Overlay overlay() const;
  Image draw(const Box& part, const Overlay& overlay) const;
  void add_frame();
  Animation::Time elapsed() const;

  std::filesystem::path file_;
  WindowId window_;
  Watcher watcher_;
  const Clock::time_point start_ = Clock::now();
  std::shared_ptr<Device> device_ = memory_device(1);
  std::uint64_t presses_ = watcher_.info().seat.presses;
  Clock::time_point ring_ends_;
  Overlay overlay_ = overlay();
  Image shown_ = draw(Box::of(watcher_.picture().size()), overlay_);
  Animation animation_{shown_};
};

}  // namespace trapeze::cli
