#pragma once

#include <compositor/backend.h>

#include <span>

namespace trapeze::daemon {

/// Keeps a copy of a picture and puts it in a window on the desktop, pixel for pixel, from the top
/// left corner. For the main thread.
class Presenter {
 public:
  Presenter() = default;
  Presenter(const Presenter&) = delete;
  Presenter& operator=(const Presenter&) = delete;
  virtual ~Presenter() = default;

  /// Takes the `changed` boxes of `picture`, which is xrgb32 and free to change again afterwards.
  /// One of another size must have changed all over. Throws an `Error` if there is no room for it.
  virtual void take(compositor::Backend& backend, const compositor::PixelBuffer& picture,
                    std::span<const Box> changed) = 0;
  /// Returns once the desktop has the picture.
  virtual void show(bool wait_for_monitor) = 0;
};

}  // namespace trapeze::daemon
