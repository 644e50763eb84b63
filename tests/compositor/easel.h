#pragma once

#include <compositor/context.h>
#include <compositor/cpu.h>
#include <compositor/gl.h>
#include <rasterizer/vector_target.h>

#include <gmock/gmock.h>

#include <cstdlib>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace trapeze {

/// One for the whole program, which so compiles each shader once. CTest names the driver.
inline compositor::GlBackend& gl_backend() {
  static const auto backend = compositor::make_gl_backend(compositor::make_egl_context());
  if (const char* driver = std::getenv("GALLIUM_DRIVER")) {
    EXPECT_THAT(backend->driver().name, testing::HasSubstr(driver));
  }
  return *backend;
}

inline constexpr std::string_view kGl = "gl";

/// What a test can run on: OpenGL, and the CPU with each vector target or only the widest.
inline std::vector<std::string_view> back_ends(bool every_target) {
  const auto& targets = rasterizer::kVectorTargets;
  std::vector<std::string_view> names(every_target ? targets.begin() : targets.end() - 1,
                                      targets.end());
  names.push_back(kGl);
  return names;
}

/// A compositor to send raw requests to. As a fixture, it runs a test on each back end.
class Easel : public testing::TestWithParam<std::string_view> {
 protected:
  void SetUp() override {
    if (GetParam() != kGl) rasterizer::cap_vector_target(GetParam());
  }

  SurfaceId upload(const Image& image) {
    const SurfaceId id{++last_id_};
    context.create_surface(id, image.size(), image.format());
    context.write_pixels(id, {}, image.view());
    uploads_.emplace(id, image);
    return id;
  }

  Image download(SurfaceId id) {
    Image image(context.buffer(id).size(), context.buffer(id).format());
    context.read_pixels(id, {}, image.mutable_view());
    return image;
  }

  /// What `request` makes of `dest`. With no area, it covers all of it.
  Image draw(const Image& dest, Composite request, const Outline* outline = nullptr) {
    request.target = upload(dest);
    if (request.area == Box{}) request.area = Box::of(dest.size());
    context.composite(request, outline);
    Image result = download(request.target);
    context.destroy_surface(request.target);
    uploads_.erase(request.target);
    return result;
  }

  /// Draws, and returns the pixels that the context says may have changed.
  Box damage_of(const Composite& request, const Outline* outline = nullptr) {
    Box damage;
    context.composite(request, outline, &damage);
    return damage;
  }

  void upload(GlyphId id, const Image& coverage) {
    context.write_glyph(id, coverage.view());
    glyphs_.insert_or_assign(id, coverage);
  }

  /// The same from the CPU with no vector instructions, given operands as they were uploaded.
  Image draw_scalar(const Image& dest, Composite request) {
    compositor::Context plain(*cpu_);
    const auto copy = [&](SurfaceId id, const Image& image) {
      plain.create_surface(id, image.size(), image.format());
      plain.write_pixels(id, {}, image.view());
    };
    std::set<SurfaceId> read;
    for (const Operand& operand : {request.source, request.mask.value_or(Operand{})}) {
      if (const auto* content = std::get_if<SurfaceContent>(&operand.content))
        read.insert(content->surface);
    }
    if (request.clip) read.insert(request.clip->surface);
    for (const SurfaceId id : read) copy(id, uploads_.at(id));
    for (const auto& [id, coverage] : glyphs_) plain.write_glyph(id, coverage.view());
    copy(request.target = SurfaceId{++last_id_}, dest);
    if (request.area == Box{}) request.area = Box::of(dest.size());

    rasterizer::cap_vector_target("scalar");
    plain.composite(request);
    SetUp();
    Image result(dest.size(), dest.format());
    plain.read_pixels(request.target, {}, result.mutable_view());
    return result;
  }

 private:
  std::unique_ptr<compositor::Backend> cpu_ = compositor::make_cpu_backend();
  std::uint32_t last_id_ = 0;
  std::map<SurfaceId, Image> uploads_;
  std::map<GlyphId, Image> glyphs_;

 protected:
  compositor::Context context{GetParam() == kGl ? gl_backend() : *cpu_};
};

#define TRAPEZE_ON(Suite, names)                                \
  INSTANTIATE_TEST_SUITE_P(On, Suite, testing::ValuesIn(names), \
                           [](const auto& name) { return std::string(name.param); })
#define TRAPEZE_ON_EVERY_TARGET(Suite) TRAPEZE_ON(Suite, back_ends(true))
#define TRAPEZE_ON_BOTH_BACK_ENDS(Suite) TRAPEZE_ON(Suite, back_ends(false))

}  // namespace trapeze
