#include "gl/driver.h"

#include <trapeze/error.h>

#include <epoxy/gl.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <thread>
#include <utility>

namespace trapeze::compositor::gl {
namespace {

// Shaders keep a position in 16.16, and need room on either side of a texture.
constexpr int kLargestSide = 16384;

std::string text_of(GLenum name) {
  const GLubyte* text = glGetString(name);
  return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

bool is_software(std::string_view renderer) {
  constexpr std::array kNames{"llvmpipe", "softpipe", "SwiftShader", "SWR", "Software"};
  return std::ranges::any_of(
      kNames, [&](const char* name) { return renderer.find(name) != renderer.npos; });
}

// The context may be an application's, in any state.
void set_fixed_state() {
  for (const GLenum feature :
       {GL_COLOR_LOGIC_OP, GL_CULL_FACE, GL_DEPTH_TEST, GL_DITHER, GL_FRAMEBUFFER_SRGB,
        GL_POLYGON_SMOOTH, GL_RASTERIZER_DISCARD, GL_SCISSOR_TEST, GL_STENCIL_TEST}) {
    glDisable(feature);
  }
  for (GLenum plane = 0; plane < 8; ++plane) glDisable(GL_CLIP_DISTANCE0 + plane);
  glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
  glBlendEquation(GL_FUNC_ADD);
  glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
  for (const GLenum setting :
       {GL_PACK_ROW_LENGTH, GL_PACK_SKIP_PIXELS, GL_PACK_SKIP_ROWS, GL_PACK_SWAP_BYTES,
        GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_PIXELS, GL_UNPACK_SKIP_ROWS, GL_UNPACK_SWAP_BYTES}) {
    glPixelStorei(setting, 0);
  }
  glPixelStorei(GL_PACK_ALIGNMENT, 4);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
  glActiveTexture(GL_TEXTURE0);
}

}  // namespace

Driver::Driver(std::unique_ptr<GlContext> context, std::optional<int> largest_side)
    : context_(std::move(context)) {
  context_->acquire();
  const bool usable = epoxy_is_desktop_gl() && epoxy_gl_version() >= 33;
  const std::string renderer = text_of(GL_RENDERER);
  info_ = {fmt::format("{}, OpenGL {}", renderer, text_of(GL_VERSION)), !is_software(renderer)};
  glGetIntegerv(GL_MAX_TEXTURE_SIZE, &info_.largest_side);
  info_.largest_side =
      std::min({info_.largest_side, kLargestSide, largest_side.value_or(kLargestSide)});
  fetches_framebuffer_ = usable && epoxy_has_gl_extension("GL_EXT_shader_framebuffer_fetch");
  reports_resets_ = usable && epoxy_has_gl_extension("GL_ARB_robustness");
  context_->release();
  if (!usable)
    throw Error(ErrorKind::unsupported,
                fmt::format("no usable OpenGL driver: {} is before 3.3", info_.name));
}

void Driver::enter() {
  if (entered_) return;
  context_->acquire();
  entered_ = true;
  set_fixed_state();
}

void Driver::unlock() noexcept {
  if (std::exchange(entered_, false)) context_->release();
  mutex_.unlock();
}

// Only to queue again would give the others one turn each. A turn can be one small request, and a
// frame takes thousands of those.
void Driver::make_way(std::chrono::nanoseconds busy) {
  const std::uint64_t waiters = mutex_.waiters();
  if (waiters == 0) return;
  unlock();
  std::this_thread::sleep_for(busy * waiters);
  lock();
}

void Driver::finish() {
  enter();
  glFinish();
  check_for_reset();
}

void Driver::check_for_reset() {
  if (!reports_resets_) return;
  enter();
  // The status goes back to normal once the GPU has recovered, but the textures stay lost.
  was_reset_ = was_reset_ || glGetGraphicsResetStatusARB() != GL_NO_ERROR;
  if (!was_reset_) return;
  if (on_reset) on_reset();
  throw Error(ErrorKind::lost_connection, "the GPU was reset, and every surface on it is lost");
}

}  // namespace trapeze::compositor::gl
