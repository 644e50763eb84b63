#include <trapeze/error.h>
#include <trapeze/gl.h>

#include <epoxy/gl.h>

#include <array>

#include "saved_state.h"

namespace trapeze {

/// A framebuffer of the scope's own, so that nothing done to it reaches the back end's.
struct GlScope::Framebuffer {
  Framebuffer(const Surface& target, GLuint texture) : surface(target) {
    glGenFramebuffers(1, &name);
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    glViewport(0, 0, surface.size().width, surface.size().height);
  }
  Framebuffer(const Framebuffer&) = delete;
  Framebuffer& operator=(const Framebuffer&) = delete;

  ~Framebuffer() {
    glDeleteFramebuffers(1, &name);
    glDeleteRenderbuffers(1, &depth);
  }

  void add_depth() {
    const gl::SavedState applications;
    glGenRenderbuffers(1, &depth);
    glBindRenderbuffer(GL_RENDERBUFFER, depth);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT24, surface.size().width,
                          surface.size().height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depth);
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
      throw Error(ErrorKind::quota, "memory: out of video memory for a depth buffer");
    }
    gl::clear_the_way();
    glDepthMask(GL_TRUE);
    const GLfloat farthest = 1;
    glClearBufferfv(GL_DEPTH, 0, &farthest);
  }

  void make_opaque() const {
    gl::clear_the_way();
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_TRUE);
    constexpr std::array<GLfloat, 4> kBlack{0, 0, 0, 1};
    glClearBufferfv(GL_COLOR, 0, kBlack.data());
  }

  Surface surface;
  gl::SavedState before;
  GLuint name = 0;
  GLuint depth = 0;
};

GlScope::GlScope(const Surface& surface, Buffers buffers) {
  if (surface.format() != Format::argb32 && surface.format() != Format::xrgb32) {
    throw Error(ErrorKind::unsupported, "surface: OpenGL can draw only on argb32 and xrgb32");
  }
  framebuffer_ = std::make_unique<Framebuffer>(surface, gl_texture(surface));
  if (buffers == Buffers::color_and_depth) framebuffer_->add_depth();
}

GlScope::~GlScope() {
  // The back end takes for granted that such a texture has no other alpha.
  if (framebuffer_->surface.format() == Format::xrgb32) framebuffer_->make_opaque();
}

}  // namespace trapeze
