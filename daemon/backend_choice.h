#pragma once

#include <compositor/backend.h>

#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace trapeze::daemon {

/// Why OpenGL cannot be on hardware here, if that shows without starting it, which takes long.
std::optional<std::string> find_lack_of_gpu();

/// What `--backend auto` makes of OpenGL.
struct GlVerdict {
  std::unique_ptr<compositor::Backend> backend;  ///< Nothing if the CPU is to draw.
  std::string objection;                         ///< Why, in that case.
};

/// Accepts what `make_gl` makes only if it is on hardware and draws as the CPU does.
GlVerdict try_gl(const std::function<std::unique_ptr<compositor::Backend>()>& make_gl);

}  // namespace trapeze::daemon
