#include "clientlib/metered_device.h"
#include "clientlib/sheet.h"
#include "reference/dice.h"
#include "support/running_daemon.h"

namespace trapeze::test {
namespace {

constexpr std::array kQuad{0U, 1U, 2U, 0U, 2U, 3U};

std::array<MeshVertex, 4> quad(double side, Color color) {
  return {{{{0, 0}, color, {0, 0}},
           {{side, 0}, color, {side, 0}},
           {{side, side}, color, {side, side}},
           {{0, side}, color, {0, side}}}};
}

using CanvasMesh = Sheet;

TEST_F(CanvasMesh, FollowsTheTransformTheClipAndTheGroup) {
  canvas.translate(4, 6);
  canvas.clip(rect(1, 0, 20, 7.5));
  canvas.group(0.2, [&] { canvas.draw_mesh(quad(10, kRed), kQuad); });
  EXPECT_EQ(ink(), (Box{5, 6, 14, 14}));
  EXPECT_EQ(at(8, 8), premultiply(kRed.faded(0.2)));
}

TEST_F(CanvasMesh, TakesAnyOperatorAndItsOwnTargetAsATexture) {
  canvas.clear(kWhite);
  canvas.set_operator(Operator::difference);
  canvas.draw_mesh(quad(8, kRed), kQuad, surface);
  EXPECT_EQ(at(7, 7), premultiply(Color::rgb(0x00FFFF)));
  EXPECT_EQ(at(8, 7), premultiply(kWhite));
}

TEST(Mesh, HasTheSameBytesOnEveryDeviceEvenInSeveralRequests) {
  reference::Dice dice(3);
  const Image texture = dice.image({16, 16});
  std::vector<MeshVertex> vertices;
  std::vector<std::uint32_t> indices;
  for (std::uint32_t i = 0; i < 20'000; ++i) {
    const Point middle = dice.point(0, 700);
    for (std::uint32_t corner = 0; corner < 3; ++corner) {
      vertices.push_back({middle + dice.point(-9, 9), dice.color(), dice.point(-2, 18)});
      indices.push_back(3 * i + corner);
    }
  }
  const auto drawn_on = [&](const std::shared_ptr<Device>& device, std::size_t at_a_time) {
    Canvas canvas(Surface(device, {700, 700}));
    const Surface uploaded(device, texture);
    for (std::size_t i = 0; i < indices.size(); i += at_a_time)
      canvas.draw_mesh(vertices, std::span(indices).subspan(i, at_a_time), uploaded);
    return canvas.target().read();
  };
  const Image expected = drawn_on(memory_device(), 300);
  const RunningDaemon daemon;
  const RunningDaemon on_gl({"--headless", "--backend", "gl"});
  EXPECT_TRUE(drawn_on(memory_device(2), indices.size()) == expected);
  EXPECT_TRUE(drawn_on(connect(daemon.address()), indices.size()) == expected);
  EXPECT_TRUE(drawn_on(connect(on_gl.address()), indices.size()) == expected);
  EXPECT_TRUE(drawn_on(std::make_shared<MeteredDevice>(), indices.size()) == expected);
}

TEST(BorrowedPixels, AreDrawnInAtOnceAndNothingAroundThemIs) {
  Image whole({50, 20});
  const Box box{3, 2, 36, 9};
  const MutableImageView all = whole.mutable_view();
  const Surface surface = Surface::borrowing(
      memory_device(2),
      {all.row(box.top) + std::ptrdiff_t{4} * box.left, box.size(), Format::argb32, all.stride});
  whole.set_pixel(3, 2, premultiply(kBlue));
  Canvas canvas(surface);
  canvas.set_source(kRed.faded(0.2));
  canvas.paint();
  canvas.draw_mesh(quad(40, kGreen.faded(0)), kQuad);
  EXPECT_EQ(whole.pixel(3, 2), premultiply(Color::rgb(0x3300CC)));
  for (int i = 0; i < 50 * 20; ++i) {
    const Offset at{i % 50, i / 50};
    EXPECT_EQ(whole.pixel(at.x, at.y).red(), box.contains(Box::of({1, 1}, at)) ? 0x33 : 0) << i;
  }
}

TEST(BorrowedPixels, NeedAMemoryDeviceAndWholeRows) {
  Image image({4, 4});
  MutableImageView pixels = image.mutable_view();
  EXPECT_THROW(Surface::borrowing(std::make_shared<MeteredDevice>(), pixels), Error);
  pixels.stride = 12;
  EXPECT_THAT([&] { Surface::borrowing(memory_device(), pixels); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("stride")));
}

}  // namespace
}  // namespace trapeze::test
