#pragma once

#include <compositor/backend.h>

#include <array>
#include <memory>

#include "screen/damage.h"
#include "screen/screen.h"

namespace trapeze::daemon {

/// A window's two copies of its surface. The screen reads one while the client's thread brings the
/// other up to date, so neither waits for the other and no one sees half a frame.
class Frames {
 public:
  /// Says that these pixels of the surface may have changed.
  void add_damage(const Box& box) { unpresented_.add(box); }

  /// Shows the surface as it is now.
  void present(compositor::Backend& backend, const compositor::PixelBuffer& surface, Screen& screen,
               WindowId window);

  /// Frees the copy that the screen does not read, and returns the bytes of the other.
  std::uint64_t keep_only_shown(const compositor::Backend& backend);

  /// The most that they hold from now on, if the surface keeps this size and format.
  std::uint64_t bytes_for(const compositor::Backend& backend, Size size, Format format) const;

 private:
  Damage unpresented_;
  std::shared_ptr<compositor::PixelBuffer> front_;
  std::shared_ptr<compositor::PixelBuffer> back_;  // Made at the second frame.
  Damage back_lacks_;                              // What the last frame changed.
  Screen::Look back_read_until_{};
};

}  // namespace trapeze::daemon
