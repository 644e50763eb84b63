#pragma once

#include <compositor/context.h>
#include <compositor/cpu.h>
#include <rasterizer/vector_target.h>

#include <gtest/gtest.h>

#include <memory>
#include <string>
#include <string_view>

namespace trapeze {

/// A compositor to send raw requests to. As a fixture, it runs a test on each vector target.
class Easel : public testing::TestWithParam<std::string_view> {
 protected:
  void SetUp() override { rasterizer::cap_vector_target(GetParam()); }

  SurfaceId upload(const Image& image) {
    const SurfaceId id{++last_id_};
    context.create_surface(id, image.size(), image.format());
    context.write_pixels(id, {}, image.view());
    return id;
  }

  Image download(SurfaceId id) {
    Image image(context.pixmap(id).size(), context.pixmap(id).format());
    context.read_pixels(id, {}, image.mutable_view());
    return image;
  }

  /// What `request` makes of `dest`. With no area, it covers all of it.
  Image draw(const Image& dest, Composite request) {
    request.target = upload(dest);
    if (request.area == Box{}) request.area = Box::of(dest.size());
    context.composite(request);
    Image result = download(request.target);
    context.destroy_surface(request.target);
    return result;
  }

  std::unique_ptr<compositor::Backend> backend = compositor::make_cpu_backend();
  compositor::Context context{*backend};

 private:
  std::uint32_t last_id_ = 0;
};

#define TRAPEZE_ON_EVERY_TARGET(Suite)                                                    \
  INSTANTIATE_TEST_SUITE_P(Targets, Suite, testing::ValuesIn(rasterizer::kVectorTargets), \
                           [](const auto& target) { return std::string(target.param); })

}  // namespace trapeze
