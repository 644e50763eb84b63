#include "clientlib/sheet.h"
#include "support/running_daemon.h"

#include <atomic>
#include <set>
#include <thread>

namespace trapeze::test {
namespace {

class Textures : public Sheet {
 protected:
  void paint(const Texture& texture) {
    canvas.set_operator(Operator::src);
    canvas.set_source(texture);
    canvas.paint();
  }
};

TEST_F(Textures, OneIsUploadedOnceForEachDeviceAndFreedWithEither) {
  const RunningDaemon daemon;
  auto display = connect(daemon.address());
  const auto surfaces = [&] {
    display->sync();
    return Control(daemon.address()).info().clients.at(0).surfaces;
  };
  std::optional<Texture> texture = Texture::checks(2, kRed, kBlue);
  {
    const Surface target(display, kSize);
    for (int round = 0; round < 3; ++round) {
      Canvas remote(target);
      remote.set_source(texture->transformed(Transform::translation(round, 0)));
      remote.paint();
    }
    EXPECT_EQ(surfaces(), 2U);
    paint(texture->transformed(Transform::translation(2, 0)));
    EXPECT_EQ(target.read(), surface.read());

    canvas.set_source(kRed);
    texture.reset();
    Canvas(target).paint();
    EXPECT_EQ(surfaces(), 1U);
    texture = Texture::bands(1, kRed, kBlue);
    texture->on(display);
  }
  const std::weak_ptr<Device> watched = display;
  display.reset();
  EXPECT_TRUE(watched.expired());
  paint(*texture);
  EXPECT_EQ(at(1, 0), premultiply(kBlue));
}

TEST_F(Textures, ASourceOutlivesItsTexture) {
  const Source source = Texture::bands(1, kRed, kBlue).on(surface.device());
  canvas.paint();
  canvas.set_source(source);
  canvas.paint();
  EXPECT_EQ(at(0, 0), premultiply(kRed));
}

TEST_F(Textures, AFileIsReadOnFirstUseAndAgainOnlyAfterAFailure) {
  const TemporaryFolder folder;
  const Texture texture = Texture::file(folder / "late.png");
  EXPECT_THAT([&] { paint(texture); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("late.png")));
  Image image({1, 1});
  image.set_pixel(0, 0, premultiply(kGreen));
  write_png(image, folder / "late.png");
  paint(texture);
  std::filesystem::remove(folder / "late.png");
  EXPECT_EQ(texture.on(memory_device()).surface()->read(), image);
  EXPECT_EQ(ink(), (Box{0, 0, 1, 1}));
}

TEST_F(Textures, ThreadsShareOneThatIsMadeOnce) {
  std::atomic<int> calls = 0;
  {
    const Texture texture = Texture::function({4, 4}, [&](Point) {
      ++calls;
      return kRed;
    });
    std::vector<std::jthread> threads;
    threads.reserve(4);
    for (int i = 0; i < 4; ++i) {
      threads.emplace_back([texture] {
        EXPECT_EQ(texture.on(memory_device()).surface()->read().pixel(3, 3), premultiply(kRed));
      });
    }
  }
  EXPECT_EQ(calls, 16);
}

TEST_F(Textures, GradientsNeedNoPixelsAndSurfacesAreRefused) {
  const Source gradient = Source::linear({}, {32, 0}, {{0, kRed}, {1, kBlue}});
  canvas.set_source(gradient);
  canvas.paint();
  const Image expected = surface.read();
  paint(Texture(kGreen));
  EXPECT_EQ(at(5, 5), premultiply(kGreen));
  paint(Texture(gradient));
  EXPECT_EQ(surface.read(), expected);
  EXPECT_THROW(Texture{Source(surface)}, Error);
  EXPECT_THROW(Texture{Image()}, Error);
}

TEST_F(Textures, ACanvasOverridesTheirQuality) {
  const Texture soft = Texture::bands(1, Color{}, kWhite).transformed(Transform::scaling(4, 4));
  canvas.set_quality(Quality::fast);
  paint(soft);
  EXPECT_EQ(at(3, 0).red(), 0);
  canvas.set_quality(std::nullopt);
  paint(soft);
  EXPECT_EQ(at(3, 0).red(), 96) << "three eighths of the way";
}

TEST_F(Textures, PatternsFollowTheirDefinitions) {
  paint(Texture::checks(3, kRed, kBlue));
  for (int i = 0; i < 32; ++i) ASSERT_EQ(at(i, 4), premultiply(i / 3 % 2 == 1 ? kRed : kBlue));

  paint(Texture::bricks({10, 4}, 1, kRed, kWhite));
  for (int x = 0; x < 32; ++x) {
    ASSERT_EQ(at(x, 8), premultiply(kWhite));
    ASSERT_EQ(at(x, 9), premultiply(x % 10 == 0 ? kWhite : kRed));
    ASSERT_EQ(at(x, 13), premultiply(x % 10 == 5 ? kWhite : kRed));
  }

  paint(Texture::dots(8, 2, kRed, kWhite));
  EXPECT_EQ(at(12, 20), premultiply(kRed));
  EXPECT_EQ(at(8, 20), premultiply(kWhite));
  EXPECT_THROW(Texture::checks(0, kRed, kBlue), Error);
  EXPECT_THROW(Texture::bricks({4, 4}, 5, kRed, kBlue), Error);
}

TEST_F(Textures, NoiseIsVariedButSmoothEvenWhereItsTileRepeats) {
  const auto clouds = [&](std::uint32_t seed) {
    return Texture::noise(32, Color{}, kWhite, seed).on(surface.device()).surface()->read();
  };
  const Image tile = clouds(1);
  const int side = tile.size().width;
  std::set<int> levels;
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      const int level = tile.pixel(x, y).red();
      levels.insert(level);
      // Each of four octaves rises by at most 1.5 / 32 of its 8 / 15 in a pixel.
      ASSERT_NEAR(level, tile.pixel((x + 1) % side, y).red(), 27);
      ASSERT_NEAR(level, tile.pixel(x, (y + 1) % side).red(), 27);
    }
  }
  EXPECT_GT(levels.size(), 128U);
  EXPECT_NE(tile, clouds(2));
}

}  // namespace
}  // namespace trapeze::test
