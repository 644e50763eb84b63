// The display device against the memory device: the same commands must give the same bytes.

#include <wire/sizes.h>

#include <csignal>
#include <random>
#include <vector>

#include "daemon/fixture.h"

namespace trapeze::test {
namespace {

using namespace std::chrono_literals;
using DisplayDevice = WithDaemon;

/// Seeded values for every field of a composite request.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  int between(int low, int high) { return std::uniform_int_distribution(low, high)(engine_); }
  bool coin() { return between(0, 1) == 1; }

  Image image(Size size, Format format) {
    Image image(size, format);
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) image.set_pixel(x, y, premultiply(color()));
    }
    return image;
  }

  std::vector<Trapezoid> trapezoids(int count) {
    std::vector<Trapezoid> list(count);
    for (Trapezoid& trapezoid : list) trapezoid = {fixed(), fixed(), line(), line()};
    return list;
  }

  /// Borrows from the dice until the next call.
  Composite request(SurfaceId target, SurfaceId other, ShapeId shape) {
    trapezoids_ = trapezoids(between(0, 6));
    const std::array<Geometry, 3> geometries{Everywhere{}, trapezoids_, shape};
    Composite request{
        .target = target,
        .op = operators()[between(0, static_cast<int>(operators().size()) - 1)].op,
        .area = Box::of({between(20, 60), between(20, 60)}, {between(-9, 30), between(-9, 30)}),
        .source = operand(other, source_stops_),
        .geometry = geometries[between(0, 2)],
        .geometry_offset = {{between(-300000, 300000)}, {between(-300000, 300000)}},
        .depth = coin() ? Depth::one : Depth::eight,
        .mask_blends = coin()};
    if (coin()) request.mask = operand(other, mask_stops_);
    if (coin()) request.clip = {other, {between(-9, 9), between(-9, 9)}};
    return request;
  }

 private:
  std::uint8_t channel() { return static_cast<std::uint8_t>(between(0, 255)); }
  Color color() { return {channel(), channel(), channel(), channel()}; }
  double real(double low, double high) { return low + (high - low) * between(0, 999) / 999; }
  Point point() { return {real(0, 64), real(0, 64)}; }
  Fixed fixed() { return {between(0, 64 * Fixed::kOne)}; }
  Line line() { return {{fixed(), fixed()}, {fixed(), fixed()}}; }
  Extend extend() { return static_cast<Extend>(between(0, 3)); }

  Operand operand(SurfaceId surface, std::vector<Stop>& stops) {
    stops = {{real(0, 0.3), color()}, {real(0.3, 0.6), color()}, {real(0.6, 1), color()}};
    const std::array<decltype(Operand::content), 4> contents{
        premultiply(color()), SurfaceContent{surface, coin() ? Quality::fast : Quality::good},
        LinearGradient{point(), point(), stops},
        RadialGradient{{point(), real(0, 9)}, {point(), real(9, 60)}, stops}};
    const Transform warp{real(0.6, 2), real(-0.5, 0.5), real(-0.5, 0.5),
                         real(0.6, 2), real(-9, 9),     real(-9, 9)};
    return {contents[between(0, 3)], coin() ? warp : Transform{}, extend(), extend()};
  }

  std::mt19937 engine_;
  std::vector<Trapezoid> trapezoids_;
  std::vector<Stop> source_stops_;
  std::vector<Stop> mask_stops_;
};

Image random_drawing(const std::shared_ptr<Device>& device, unsigned seed) {
  Dice dice(seed);
  const Surface target(device, dice.image({64, 64}, kFormats[seed % kFormats.size()].format));
  const Surface other(device, dice.image({50, 40}, kFormats[seed / 3 % kFormats.size()].format));
  const ShapeId shape = device->new_shape_id();
  device->extend_shape(shape, dice.trapezoids(3));
  device->extend_shape(shape, dice.trapezoids(3));
  for (int i = 0; i < 5; ++i) device->composite(dice.request(target.id(), other.id(), shape));
  device->destroy_shape(shape);
  return target.read();
}

/// An image in which no two rows are alike.
Image numbered_rows(Size size) {
  Image image(size);
  for (int y = 0; y < size.height; ++y) image.set_pixel(y * 7 % size.width, y, {0xFF000000U + y});
  return image;
}

Trapezoid rectangle(const Box& box) {
  const auto side = [](int x) {
    return Line{{Fixed::whole(x), Fixed::whole(0)}, {Fixed::whole(x), Fixed::whole(1)}};
  };
  return {Fixed::whole(box.top), Fixed::whole(box.bottom), side(box.left), side(box.right)};
}

/// Composites half-transparent red through `count` copies of the top left pixel.
void draw_pile(const Surface& surface, std::size_t count) {
  const std::vector<Trapezoid> pile(count, rectangle({0, 0, 1, 1}));
  surface.device()->composite({.target = surface.id(),
                               .area = Box::of(surface.size()),
                               .source = {premultiply(kRed.faded(0.5))},
                               .geometry = pile});
}

TEST_F(DisplayDevice, RandomDrawingsHaveTheBytesOfTheMemoryDevice) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    ASSERT_TRUE(random_drawing(display, seed) == random_drawing(memory_device(), seed)) << seed;
  }
}

TEST_F(DisplayDevice, ManyRequestsShareAMessageAndAllArrive) {
  const Surface surface(display, {100, 100}, Format::a8);
  for (int i = 0; i < 100 * 100; ++i) fill(surface, kRed, Box::of({1, 1}, {i % 100, i / 100}));
  const Image image = surface.read();
  EXPECT_EQ(std::ranges::count(image.bytes(), std::byte{255}), 100 * 100);
  EXPECT_LT(control.info().counters.messages, 100U);
}

TEST_F(DisplayDevice, AMaskLargerThanAMessageIsAppliedOnce) {
  const RunningDaemon roomy;
  const Surface surface(connect(roomy.address()), {2, 1});
  draw_pile(surface, wire::kMessageBytes / sizeof(Trapezoid) + 1);
  EXPECT_EQ(surface.read().pixel(0, 0), premultiply(kRed.faded(0.5)));
  EXPECT_EQ(Control(roomy.address()).info().clients.at(0).shapes, 0U);
}

TEST_F(DisplayDevice, AMaskPastTheQuotaDrawsNothing) {
  const Surface surface(display, {2, 1});
  draw_pile(surface, (33 << 20) / sizeof(Trapezoid));
  EXPECT_THAT([&] { display->sync(); }, fails_with("memory quota of 33554432"));
  EXPECT_EQ(surface.read().pixel(0, 0), Premultiplied{});
}

TEST_F(DisplayDevice, ALargeImageTravelsInSharedMemory) {
  const Image more_than_the_buffers_hold = numbered_rows({2100, 2100});
  EXPECT_TRUE(Surface(display, more_than_the_buffers_hold).read() == more_than_the_buffers_hold);

  const Image image = Dice(1).image({700, 600}, Format::argb32);
  const Surface surface(display, image);
  EXPECT_TRUE(surface.read() == image);

  const Box part{3, 5, 690, 590};
  surface.write(image.view().part(part));
  EXPECT_EQ(surface.read(Box::of(part.size())).pixel(686, 584), image.pixel(689, 589));
  EXPECT_LT(control.info().counters.bytes_received, 16384U);
}

TEST_F(DisplayDevice, AnImageLargerThanAMessageCrossesAForwardedSocket) {
  const TemporaryFolder folder;
  Process socat(
      {"socat", "-d", "-d", "UNIX-LISTEN:" + folder / "forwarded", "UNIX:" + daemon.address()});
  socat.wait_for("listening on");

  const Image image = numbered_rows({2100, 2100});
  ASSERT_GT(image.bytes().size(), wire::kMessageBytes);
  EXPECT_TRUE(Surface(connect(folder / "forwarded"), image).read() == image);
  EXPECT_GT(control.info().counters.bytes_received, image.bytes().size());
}

TEST_F(DisplayDevice, NoPartOfAnImageThatOverhangsIsWritten) {
  const Surface surface(display, {400, 400});
  surface.write(Dice(2).image({400, 400}, Format::argb32).view(), {0, 1});
  EXPECT_THAT([&] { display->sync(); }, fails_with("writePixels: pixels: 400x400 at 0, 1"));
  EXPECT_TRUE(surface.read() == Image({400, 400}));
}

TEST_F(DisplayDevice, ReadingIntoAnotherFormatFails) {
  const Surface surface(display, {4, 4});
  Image image({4, 4}, Format::a8);
  EXPECT_THAT([&] { display->read_pixels(surface.id(), {}, image.mutable_view()); },
              fails_with("format"));
  expect_to_work(display);
}

TEST_F(DisplayDevice, TheNextWaitThrowsTheFirstErrorOnce) {
  display->destroy_surface(SurfaceId{77});
  display->destroy_shape(ShapeId{78});
  EXPECT_THAT([&] { display->sync(); },
              fails_with("destroySurface: surface: there is no surface 77"));
  expect_to_work(display);
}

TEST_F(DisplayDevice, MoreErrorsThanBothBuffersHoldCauseNoDeadlock) {
  for (int i = 0; i < 50000; ++i) display->destroy_surface(SurfaceId{77});
  EXPECT_THROW(display->sync(), Error);
  EXPECT_EQ(control.info().counters.errors, 50000U);
}

TEST_F(DisplayDevice, TheQuotaIsEachClientsOwnAndComesBackWhenFreed) {
  constexpr Size kLarge{2048, 3000};
  {
    const Surface first(display, kLarge);
    const Surface second(display, kLarge);
    EXPECT_THAT([&] { display->sync(); }, fails_with("createSurface: size"));
    const Surface of_another(connect(daemon.address()), kLarge);
    EXPECT_NO_THROW(of_another.device()->sync());
    display->configure_window(first.id(), {});
    EXPECT_THAT([&] { display->sync(); }, fails_with("memory quota"));
  }
  // Freeing the one that was refused is no second error.
  const Surface third(display, kLarge);
  EXPECT_NO_THROW(display->sync());
}

TEST_F(DisplayDevice, IdsArePrivateToAConnection) {
  const Surface mine(display, {4, 4});
  display->sync();
  const auto stranger = connect(daemon.address());
  stranger->destroy_surface(mine.id());
  EXPECT_THROW(stranger->sync(), Error);
  EXPECT_TRUE(mine.read() == Image({4, 4}));
}

TEST_F(DisplayDevice, ADaemonThatDiesEndsEveryWait) {
  const Surface surface(display, {4, 4});
  EXPECT_FALSE(display->poll_event(1ms));
  daemon.process().signal(SIGKILL);
  daemon.process().finish();
  for (int i = 0; i < 10000; ++i) fill(surface, kRed);
  EXPECT_THAT([&] { display->sync(); }, fails_with("lost the daemon at " + daemon.address()));
  EXPECT_THAT([&] { control.info(); }, fails_with("lost the daemon"));
  EXPECT_THAT([&] { display->wait_for_close(); }, fails_with("lost the daemon"));
}

TEST(Connect, ABadAddressIsNamed) {
  const TemporaryFolder folder;
  EXPECT_THAT([&] { connect(folder / "none"); }, fails_with("no daemon at " + folder / "none"));
  EXPECT_THAT([&] { connect(folder / std::string(200, 'x')); }, fails_with("107 bytes at most"));
}

}  // namespace
}  // namespace trapeze::test
