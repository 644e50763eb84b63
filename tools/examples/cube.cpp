// 2D on 3D on 2D: a live drawing is the texture of a spinning cube, which OpenGL draws on a surface
// between a background and a caption. It has a window of its own and needs no daemon.

#include <trapeze/gl.h>
#include <trapeze/trapeze.h>

#include <SDL.h>
#include <epoxy/gl.h>

#include <cmath>
#include <iostream>
#include <string_view>

namespace {

using namespace trapeze;

constexpr Size kScene{480, 480};
constexpr Size kFace{256, 256};

// Each instance is a face. Space has y down, as surfaces do, and z away from the eye.
constexpr const char* kVertexShader = R"(#version 330 core
uniform float seconds;
out vec2 place;
out float light;
vec2 turn(vec2 v, float angle) { return mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * v; }
vec3 pose(vec3 v) {
  float quarter = radians(90);
  if (gl_InstanceID < 4) v.xz = turn(v.xz, quarter * gl_InstanceID);
  else v.yz = turn(v.yz, quarter * (2 * gl_InstanceID - 7));
  v.xz = turn(v.xz, 0.6 * seconds);
  v.yz = turn(v.yz, 0.6 * sin(0.9 * seconds));
  return v;
}
void main() {
  place = vec2(gl_VertexID & 1, gl_VertexID >> 1);
  light = 0.7 + 0.3 * dot(pose(vec3(0, 0, -1)), normalize(vec3(-1, -2, -2)));
  vec3 corner = pose(vec3(2 * place - 1, -1));
  gl_Position = vec4(2.6 * corner.xy, corner.z, corner.z + 6);
})";

constexpr const char* kFragmentShader = R"(#version 330 core
uniform sampler2D face;
in vec2 place;
in float light;
out vec4 color;
void main() { color = vec4(light * texture(face, place).rgb, 1); })";

/// A window whose OpenGL context is current. The objects made in that go with it.
class GlWindow {
 public:
  explicit GlWindow(bool hidden) {
    check(SDL_Init(SDL_INIT_VIDEO) == 0);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    window_ =
        SDL_CreateWindow("Cube", SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED, kScene.width,
                         kScene.height, SDL_WINDOW_OPENGL | (hidden ? SDL_WINDOW_HIDDEN : 0));
    check(window_ != nullptr);
    context_ = SDL_GL_CreateContext(window_);
    check(context_ != nullptr);
    SDL_GL_SetSwapInterval(1);
  }
  GlWindow(const GlWindow&) = delete;
  GlWindow& operator=(const GlWindow&) = delete;
  ~GlWindow() {
    SDL_GL_DeleteContext(context_);
    SDL_Quit();
  }

  void show(const Surface& scene) const {
    {
      const GlScope reading(scene);
      // A window's rows run upwards, so the copy flips.
      glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
      glBlitFramebuffer(0, 0, kScene.width, kScene.height, 0, kScene.height, kScene.width, 0,
                        GL_COLOR_BUFFER_BIT, GL_NEAREST);
    }
    SDL_GL_SwapWindow(window_);
  }

  static bool is_closed() {
    for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
      if (event.type == SDL_QUIT) return true;
    }
    return false;
  }

 private:
  static void check(bool done) {
    if (!done) throw Error(std::string("cannot open a window: ") + SDL_GetError());
  }

  SDL_Window* window_ = nullptr;
  SDL_GLContext context_ = nullptr;
};

/// Binds its program and its vertex array once, since Trapeze leaves them bound.
class Cube {
 public:
  Cube() {
    const GLuint program = glCreateProgram();
    for (const auto& [type, text] : {std::pair{GL_VERTEX_SHADER, kVertexShader},
                                     std::pair{GL_FRAGMENT_SHADER, kFragmentShader}}) {
      const GLuint shader = glCreateShader(type);
      glShaderSource(shader, 1, &text, nullptr);
      glCompileShader(shader);
      glAttachShader(program, shader);
    }
    glLinkProgram(program);
    seconds_ = glGetUniformLocation(program, "seconds");
    if (seconds_ < 0) throw Error("the driver rejects the cube's shaders");
    glUseProgram(program);
    GLuint no_vertices = 0;
    glGenVertexArrays(1, &no_vertices);
    glBindVertexArray(no_vertices);
  }

  void draw(const Surface& scene, const Surface& face, double seconds) const {
    const GlScope scope(scene, GlScope::Buffers::color_and_depth);
    glEnable(GL_DEPTH_TEST);
    glBindTexture(GL_TEXTURE_2D, gl_texture(face));
    glUniform1f(seconds_, static_cast<float>(seconds));
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, 6);
  }

 private:
  GLint seconds_ = -1;
};

void draw_face(const Surface& face, const Font& font, double seconds) {
  Canvas canvas(face);
  canvas.set_source(Color::rgb(0xFFF4E0));
  canvas.paint();
  canvas.set_source(Color::rgb(0x23304A));
  canvas.fill_text(std::to_string(static_cast<int>(seconds)) + " s", {22, 48}, font);

  Path wave;
  wave.move_to({0, 256});
  for (int x = 0; x <= 256; x += 4)
    wave.line_to({1.0 * x, 200 + 14 * std::sin(x / 30.0 + 3 * seconds)});
  canvas.set_source(Color::rgb(0x20A0C0));
  canvas.fill(wave.line_to({256, 256}));

  canvas.translate(140, 116);
  canvas.rotate(20 * std::sin(2 * seconds));
  canvas.set_source(Color::rgb(0xF2545B));
  canvas.fill(Path().move_to({-36, -42}).line_to({36, -42}).line_to({72, 42}).line_to({-72, 42}));
}

void draw_scene(const Surface& scene, const Surface& face, const Cube& cube, const Font& font,
                double seconds) {
  draw_face(face, font, seconds);
  Canvas canvas(scene);
  canvas.set_source(
      Source::radial({{240, 220}, 340}, {{0, Color::rgb(0x41568A)}, {1, Color::rgb(0x10162A)}}));
  canvas.paint();
  cube.draw(scene, face, seconds);
  canvas.set_source(Color::rgb(0xFFFFFF));
  canvas.fill_text("2D on 3D on 2D", {20, 458}, font);
}

}  // namespace

int main(int argc, char** argv) try {
  const bool saves = argc == 3 && argv[1] == std::string_view("--save");
  if (argc != 1 && !saves) {
    std::cerr << "usage: trapeze-cube [--save FILE.png]\n";
    return 2;
  }
  const GlWindow window(saves);
  const Cube cube;
  const auto device = gl_device_in_current_context();
  const Surface scene(device, kScene, Format::xrgb32);
  const Surface face(device, kFace, Format::xrgb32);
  const Font font("sans-serif", 30);

  if (saves) {
    draw_scene(scene, face, cube, font, 1);
    write_png(scene.read(), argv[2]);
    return 0;
  }
  while (!GlWindow::is_closed()) {
    draw_scene(scene, face, cube, font, static_cast<double>(SDL_GetTicks64()) / 1000);
    window.show(scene);
  }
} catch (const std::exception& error) {
  std::cerr << "trapeze-cube: " << error.what() << '\n';
  return 1;
}
