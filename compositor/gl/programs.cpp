#include "gl/programs.h"

#include <compositor/placement.h>
#include "filter_weights.h"
#include "gl/head.h"
#include "gl/shaders.h"
#include "gl/tiling.h"
#include "gradient.h"
#include "light.h"

#include <epoxy/gl.h>
#include <fmt/format.h>

#include <initializer_list>
#include <locale>

namespace trapeze::compositor::gl {
namespace {

template <typename Value>
std::string define(std::string_view name, Value value) {
  return fmt::format("#define {} {}\n", name, static_cast<int>(value));
}

/// Defines `PREFIX_NAME` for each name, counting as the enum does.
std::string enumerate(std::string_view prefix, std::initializer_list<std::string_view> names) {
  std::string text;
  int value = 0;
  for (const std::string_view name : names)
    text += define(fmt::format("{}_{}", prefix, name), value++);
  return text;
}

/// The numbers that the shaders share with the rest of the compositor.
std::string shared_constants() {
  std::string text =
      enumerate("STAGE", {"EXACT", "BLENDED", "FETCH", "CONVOLVE", "MESH", "BLUR_START",
                          "BLUR_BLOCKS", "BLUR_BOX", "BLUR_END"}) +
      enumerate("SAMPLER", {"COLOR", "ALIGNED", "NEAREST", "BILINEAR", "AVERAGED", "DRIVER",
                            "LINEAR", "RADIAL", "SWEEP", "SHADING"}) +
      enumerate("FACTOR", {"ZERO", "ONE", "INSIDE", "OUTSIDE", "DISJOINT_INSIDE",
                           "DISJOINT_OUTSIDE", "CONJOINT_INSIDE", "CONJOINT_OUTSIDE"}) +
      enumerate("EXTEND", {"NONE", "PAD", "REPEAT", "REFLECT"}) +
      enumerate("RADIAL", {"NESTED", "TANGENT", "CONE", "EMPTY"});
  for (const OperatorInfo& row : operators()) {
    std::string name = "OP_";
    for (const char c : row.name) name += c == '-' ? '_' : std::toupper(c, std::locale::classic());
    text += define(name, row.op);
  }
  for (const auto& [name, value] : std::initializer_list<std::pair<std::string_view, int>>{
           {"FLAG_BOUNDED", kBounded},
           {"FLAG_BLEND_MODE", kBlendMode},
           {"FLAG_LINEAR_LIGHT", kLinearLight},
           {"FLAG_MASK_IMAGE", kMaskImage},
           {"FLAG_MASK_BLENDS", kMaskBlends},
           {"FLAG_COMPONENT_ALPHA", kComponentAlpha},
           {"FLAG_CLIP", kClip},
           {"FLAG_DEEP_CLIP", kDeepClip},
           {"FLAG_DEEP_COVERAGE", kDeepCoverage},
           {"FLAG_ALPHA_TARGET", kAlphaTarget},
           {"FLAG_OPAQUE_TARGET", kOpaqueTarget},
           {"TAPE_SHIFT", kTapeShift},
           {"TAPE_WIDTH", kTapeWidth},
           {"HEAD_TEXELS", Head::kTexels},
           {"RAMP_TEXELS", kRampTexels},
           {"LIST_HEAD_TEXELS", Tiling::kListHeadTexels},
           {"EDGE_TEXELS", Tiling::kEdgeTexels},
           {"LIMB_BITS", Tiling::kLimbBits},
           {"LONGEST_STEP", Placement::kLongestStep},
           {"MOST_SPREAD", Placement::kMostSpread},
           {"BLUR_BLOCK", kBlurBlock},
           {"EXTRA_BITS", SoftBox::kExtraBits}}) {
    text += define(name, value);
  }
  return text + fmt::format(
                    "const uint FULL_WEIGHT = {}u, LIGHT_STEPS = {}u, FULL_LIGHT = {}u;\n"
                    "const int ARC_TANGENT[] = int[]({});\n",
                    SoftBox::kFullWeight, LightTables::kSteps, LightTables::kLight,
                    fmt::join(SweepOffsets::kArcTangent, ", "));
}

std::string vertex_text() {
  return "#version 330 core\n" + shared_constants() + shaders::tape_glsl + shaders::tile_vert;
}

std::string fragment_text(const Variant& variant, bool fetches_framebuffer) {
  using namespace shaders;
  std::string text = "#version 330 core\n";
  if (fetches_framebuffer && variant.stage == Stage::exact) {
    text += "#extension GL_EXT_shader_framebuffer_fetch : require\n#define FRAMEBUFFER_FETCH\n";
  }
  text += shared_constants() + define("STAGE", variant.stage) + define("SAMPLER", variant.sampler);
  if (variant.perspective) text += "#define PERSPECTIVE\n";
  if (variant.glyphs) text += "#define GLYPHS\n";
  if (variant.mask_images) text += "#define MASK_IMAGES\n";
  if (variant.any_formula) text += "#define ANY_FORMULA\n";
  if (variant.deep_target) text += "#define DEEP_TARGET\n";

  const auto add = [&](auto... files) { ((text += files), ...); };
  add(tape_glsl, pixel_glsl, wide_glsl, ramp_glsl, image_glsl, gradient_glsl, source_glsl);
  if (variant.stage <= Stage::blended) add(coverage_glsl, fractions_glsl, weights_glsl);
  if (variant.any_formula) add(blend_glsl);
  constexpr std::array kMains{exact_frag,    blended_frag, fetch_frag,
                              convolve_frag, mesh_frag,    blur_frag};
  return text + kMains.at(static_cast<std::size_t>(std::min(variant.stage, Stage::blur_start)));
}

template <typename Read>
std::string log_of(Read read, GLuint object) {
  std::array<char, 1024> text{};
  read(object, text.size(), nullptr, text.data());
  return text.data();
}

/// Returns the compiler's log.
std::string attach(GLuint program, GLenum type, const std::string& text) {
  const GLuint shader = glCreateShader(type);
  const char* start = text.c_str();
  glShaderSource(shader, 1, &start, nullptr);
  glCompileShader(shader);
  glAttachShader(program, shader);
  glDeleteShader(shader);
  return log_of(glGetShaderInfoLog, shader);
}

}  // namespace

Programs::~Programs() {
  for (const auto& [variant, program] : programs_) glDeleteProgram(program.name);
}

const Program& Programs::get(const Variant& variant) {
  auto found = programs_.find(variant);
  if (found == programs_.end()) found = programs_.emplace(variant, link(variant)).first;
  if (found->second.name == 0) throw Unsupported();
  return found->second;
}

Program Programs::link(const Variant& variant) {
  driver_.enter();
  const GLuint program = glCreateProgram();
  std::string log = attach(program, GL_VERTEX_SHADER, vertex_text());
  log += attach(program, GL_FRAGMENT_SHADER, fragment_text(variant, driver_.fetches_framebuffer()));
  glLinkProgram(program);
  GLint linked = GL_FALSE;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (linked == GL_FALSE) {
    complaint_ = log + log_of(glGetProgramInfoLog, program);
    glDeleteProgram(program);
    return {};
  }

  glUseProgram(program);
  for (const auto& [name, unit] : {std::pair{"source_image", kSource},
                                   {"mask_image", kMask},
                                   {"values", kMask},
                                   {"clip_image", kClipMask},
                                   {"block_sums", kClipMask},
                                   {"tape", kTape},
                                   {"atlas", kAtlas},
                                   {"light_tables", kLight},
                                   {"target_copy", kTargetCopy}}) {
    glUniform1i(glGetUniformLocation(program, name), unit);
  }
  return {program, glGetUniformLocation(program, "target_size")};
}

}  // namespace trapeze::compositor::gl
