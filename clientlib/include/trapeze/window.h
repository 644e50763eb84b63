#pragma once

#include <trapeze/surface.h>

#include <memory>
#include <string>

namespace trapeze {

/// An argb32 surface that a display shows. The window closes when its surface is freed.
class Window : public Surface {
 public:
  /// Nothing shows until the first `present`.
  Window(std::shared_ptr<Device> device, Size size, const WindowOptions& options = {});

  /// Names the window, and leaves it where it is.
  void set_title(const std::string& title) const;

  /// Shows all that was drawn so far, at once. Later drawing stays hidden until the next call.
  void present() const;
};

}  // namespace trapeze
