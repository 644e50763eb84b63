#include <trapeze/error.h>

#include "compositor/easel.h"
#include "reference/mesh.h"

namespace trapeze {
namespace {

class Meshes : public Easel {
 protected:
  Image drawn(const Image& dest, Mesh mesh) {
    mesh.target = upload(dest);
    context.draw_mesh(mesh);
    return download(mesh.target);
  }

  reference::Dice dice{20};
};
TRAPEZE_ON_EVERY_TARGET(Meshes);

TEST_P(Meshes, HaveTheBytesOfTheReference) {
  for (int round = 0; round < 300; ++round) {
    const auto image = [&] {
      return dice.image({dice.between(1, 40), dice.between(1, 24)},
                        dice.pick({Format::argb32, Format::xrgb32}));
    };
    const Image dest = image();
    const Image texture = image();
    const bool is_textured = !dice.one_in(3);
    const reference::RandomMesh random(dice, dest.size());
    const Mesh mesh = random.on({}, is_textured ? upload(texture) : SurfaceId::none);
    ASSERT_TRUE(drawn(dest, mesh) ==
                reference::draw_mesh(dest, mesh, is_textured ? &texture : nullptr))
        << round;
  }
}

TEST_P(Meshes, CoverEachPixelOnceWhereTheyAbut) {
  std::vector<FixedVertex> vertices;
  std::vector<std::uint32_t> indices;
  for (int i = 0; i < 8 * 8; ++i) {
    const auto jittered = [&](int line) { return 128 * (12 * line - 4 + dice.between(-2, 2)); };
    vertices.push_back({jittered(i % 8), jittered(i / 8), 0, 0, 0x80000000});
    for (const int corner : {0, 1, 9, 8, 9, 0}) {
      if (i % 8 < 7 && i / 8 < 7) indices.push_back(i + corner);
    }
  }
  const Image image =
      drawn(Image({36, 36}), {.area = {0, 0, 36, 36}, .vertices = vertices, .indices = indices});
  for (int i = 0; i < 36 * 36; ++i) ASSERT_EQ(image.pixel(i % 36, i / 36).alpha(), 0x80) << i;
}

TEST_P(Meshes, InterpolateColoursAtTheCentresOfPixels) {
  const std::array<FixedVertex, 3> vertices{{{0, 0, 0, 0, 0xFF000000},
                                             {100 * 256, 0, 0, 0, 0xFFFF0000},
                                             {0, 30 * 256, 0, 0, 0xFF0000FF}}};
  const Image image =
      drawn(Image({100, 30}),
            {.area = {0, 0, 100, 30}, .vertices = vertices, .indices = std::array{0U, 1U, 2U}});
  for (int x = 0; x < 50; ++x) {
    EXPECT_NEAR(image.pixel(x, x / 4).red(), 255 * (x + 0.5) / 100, 0.501);
    EXPECT_NEAR(image.pixel(x, x >> 2).blue(), 255 * ((x >> 2) + 0.5) / 30, 0.501);
  }
}

TEST_P(Meshes, ThatAreWrongOrTooDearAreRefusedByNameAndChangeNothing) {
  const SurfaceId target = upload(Image({200, 200}));
  std::vector<FixedVertex> vertices{
      {0, 0, 0, 0, ~0U}, {51200, 0, 0, 0, ~0U}, {0, 51200, 0, 0, ~0U}};
  const auto expect_refusal = [&](const std::vector<std::uint32_t>& indices, SurfaceId texture,
                                  const char* words) {
    EXPECT_THAT(
        [&] {
          context.draw_mesh({target, {0, 0, 200, 200}, texture, Quality::good, vertices, indices});
        },
        testing::ThrowsMessage<Error>(testing::HasSubstr(words)));
  };
  expect_refusal({0, 1, 2, 0}, {}, "indices: 4 are not a multiple of 3");
  expect_refusal({0, 1, 2, 0, 1, 3}, {}, "no vertex 3");
  expect_refusal({0, 1, 2}, target, "texture: it may not be the target");
  expect_refusal({0, 1, 2}, SurfaceId{99}, "texture");
  expect_refusal({0, 1, 2}, upload(Image({1, 1}, Format::a8)), "texture: it must be argb32");
  context.set_budget({.work = 100'000});
  expect_refusal({0, 1, 2}, {}, "work quota");
  vertices.push_back({Mesh::kReach + 1, 0, 0, 0, 0});
  expect_refusal({0, 1, 2}, {}, "vertices: the limits");
  EXPECT_TRUE(download(target) == Image({200, 200}));
}

}  // namespace
}  // namespace trapeze
