#include "saved_state.h"

#include <epoxy/gl.h>

#include <array>

namespace trapeze::gl {
namespace {

// As many as every driver has, and more than the back end uses.
constexpr GLuint kTextureUnits = 16;

constexpr auto kPixelStore = std::to_array<GLenum>(
    {GL_PACK_ALIGNMENT, GL_PACK_ROW_LENGTH, GL_PACK_SKIP_PIXELS, GL_PACK_SKIP_ROWS,
     GL_PACK_SWAP_BYTES, GL_UNPACK_ALIGNMENT, GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_PIXELS,
     GL_UNPACK_SKIP_ROWS, GL_UNPACK_SWAP_BYTES});

GLint integer(GLenum name) {
  std::array<GLint, 4> values{};  // Some drivers write a polygon mode for each face.
  glGetIntegerv(name, values.data());
  return values[0];
}

bool has(int version, const char* extension) {
  return epoxy_gl_version() >= version || epoxy_has_gl_extension(extension);
}

bool has_clip_control() {
  return has(45, "GL_ARB_clip_control");
}

bool is_core() {
  return (integer(GL_CONTEXT_PROFILE_MASK) & GL_CONTEXT_CORE_PROFILE_BIT) != 0;
}

/// Those that have one value, whatever the draw buffer and the viewport.
std::vector<GLenum> switches() {
  std::vector<GLenum> all{GL_COLOR_LOGIC_OP,
                          GL_CULL_FACE,
                          GL_DEPTH_CLAMP,
                          GL_DEPTH_TEST,
                          GL_DITHER,
                          GL_FRAMEBUFFER_SRGB,
                          GL_POLYGON_OFFSET_FILL,
                          GL_POLYGON_SMOOTH,
                          GL_PRIMITIVE_RESTART,
                          GL_RASTERIZER_DISCARD,
                          GL_SAMPLE_ALPHA_TO_COVERAGE,
                          GL_SAMPLE_ALPHA_TO_ONE,
                          GL_SAMPLE_COVERAGE,
                          GL_SAMPLE_MASK,
                          GL_STENCIL_TEST};
  const GLint planes = integer(GL_MAX_CLIP_DISTANCES);
  for (GLint plane = 0; plane < planes; ++plane) all.push_back(GL_CLIP_DISTANCE0 + plane);
  if (!is_core()) all.insert(all.end(), {GL_ALPHA_TEST, GL_POLYGON_STIPPLE});
  return all;
}

/// To bind what has been deleted in the meantime is an error.
GLuint if_alive(GLuint name, GLboolean (*exists)(GLuint)) {
  return exists(name) == GL_TRUE ? name : 0;
}

}  // namespace

SavedState::SavedState() {
  save_switches();
  save_bindings();
  save_textures();
  save_viewports();
  save_blending();
  save_settings();
}

SavedState::~SavedState() {
  for (const auto& step : steps_) step();
}

void SavedState::save_switches() {
  for (const GLenum name : switches())
    later(glIsEnabled(name) == GL_TRUE ? glEnable : glDisable, name);
}

void SavedState::save_bindings() {
  const auto save = [&](auto bind, GLenum binding, auto exists, auto... target) {
    later([=, name = integer(binding)] { bind(target..., if_alive(name, exists)); });
  };
  save(glUseProgram, GL_CURRENT_PROGRAM, glIsProgram);
  save(glBindVertexArray, GL_VERTEX_ARRAY_BINDING, glIsVertexArray);
  save(glBindBuffer, GL_ARRAY_BUFFER_BINDING, glIsBuffer, GL_ARRAY_BUFFER);
  save(glBindBuffer, GL_PIXEL_PACK_BUFFER_BINDING, glIsBuffer, GL_PIXEL_PACK_BUFFER);
  save(glBindBuffer, GL_PIXEL_UNPACK_BUFFER_BINDING, glIsBuffer, GL_PIXEL_UNPACK_BUFFER);
  save(glBindFramebuffer, GL_DRAW_FRAMEBUFFER_BINDING, glIsFramebuffer, GL_DRAW_FRAMEBUFFER);
  save(glBindFramebuffer, GL_READ_FRAMEBUFFER_BINDING, glIsFramebuffer, GL_READ_FRAMEBUFFER);
  save(glBindRenderbuffer, GL_RENDERBUFFER_BINDING, glIsRenderbuffer, GL_RENDERBUFFER);
}

void SavedState::save_textures() {
  const GLint active = integer(GL_ACTIVE_TEXTURE);
  for (GLuint unit = 0; unit < kTextureUnits; ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    later([unit, texture = integer(GL_TEXTURE_BINDING_2D), sampler = integer(GL_SAMPLER_BINDING)] {
      glActiveTexture(GL_TEXTURE0 + unit);
      glBindTexture(GL_TEXTURE_2D, if_alive(texture, glIsTexture));
      glBindSampler(unit, if_alive(sampler, glIsSampler));
    });
  }
  glActiveTexture(active);
  later(glActiveTexture, active);
}

// Where a driver has several, one call of ours sets them all.
void SavedState::save_viewports() {
  if (!has(41, "GL_ARB_viewport_array")) {
    std::array<GLint, 4> box{};
    glGetIntegerv(GL_VIEWPORT, box.data());
    later(glViewport, box[0], box[1], box[2], box[3]);
    glGetIntegerv(GL_SCISSOR_BOX, box.data());
    later(glScissor, box[0], box[1], box[2], box[3]);
    later(glIsEnabled(GL_SCISSOR_TEST) == GL_TRUE ? glEnable : glDisable, GL_SCISSOR_TEST);
    return;
  }
  const GLint viewports = integer(GL_MAX_VIEWPORTS);
  for (GLint i = 0; i < viewports; ++i) {
    std::array<GLfloat, 4> box{};
    glGetFloati_v(GL_VIEWPORT, i, box.data());
    later(glViewportIndexedf, i, box[0], box[1], box[2], box[3]);
    std::array<GLint, 4> cut{};
    glGetIntegeri_v(GL_SCISSOR_BOX, i, cut.data());
    later(glScissorIndexed, i, cut[0], cut[1], cut[2], cut[3]);
    later(glIsEnabledi(GL_SCISSOR_TEST, i) == GL_TRUE ? glEnablei : glDisablei, GL_SCISSOR_TEST, i);
  }
}

// The same goes for draw buffers.
void SavedState::save_blending() {
  const bool each_has_its_own = has(40, "GL_ARB_draw_buffers_blend");
  if (!each_has_its_own) {
    later(glBlendEquationSeparate, integer(GL_BLEND_EQUATION_RGB),
          integer(GL_BLEND_EQUATION_ALPHA));
    later(glBlendFuncSeparate, integer(GL_BLEND_SRC_RGB), integer(GL_BLEND_DST_RGB),
          integer(GL_BLEND_SRC_ALPHA), integer(GL_BLEND_DST_ALPHA));
  }
  const GLint buffers = integer(GL_MAX_DRAW_BUFFERS);
  for (GLint i = 0; i < buffers; ++i) {
    std::array<GLboolean, 4> mask{};
    glGetBooleani_v(GL_COLOR_WRITEMASK, i, mask.data());
    later(glColorMaski, i, mask[0], mask[1], mask[2], mask[3]);
    later(glIsEnabledi(GL_BLEND, i) == GL_TRUE ? glEnablei : glDisablei, GL_BLEND, i);
    if (!each_has_its_own) continue;
    const auto own = [i](GLenum name) {
      GLint value = 0;
      glGetIntegeri_v(name, i, &value);
      return value;
    };
    later(glBlendEquationSeparatei, i, own(GL_BLEND_EQUATION_RGB), own(GL_BLEND_EQUATION_ALPHA));
    later(glBlendFuncSeparatei, i, own(GL_BLEND_SRC_RGB), own(GL_BLEND_DST_RGB),
          own(GL_BLEND_SRC_ALPHA), own(GL_BLEND_DST_ALPHA));
  }
}

void SavedState::save_settings() {
  for (const GLenum name : kPixelStore) later(glPixelStorei, name, integer(name));
  later(glDepthMask, static_cast<GLboolean>(integer(GL_DEPTH_WRITEMASK)));
  if (has_clip_control())
    later(glClipControl, integer(GL_CLIP_ORIGIN), integer(GL_CLIP_DEPTH_MODE));
  if (is_core()) return later(glPolygonMode, GL_FRONT_AND_BACK, integer(GL_POLYGON_MODE));
  std::array<GLint, 2> modes{};
  glGetIntegerv(GL_POLYGON_MODE, modes.data());
  later(glPolygonMode, GL_FRONT, modes[0]);
  later(glPolygonMode, GL_BACK, modes[1]);
}

void clear_the_way() {
  for (const GLenum name : switches()) glDisable(name);
  glDisable(GL_SCISSOR_TEST);
  if (has_clip_control()) glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
}

}  // namespace trapeze::gl
