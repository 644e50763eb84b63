#include "output/gl_presenter.h"

#include <trapeze/error.h>

#include <epoxy/gl.h>
#include <fmt/core.h>

#include "output/x11.h"
#include "screen/screen.h"

namespace trapeze::daemon {
namespace {

void attach(GLenum binding, GLuint framebuffer, GLuint texture) {
  glBindFramebuffer(binding, framebuffer);
  glFramebufferTexture2D(binding, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
}

void clear_to(Premultiplied color) {
  const auto share = [](unsigned level) { return static_cast<float>(level) / 255; };
  glClearColor(share(color.red()), share(color.green()), share(color.blue()), 1);
  glClear(GL_COLOR_BUFFER_BIT);
}

class GlPresenter final : public Presenter {
 public:
  GlPresenter(const DesktopGl& gl, SDL_Window* window) : gl_(gl), window_(window) {
    const DesktopGl::CurrentContext current(gl_);
    glDisable(GL_DITHER);
    glGenTextures(1, &texture_);
    glGenFramebuffers(1, &framebuffer_);
  }
  GlPresenter(const GlPresenter&) = delete;
  GlPresenter& operator=(const GlPresenter&) = delete;

  ~GlPresenter() override {
    const DesktopGl::CurrentContext current(gl_);
    glDeleteFramebuffers(1, &framebuffer_);
    glDeleteTextures(1, &texture_);
  }

  void take(compositor::Backend& backend, const compositor::PixelBuffer& picture,
            std::span<const Box> changed) override {
    if (changed.empty()) return;
    auto* on_gl = dynamic_cast<compositor::GlBackend*>(&backend);
    const auto names = on_gl != nullptr ? on_gl->expose(picture) : std::nullopt;

    const DesktopGl::CurrentContext current(gl_);
    glBindTexture(GL_TEXTURE_2D, texture_);
    if (picture.size() != size_) resize(picture.size());
    names ? copy(names->texture, changed) : upload(backend, picture, changed);
  }

  void show(bool wait_for_monitor) override {
    const DesktopGl::CurrentContext current(gl_, window_);
    SDL_GL_SetSwapInterval(wait_for_monitor ? 1 : 0);
    // A context that was first current with no window starts with nothing to draw on.
    glDrawBuffer(GL_BACK);
    Size drawable;
    SDL_GL_GetDrawableSize(window_, &drawable.width, &drawable.height);
    // Some drivers learn of a window's new size only from this call.
    glViewport(0, 0, drawable.width, drawable.height);
    if (drawable != size_) clear_to(Screen::kBackground);
    // OpenGL's rows run upwards, so the copy flips. It scales nothing and filters nothing.
    attach(GL_READ_FRAMEBUFFER, framebuffer_, texture_);
    glBlitFramebuffer(0, 0, size_.width, size_.height, 0, drawable.height, size_.width,
                      drawable.height - size_.height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    SDL_GL_SwapWindow(window_);
    glFinish();
    x11::wait_for_server(window_);
  }

 private:
  void resize(Size size) {
    // What went wrong with another window is not this one's fault.
    glGetError();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size.width, size.height, 0, GL_BGRA,
                 GL_UNSIGNED_INT_8_8_8_8_REV, nullptr);
    attach(GL_READ_FRAMEBUFFER, framebuffer_, texture_);
    if (glGetError() != GL_NO_ERROR ||
        glCheckFramebufferStatus(GL_READ_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
      size_ = {};
      throw Error(fmt::format("cannot show a window: OpenGL has no {}x{} texture", size.width,
                              size.height));
    }
    size_ = size;
  }

  // The swap then reads a texture that no client's thread touches, however long it waits.
  void copy(GLuint picture, std::span<const Box> changed) const {
    attach(GL_READ_FRAMEBUFFER, framebuffer_, picture);
    for (const Box& box : changed) {
      glCopyTexSubImage2D(GL_TEXTURE_2D, 0, box.left, box.top, box.left, box.top, box.width(),
                          box.height());
    }
    attach(GL_READ_FRAMEBUFFER, framebuffer_, texture_);
    // Nothing else orders this context's reading before the other's next drawing.
    glFinish();
  }

  static void upload(compositor::Backend& backend, const compositor::PixelBuffer& picture,
                     std::span<const Box> changed) {
    for (const Box& box : changed) {
      Image part(box.size(), Format::xrgb32);
      backend.read(picture, box.origin(), part.mutable_view());
      glPixelStorei(GL_UNPACK_ROW_LENGTH,
                    static_cast<GLint>(part.view().stride / sizeof(Premultiplied)));
      glTexSubImage2D(GL_TEXTURE_2D, 0, box.left, box.top, box.width(), box.height(), GL_BGRA,
                      GL_UNSIGNED_INT_8_8_8_8_REV, part.view().data);
    }
  }

  const DesktopGl& gl_;
  SDL_Window* window_;
  Size size_;  // Of the texture.
  GLuint texture_ = 0;
  GLuint framebuffer_ = 0;
};

}  // namespace

std::unique_ptr<Presenter> make_gl_presenter(const DesktopGl& gl, SDL_Window* window) {
  return std::make_unique<GlPresenter>(gl, window);
}

}  // namespace trapeze::daemon
