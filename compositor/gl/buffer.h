#pragma once

#include <compositor/backend.h>

#include <functional>
#include <memory>
#include <utility>

#include "gl/texture.h"

namespace trapeze::compositor::gl {

/// A buffer of this back end: a texture or, if it is too large for one or seamless, a buffer of the
/// CPU's.
struct GlBuffer final : PixelBuffer {
  GlBuffer(Size size, Format format) : PixelBuffer(size, format) {}
  explicit GlBuffer(std::unique_ptr<PixelBuffer> cpu)
      : PixelBuffer(cpu->size(), cpu->format()), on_cpu(std::move(cpu)) {
    samples_ = on_cpu->samples();
  }

  std::unique_ptr<Texture, std::function<void(Texture*)>> texture;
  std::unique_ptr<PixelBuffer> on_cpu;
};

/// Every buffer that this back end is handed is one of its own.
inline const GlBuffer& own(const PixelBuffer& buffer) {
  return static_cast<const GlBuffer&>(buffer);
}

}  // namespace trapeze::compositor::gl
