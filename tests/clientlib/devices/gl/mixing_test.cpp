// A device in the context of an application that has its own uses for it.

#include <compositor/gl.h>
#include <trapeze/gl.h>
#include <trapeze/trapeze.h>

#include <epoxy/gl.h>
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <map>

#include "support/process.h"

namespace trapeze {
namespace {

constexpr Color kRed = Color::rgb(0xFF0000);
constexpr Color kBlue = Color::rgb(0x0000FF);
constexpr Size kSize{37, 29};

constexpr auto kSwitches = std::to_array<GLenum>(
    {GL_BLEND, GL_CLIP_DISTANCE3, GL_COLOR_LOGIC_OP, GL_CULL_FACE, GL_DEPTH_CLAMP, GL_DEPTH_TEST,
     GL_DITHER, GL_FRAMEBUFFER_SRGB, GL_POLYGON_OFFSET_FILL, GL_POLYGON_SMOOTH,
     GL_PRIMITIVE_RESTART, GL_RASTERIZER_DISCARD, GL_SAMPLE_ALPHA_TO_COVERAGE,
     GL_SAMPLE_ALPHA_TO_ONE, GL_SAMPLE_COVERAGE, GL_SCISSOR_TEST, GL_STENCIL_TEST});
constexpr auto kPixelStore = std::to_array<GLenum>(
    {GL_PACK_ALIGNMENT, GL_PACK_ROW_LENGTH, GL_PACK_SKIP_PIXELS, GL_PACK_SKIP_ROWS,
     GL_PACK_SWAP_BYTES, GL_UNPACK_ALIGNMENT, GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_PIXELS,
     GL_UNPACK_SKIP_ROWS, GL_UNPACK_SWAP_BYTES});
constexpr auto kOthers = std::to_array<GLenum>({GL_ACTIVE_TEXTURE,
                                                GL_ARRAY_BUFFER_BINDING,
                                                GL_BLEND_DST_ALPHA,
                                                GL_BLEND_DST_RGB,
                                                GL_BLEND_EQUATION_ALPHA,
                                                GL_BLEND_EQUATION_RGB,
                                                GL_BLEND_SRC_ALPHA,
                                                GL_BLEND_SRC_RGB,
                                                GL_COLOR_WRITEMASK,
                                                GL_CURRENT_PROGRAM,
                                                GL_DEPTH_WRITEMASK,
                                                GL_DRAW_FRAMEBUFFER_BINDING,
                                                GL_PIXEL_PACK_BUFFER_BINDING,
                                                GL_PIXEL_UNPACK_BUFFER_BINDING,
                                                GL_POLYGON_MODE,
                                                GL_READ_FRAMEBUFFER_BINDING,
                                                GL_RENDERBUFFER_BINDING,
                                                GL_SCISSOR_BOX,
                                                GL_VERTEX_ARRAY_BINDING,
                                                GL_VIEWPORT});
constexpr GLuint kUnits = 16;

GLuint make(void (*generate)(GLsizei, GLuint*)) {
  GLuint name = 0;
  generate(1, &name);
  return name;
}

/// Its triangle covers the viewport at `depth`, in `color`.
GLuint use_flat_program() {
  const GLuint program = glCreateProgram();
  for (const auto& [type, text] : {std::pair{GL_VERTEX_SHADER, R"(#version 330 core
          uniform float depth;
          void main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, depth, 1); })"},
                                   std::pair{GL_FRAGMENT_SHADER, R"(#version 330 core
          uniform vec4 color;
          out vec4 pixel;
          void main() { pixel = color; })"}}) {
    const GLuint shader = glCreateShader(type);
    glShaderSource(shader, 1, &text, nullptr);
    glCompileShader(shader);
    glAttachShader(program, shader);
  }
  glLinkProgram(program);
  glUseProgram(program);
  glBindVertexArray(make(glGenVertexArrays));
  return program;
}

bool has_clip_control() {
  return epoxy_has_gl_extension("GL_ARB_clip_control");
}

void set_awkward_state() {
  use_flat_program();
  for (const GLenum name : kSwitches) glEnable(name);
  for (const GLenum name : kPixelStore) glPixelStorei(name, 8);
  for (const GLenum target : {GL_ARRAY_BUFFER, GL_PIXEL_PACK_BUFFER, GL_PIXEL_UNPACK_BUFFER}) {
    glBindBuffer(target, make(glGenBuffers));
  }
  for (GLuint unit = 0; unit < kUnits; ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, make(glGenTextures));
    glBindSampler(unit, make(glGenSamplers));  // It asks for mipmaps that no texture has.
  }
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, make(glGenFramebuffers));
  glBindFramebuffer(GL_READ_FRAMEBUFFER, make(glGenFramebuffers));
  glBindRenderbuffer(GL_RENDERBUFFER, make(glGenRenderbuffers));
  glViewport(1, 2, 3, 4);
  glScissor(4, 3, 2, 1);
  glCullFace(GL_FRONT_AND_BACK);
  glLogicOp(GL_INVERT);
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  glDepthMask(GL_FALSE);
  glBlendEquationSeparate(GL_MIN, GL_FUNC_SUBTRACT);
  glBlendFuncSeparate(GL_DST_COLOR, GL_SRC_COLOR, GL_ZERO, GL_DST_ALPHA);
  glColorMask(GL_FALSE, GL_TRUE, GL_FALSE, GL_FALSE);
  glColorMaski(1, GL_TRUE, GL_FALSE, GL_FALSE, GL_TRUE);
  glDisablei(GL_BLEND, 1);
  if (has_clip_control()) glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
}

std::map<std::string, std::array<GLint, 4>> read_state() {
  std::map<std::string, std::array<GLint, 4>> state;
  const auto read = [&](GLenum name, GLuint unit = 0) {
    glGetIntegerv(name, state[fmt::format("{:#x} {}", name, unit)].data());
  };
  for (const GLenum name : kSwitches) read(name);
  for (const GLenum name : kPixelStore) read(name);
  for (const GLenum name : kOthers) read(name);
  if (has_clip_control()) read(GL_CLIP_ORIGIN);
  glGetIntegeri_v(GL_COLOR_WRITEMASK, 1, state["second mask"].data());
  state["second blend"][0] = glIsEnabledi(GL_BLEND, 1);
  GLint active = 0;
  glGetIntegerv(GL_ACTIVE_TEXTURE, &active);
  for (GLuint unit = 0; unit < kUnits; ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    read(GL_TEXTURE_BINDING_2D, unit);
    read(GL_SAMPLER_BINDING, unit);
  }
  glActiveTexture(active);
  return state;
}

/// Uploads, shapes, a gradient, an image, a clip, glyphs and a read-back.
Image draw_sampler(const std::shared_ptr<Device>& device, Mode mode = Mode::precise) {
  Image tile({3, 5});
  tile.set_pixel(1, 1, premultiply(kRed));
  tile.set_pixel(2, 4, premultiply(kBlue.faded(0.5)));
  const Surface surface(device, kSize);
  Canvas canvas(surface);
  canvas.set_mode(mode);
  canvas.set_source(Source::linear({0, 0}, {30, 9}, {{0, kRed}, {1, kBlue.faded(0.4)}}));
  canvas.fill(Path().add_circle({{17.3, 11.1}, 10}));
  canvas.set_source(kBlue.faded(0.7));
  canvas.fill_text("Ag", {3, 20}, Font("DejaVu Sans", 14));
  canvas.clip(Path().add_circle({{12, 12}, 11.5}));
  canvas.scale(6.5, 4.5);
  canvas.set_source(Surface(device, tile));
  canvas.paint();
  return surface.read();
}

void fill(const Surface& surface, Color color, const Rect& rect) {
  Canvas canvas(surface);
  canvas.set_source(color);
  canvas.fill(Path().add_rect(rect));
}

auto fails_with(const std::string& text) {
  return testing::ThrowsMessage<Error>(testing::HasSubstr(text));
}

class Mixing : public testing::Test {
 protected:
  Mixing() {
    context->acquire();
    device = gl_device_in_current_context();
  }
  ~Mixing() override {
    device.reset();
    EXPECT_EQ(glGetError(), GLenum{GL_NO_ERROR});
    context->release();
  }

  std::unique_ptr<compositor::GlContext> context = compositor::make_egl_context();
  std::shared_ptr<GlDevice> device;
};

TEST_F(Mixing, TheApplicationsStateNeitherChangesOurBytesNorIsChanged) {
  const Image imprecise = draw_sampler(device, Mode::imprecise);
  set_awkward_state();
  const auto before = read_state();
  device = gl_device_in_current_context();
  EXPECT_TRUE(draw_sampler(device) == draw_sampler(memory_device()));
  EXPECT_TRUE(draw_sampler(device, Mode::imprecise) == imprecise);
  EXPECT_EQ(device->counters().fallbacks, 0U);
  EXPECT_EQ(read_state(), before);
}

TEST_F(Mixing, ATextureHasAllThatWasDrawnWithTheTopRowFirst) {
  const Surface surface(device, {1, 2});
  fill(surface, Color{255, 0, 0, 128}, {0, 0, 1, 1});
  const std::uint64_t read_back = device->counters().bytes_read_back;
  glBindTexture(GL_TEXTURE_2D, gl_texture(surface));
  std::array<std::uint8_t, 8> bytes{};
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes.data());
  EXPECT_THAT(bytes, testing::ElementsAre(128, 0, 0, 128, 0, 0, 0, 0));
  EXPECT_EQ(device->counters().bytes_read_back, read_back);
}

TEST_F(Mixing, AScopeDrawsBetweenWhatComesBeforeAndAfter) {
  const Surface surface(device, {1, 3});
  fill(surface, kRed, {0, 0, 1, 3});
  {
    const GlScope scope(surface);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 2);
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
  }
  fill(surface, kBlue, {0, 0, 1, 1});
  const Image image = surface.read();
  EXPECT_EQ(image.pixel(0, 0), premultiply(kBlue));
  EXPECT_EQ(image.pixel(0, 1).argb, 0xFF00FF00);
  EXPECT_EQ(image.pixel(0, 2), premultiply(kRed));
}

TEST_F(Mixing, AScopeLeavesTheStateAsItFoundIt) {
  const Surface surface(device, kSize, Format::xrgb32);
  const auto plain = read_state();
  {
    const GlScope scope(surface, GlScope::Buffers::color_and_depth);
    set_awkward_state();
    const auto awkward = read_state();
    { const GlScope inner(surface, GlScope::Buffers::color_and_depth); }
    EXPECT_EQ(read_state(), awkward);
  }
  EXPECT_EQ(read_state(), plain);
}

TEST_F(Mixing, TheNearerDrawingWinsOnlyWithADepthBuffer) {
  const GLuint program = use_flat_program();
  glEnable(GL_DEPTH_TEST);
  const auto near_red_then_far_blue = [&](GlScope::Buffers buffers) {
    const Surface surface(device, kSize);
    const GlScope scope(surface, buffers);
    for (const float far : {0.0F, 1.0F}) {
      glUniform1f(glGetUniformLocation(program, "depth"), far / 2);
      glUniform4f(glGetUniformLocation(program, "color"), 1 - far, 0, far, 1);
      glDrawArrays(GL_TRIANGLES, 0, 3);
    }
    return surface.read().pixel(kSize.width - 1, kSize.height - 1);
  };
  EXPECT_EQ(near_red_then_far_blue(GlScope::Buffers::color_and_depth), premultiply(kRed));
  EXPECT_EQ(near_red_then_far_blue(GlScope::Buffers::color), premultiply(kBlue));
}

TEST_F(Mixing, AnOpaqueSurfaceStaysOpaque) {
  const Surface surface(device, kSize, Format::xrgb32);
  {
    const GlScope scope(surface);
    glClearColor(1, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
  }
  EXPECT_EQ(surface.read().pixel(5, 5), premultiply(kRed));
}

TEST_F(Mixing, ASurfaceWithNoTextureToShareIsAnError) {
  const int side = device->acceleration().largest_side;
  EXPECT_THAT([&] { gl_texture(Surface(device, {side + 1, 1})); }, fails_with("past the limit"));
  EXPECT_THAT([] { gl_texture(Surface(memory_device(), kSize)); }, fails_with("its device"));
  EXPECT_THAT([] { gl_texture(Surface(gl_device(), kSize)); }, fails_with("its device"));
  EXPECT_THAT([&] { const GlScope scope(Surface(device, kSize, Format::a8)); },
              fails_with("only on argb32"));
}

TEST_F(Mixing, AContextThatIsNotCurrentIsAnError) {
  context->release();
  EXPECT_THAT([] { gl_device_in_current_context(); }, fails_with("no OpenGL context is current"));
  EXPECT_THAT([&] { Surface(device, kSize).read(); }, fails_with("is not current"));
  context->acquire();
  EXPECT_TRUE(draw_sampler(device) == draw_sampler(memory_device()));
}

TEST(Cube, ItShowsTheDrawingUprightOnItsFacesOverTheBackground) {
  const test::TemporaryFolder folder;
  const test::Outcome outcome =
      test::run({test::program("trapeze-cube"), "--save", folder / "cube.png"},
                {"SDL_VIDEODRIVER=offscreen"});
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  const Image frame = read_image(folder / "cube.png");
  const Premultiplied trapezoid = frame.pixel(310, 270);
  const Premultiplied wave = frame.pixel(300, 355);
  EXPECT_GT(trapezoid.red(), 2 * trapezoid.blue());
  EXPECT_GT(wave.green(), 4 * wave.red());
  EXPECT_LT(frame.pixel(2, 2).red(), 0x20U);
}

}  // namespace
}  // namespace trapeze
