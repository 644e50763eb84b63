#pragma once

#include <compositor/backend.h>
#include <trapeze/display_info.h>

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "screen/damage.h"

namespace trapeze::daemon {

/// The windows of all clients, stacked over a background. Any thread may call it.
///
/// Each window keeps its own copy of the frame that it last presented, and a change only marks
/// damage. Compositing waits until someone looks, so frames that no one sees cost a copy and no
/// more.
class Screen {
 public:
  static constexpr Premultiplied kBackground{0xFF14171F};

  Screen(compositor::Backend& backend, Size size) : backend_(backend), size_(size) {}

  Size size() const { return size_; }

  /// Adds a window with the size and format of `surface`. It shows once presented, on top.
  WindowId open(ClientId client, const compositor::Pixmap& surface);
  /// Names a window, and moves it if there is a `position`.
  void configure(WindowId id, std::optional<Offset> position, std::string title);
  /// Takes the `changed` boxes of `surface` into the window's frame, all at once.
  void present(WindowId id, const compositor::Pixmap& surface, std::span<const Box> changed);
  void close(WindowId id);

  /// The screen, or one window's frame. Throws an `Error` if that window does not show.
  Image capture(WindowId id);
  /// Brings the output's copy of the screen up to date, and returns the boxes that it wrote.
  std::vector<Box> update(const MutableImageView& copy);

  /// Fills in the screen's size, its windows and their counters.
  void describe(DisplayInfo& info) const;

 private:
  struct Window {
    WindowInfo info;
    std::unique_ptr<compositor::Pixmap> frame;

    bool shows() const { return info.frames > 0; }
    Box bounds() const { return Box::of(info.size, info.position); }
  };

  Offset next_position(Size size) const;
  void add_damage(const Box& box);
  const compositor::Pixmap& composited();

  compositor::Backend& backend_;
  const Size size_;

  mutable std::mutex mutex_;
  std::map<WindowId, Window> windows_;
  std::vector<const Window*> stack_;  // Those that show, from the bottom to the top.
  std::uint64_t last_id_ = 0;
  std::unique_ptr<compositor::Pixmap> pixels_;  // Made when someone first looks.
  Damage to_composite_;
  Damage to_output_;
  std::uint64_t frames_ = 0;
  std::uint64_t pixels_recomposited_ = 0;
};

}  // namespace trapeze::daemon
