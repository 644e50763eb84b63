#pragma once

#include <trapeze/api.h>
#include <trapeze/device.h>
#include <trapeze/display_info.h>
#include <trapeze/image.h>

#include <chrono>
#include <memory>
#include <span>
#include <string>

namespace trapeze {

/// Keeps a live copy of a display's screen, or of one window with its menus and dialogs over it. It
/// needs the socket `ADDRESS.control`, or a control or watch token, and can change nothing.
///
/// Only what has changed travels, at most once for each refresh. A watcher that updates seldom sees
/// fewer frames, and delays no one.
class TRAPEZE_API Watcher {
 public:
  /// Takes the same address as `connect`, and the first picture. Throws an `Error` as that and
  /// `update` do.
  explicit Watcher(const std::string& address = {}, WindowId window = WindowId::none);
  Watcher(Watcher&&) noexcept;
  Watcher& operator=(Watcher&&) noexcept;
  ~Watcher();

  /// Waits for a change to the picture, the pointer or any window, and takes it. Returns false if
  /// none came in time. Throws an `Error` once the daemon has gone, or the window does not show.
  bool update(std::chrono::milliseconds timeout);

  /// In xrgb32 for the screen, and otherwise in the window's format.
  const Image& picture() const;
  /// The boxes of the picture that the last update may have changed. They do not overlap.
  std::span<const Box> damage() const;
  /// The shape that the pointer has where it is. The picture does not show it.
  const PointerShape& cursor() const;
  /// As of the last change.
  const DisplayInfo& info() const;

 private:
  class TRAPEZE_LOCAL Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace trapeze
