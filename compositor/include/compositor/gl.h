#pragma once

#include <compositor/backend.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace trapeze::compositor {

/// A context of OpenGL 3.3 core or later, wherever it comes from. The back end sets all the state
/// that it needs each time that it takes the context, and holds it only within one of its calls.
class GlContext {
 public:
  virtual ~GlContext() = default;

  /// Makes it current on this thread, or throws an `Error`.
  virtual void acquire() = 0;
  /// Leaves the thread as `acquire` found it.
  virtual void release() noexcept = 0;
};

/// A context with no window, from surfaceless EGL. Throws an `Error` that says why there is none.
std::unique_ptr<GlContext> make_egl_context();
/// One on the display of the context of EGL's that is current. It may share that one's textures.
std::unique_ptr<GlContext> make_egl_context_beside_current(bool shares_textures);

struct GlDriver {
  std::string name;  ///< Its renderer and version.
  bool hardware = false;
  int largest_side = 0;  ///< Of a buffer that is a texture. Larger ones stay with the CPU.
};

using trapeze::GlCounters;

/// OpenGL's names for a buffer. The texture is RGBA8 and premultiplied, with the top row first.
struct GlNames {
  unsigned texture = 0;
  unsigned framebuffer = 0;  ///< Only for the back end's own context.
};

/// The back end that draws in shaders, with the bytes of the CPU unless a request is imprecise.
///
/// Threads take fair turns at it, and long drawing is split so that it holds up no one. Its buffers
/// must go before it does. When video memory runs out, the call that needed it throws an `Error`
/// and changes nothing.
class GlBackend : public Backend {
 public:
  Acceleration acceleration() const final {
    return {std::string(name()), driver().name, driver().hardware, driver().largest_side, true};
  }
  std::uint64_t bytes_for(Size size, Format /*format*/) const final {
    return footprint(size, Format::argb32);
  }

  virtual const GlDriver& driver() const = 0;
  virtual GlCounters counters() const = 0;
  /// A reset of the GPU loses every buffer. Each call that notices makes `call`, and throws.
  virtual void on_reset(std::function<void()> call) = 0;

  /// Finishes all drawing, so that other OpenGL code may read or change the buffer, even from a
  /// context that shares with this one. Nothing if the buffer is not a texture.
  virtual std::optional<GlNames> expose(const PixelBuffer& buffer) = 0;
};

/// Throws an `Error` for a driver that is too old, or whose textures do not keep bytes exactly.
/// The CPU draws what it cannot, on up to `threads` threads. A `largest_side` lowers the driver's.
std::unique_ptr<GlBackend> make_gl_backend(std::unique_ptr<GlContext> context, int threads = 1,
                                           std::optional<int> largest_side = std::nullopt);

/// Draws a little of everything on both. Names the first drawing whose bytes differ from the CPU's.
std::optional<std::string> find_difference_from_cpu(Backend& backend);

}  // namespace trapeze::compositor
