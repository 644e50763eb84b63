#include <compositor/gl.h>

#include <trapeze/error.h>

#include <epoxy/egl.h>
#include <fmt/core.h>

#include <array>

namespace trapeze::compositor {
namespace {

[[noreturn]] void fail(std::string_view cause) {
  throw Error(ErrorKind::unsupported, fmt::format("no usable OpenGL driver: {}", cause));
}

[[noreturn]] void fail_with_code(std::string_view what) {
  fail(fmt::format("{} (EGL error {:#x})", what, eglGetError()));
}

// It is never terminated, since others in the process may have the same one.
EGLDisplay surfaceless_display() {
  if (!epoxy_has_egl()) fail("libEGL is not installed");
  if (!epoxy_has_egl_extension(EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless")) {
    fail("EGL has no surfaceless platform");
  }
  EGLDisplay display =
      eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr);
  if (display == EGL_NO_DISPLAY || eglInitialize(display, nullptr, nullptr) == EGL_FALSE) {
    fail_with_code("EGL does not start");
  }
  return display;
}

class EglContext final : public GlContext {
 public:
  EglContext(EGLDisplay display, EGLContext sharer) : display_(display) {
    const auto create = [&](EGLint resets) {
      const std::array<EGLint, 9> attributes{EGL_CONTEXT_MAJOR_VERSION,
                                             3,
                                             EGL_CONTEXT_MINOR_VERSION,
                                             3,
                                             EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                             EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                             resets,
                                             EGL_LOSE_CONTEXT_ON_RESET,
                                             EGL_NONE};
      return eglCreateContext(display_, EGL_NO_CONFIG_KHR, sharer, attributes.data());
    };
    const EGLenum api = eglQueryAPI();
    eglBindAPI(EGL_OPENGL_API);
    context_ = create(EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY);
    // Not every driver can report a reset.
    if (context_ == EGL_NO_CONTEXT) context_ = create(EGL_NONE);
    if (context_ == EGL_NO_CONTEXT) fail_with_code("it has no OpenGL 3.3 core");
    eglBindAPI(api);
  }
  EglContext(const EglContext&) = delete;
  EglContext& operator=(const EglContext&) = delete;
  ~EglContext() override { eglDestroyContext(display_, context_); }

  void acquire() override {
    before_ = {eglGetCurrentDisplay(), eglGetCurrentSurface(EGL_DRAW),
               eglGetCurrentSurface(EGL_READ), eglGetCurrentContext()};
    if (eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) == EGL_FALSE) {
      fail_with_code("its context cannot be made current");
    }
  }

  void release() noexcept override {
    eglMakeCurrent(before_.context != EGL_NO_CONTEXT ? before_.display : display_, before_.draw,
                   before_.read, before_.context);
  }

 private:
  struct Binding {
    EGLDisplay display;
    EGLSurface draw;
    EGLSurface read;
    EGLContext context;
  };

  EGLDisplay display_;
  EGLContext context_ = EGL_NO_CONTEXT;
  Binding before_{};
};

}  // namespace

std::unique_ptr<GlContext> make_egl_context() {
  return std::make_unique<EglContext>(surfaceless_display(), EGL_NO_CONTEXT);
}

std::unique_ptr<GlContext> make_egl_context_beside_current(bool shares_textures) {
  if (!epoxy_has_egl() || eglGetCurrentContext() == EGL_NO_CONTEXT) fail("the desktop has no EGL");
  return std::make_unique<EglContext>(eglGetCurrentDisplay(),
                                      shares_textures ? eglGetCurrentContext() : EGL_NO_CONTEXT);
}

}  // namespace trapeze::compositor
