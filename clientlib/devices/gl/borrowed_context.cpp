#include "borrowed_context.h"

#include <trapeze/error.h>

#include <dlfcn.h>
#include <epoxy/gl.h>

#include <array>

#include "saved_state.h"

namespace trapeze::gl {
namespace {

using ContextGetter = void* (*)();

// Only a library that is loaded can have a context, and libepoxy would abort for want of another.
ContextGetter find_context_getter() {
  constexpr std::array kWindowSystems{std::pair{"libEGL.so.1", "eglGetCurrentContext"},
                                      std::pair{"libGLX.so.0", "glXGetCurrentContext"},
                                      std::pair{"libGL.so.1", "glXGetCurrentContext"}};
  for (const auto& [file, function] : kWindowSystems) {
    // The handle stays open, so that the getter outlives the application's use of the library.
    void* library = dlopen(file, RTLD_LAZY | RTLD_NOLOAD);
    if (library == nullptr) continue;
    const auto getter = reinterpret_cast<ContextGetter>(dlsym(library, function));
    if (getter != nullptr && getter() != nullptr) return getter;
  }
  throw Error("no OpenGL context is current on this thread");
}

class BorrowedContext final : public compositor::GlContext {
 public:
  BorrowedContext() {
    if (!epoxy_is_desktop_gl() || epoxy_gl_version() < 33) {
      throw Error(
          ErrorKind::unsupported,
          "no usable OpenGL driver: the current context is not desktop OpenGL 3.3 or later");
    }
  }

  void acquire() override {
    if (current_() != context_) throw Error("the device's OpenGL context is not current");
    saved_.emplace();
    clear_the_way();
  }

  void release() noexcept override { saved_.reset(); }

 private:
  ContextGetter current_ = find_context_getter();
  void* context_ = current_();
  std::optional<SavedState> saved_;
};

}  // namespace

std::unique_ptr<compositor::GlContext> borrow_current_context() {
  return std::make_unique<BorrowedContext>();
}

}  // namespace trapeze::gl
