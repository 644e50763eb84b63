#pragma once

#include <compositor/backend.h>

#include <functional>
#include <memory>
#include <utility>

#include "gl/texture.h"

namespace trapeze::compositor::gl {

/// A pixmap of this back end: a texture or, if it is too large for one, a pixmap of the CPU's.
struct GlPixmap final : Pixmap {
  GlPixmap(Size size, Format format) : Pixmap(size, format) {}

  std::unique_ptr<Texture, std::function<void(Texture*)>> texture;
  std::unique_ptr<Pixmap> on_cpu;
};

/// Every pixmap that this back end is handed is one of its own.
inline const GlPixmap& own(const Pixmap& pixmap) {
  return static_cast<const GlPixmap&>(pixmap);
}

}  // namespace trapeze::compositor::gl
