#pragma once

#include <compositor/gl.h>

#include <memory>

namespace trapeze::compositor::gl {

/// What the CPU has to draw instead. It is thrown before the target has changed.
struct Unsupported {};

/// The context, and what is known of the driver behind it.
///
/// Most requests are only written down, and changing contexts costs more than that. So whatever is
/// about to call OpenGL says `enter`, and the back end says `leave` at the end of each of its
/// calls.
class Driver {
 public:
  /// Throws an `Error` for a driver that is too old.
  Driver(std::unique_ptr<GlContext> context, std::optional<int> largest_side);

  const GlDriver& info() const { return info_; }
  /// Whether a shader can read the pixel that it is about to write, as earlier tiles left it.
  bool fetches_framebuffer() const { return fetches_framebuffer_; }

  void enter();
  void leave() noexcept;

  GlCounters counters;

 private:
  std::unique_ptr<GlContext> context_;
  bool entered_ = false;
  GlDriver info_;
  bool fetches_framebuffer_ = false;
};

}  // namespace trapeze::compositor::gl
