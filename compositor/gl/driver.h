#pragma once

#include <compositor/gl.h>

#include <chrono>
#include <functional>
#include <memory>

#include "gl/fair_mutex.h"

namespace trapeze::compositor::gl {

/// What the CPU has to draw instead. It is thrown before the target has changed.
struct Unsupported {};

/// The context, and what is known of the driver behind it.
///
/// Most requests are only written down, and changing contexts costs more than that. So whatever is
/// about to call OpenGL says `enter`, and the context is let go with the lock.
class Driver {
 public:
  /// Throws an `Error` for a driver that is too old.
  Driver(std::unique_ptr<GlContext> context, std::optional<int> largest_side);

  const GlDriver& info() const { return info_; }
  /// Whether a shader can read the pixel that it is about to write, as earlier tiles left it.
  bool fetches_framebuffer() const { return fetches_framebuffer_; }

  /// One thread at a time uses the driver.
  void lock() { mutex_.lock(); }
  void unlock() noexcept;
  /// After keeping the driver `busy`, stays away for as long for each thread that is waiting.
  void make_way(std::chrono::nanoseconds busy);

  void enter();
  /// Waits for all drawing, and then calls `check_for_reset`.
  void finish();
  /// Throws an `Error` if the GPU has ever been reset, which loses every texture.
  void check_for_reset();

  GlCounters counters;
  std::function<void()> on_reset;

 private:
  std::unique_ptr<GlContext> context_;
  FairMutex mutex_;
  bool entered_ = false;
  bool reports_resets_ = false;
  bool was_reset_ = false;
  GlDriver info_;
  bool fetches_framebuffer_ = false;
};

}  // namespace trapeze::compositor::gl
