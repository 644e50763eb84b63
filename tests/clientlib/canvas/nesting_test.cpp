#include "clientlib/metered_device.h"
#include "clientlib/sheet.h"
#include "reference/coverage.h"

#include <trapeze/tessellator.h>

namespace trapeze::test {
namespace {

class Nesting : public testing::Test {
 protected:
  static constexpr int kSide = 1024;
  static constexpr std::int64_t kPixels = std::int64_t{kSide} * kSide;

  static Path disc(double radius) {
    return Path().add_circle({{kSide / 2.0, kSide / 2.0}, radius});
  }

  static auto is_refused_by(const std::string& limit) {
    return testing::AllOf(
        testing::ThrowsMessage<Error>(testing::HasSubstr(limit)),
        testing::Throws<Error>(testing::Property(&Error::kind, ErrorKind::quota)));
  }

  std::shared_ptr<MeteredDevice> device = std::make_shared<MeteredDevice>();
  Canvas canvas{Surface(device, {kSide, kSide}, Format::a8)};
};

TEST(Clips, AShapeWellInsideARectangleNeedsNoMask) {
  const auto device = std::make_shared<test::MeteredDevice>();
  Canvas canvas(Surface(device, Size{100, 100}));
  canvas.clip(Path().add_rounded_rect({0.5, 0.5, 99, 99}, {9, 9}));
  canvas.clip(Path().add_rect({10.25, 0, 80, 90.5}));
  canvas.fill(Path().add_circle({{50, 50}, 30}));
  EXPECT_EQ(device->made_pixels, 100 * 100);

  // Of the 17 columns of samples in that pixel, 13 lie inside.
  canvas.fill_rect({10, 40, 1, 1});
  EXPECT_EQ(canvas.target().read().pixel(10, 40).alpha(), 13 * 15);
}

TEST_F(Nesting, ClipsMultiplyInTurnAlsoWhenTheirMasksWereDroppedOrFinished) {
  constexpr Box kRow{0, 0, 3, 1};
  Canvas small(Surface(device, kRow.size(), Format::a8));
  std::vector<reference::Counts> expected{{255, 255, 255}};
  for (int level = 1; level <= 1100; ++level) {
    // Each takes a column of samples from one side or the other, now and then.
    const Path shape = rect(level % 50 == 0 ? 0.05 : 0.01, 0, level % 70 == 0 ? 2.9 : 3, 1);
    small.save();
    small.clip(shape);
    reference::Counts counts = reference::count_samples(Tessellator().fill(shape), kRow);
    for (int x = 0; x < 3; ++x) counts[x] = (counts[x] * expected.back()[x] + 127) / 255;
    expected.push_back(counts);
  }
  for (; expected.size() > 1; expected.pop_back(), small.restore()) {
    small.target().write(Image(kRow.size(), Format::a8).view());
    small.paint();
    const Image image = small.target().read();
    for (int x = 0; x < 3; ++x) ASSERT_EQ(image.pixel(x, 0).alpha(), expected.back()[x]);
  }
}

TEST_F(Nesting, SavedClipsDoNotEachKeepAMask) {
  for (int level = 0; level < 128; ++level) {
    canvas.save();
    canvas.clip(disc(256 - level / 8.0));
  }
  canvas.paint();
  EXPECT_LT(device->peak_pixels, kPixels + 32 * kPixels / 4);
  EXPECT_LT(device->made_pixels, kPixels + 32 * kPixels / 4);
}

TEST_F(Nesting, ASmallDrawingUnderALargeClipTakesASmallMaskWithTheSameBytes) {
  const Path speck = rect(150.5, 150.5, 12, 12);
  canvas.clip(disc(500));
  canvas.fill(speck);
  EXPECT_LT(device->made_pixels, kPixels + kPixels / 100);

  Canvas whole(Surface(memory_device(), {kSide, kSide}, Format::a8));
  whole.clip(disc(500));
  whole.paint(0);
  whole.fill(speck);
  EXPECT_TRUE(canvas.target().read() == whole.target().read());
  EXPECT_EQ(canvas.target().read().pixel(161, 161).alpha(), 255);
}

TEST_F(Nesting, ClippingByASmallImageTakesASmallMask) {
  Image opaque({2, 2}, Format::xrgb32);
  canvas.clip(Source(Surface(device, opaque), {7, 9}));
  canvas.paint();
  EXPECT_EQ(device->made_pixels, kPixels + 8);
  const Image image = canvas.target().read({6, 9, 10, 10});
  for (int x = 0; x < 4; ++x) EXPECT_EQ(image.pixel(x, 0).alpha(), x == 1 || x == 2 ? 255 : 0);
}

TEST_F(Nesting, AGroupIsCompositedOnlyWhereItWasDrawnOn) {
  canvas.group(1, [&] { canvas.fill(rect(10.5, 10.5, 4, 4)); });
  EXPECT_LT(device->asked_pixels, 100);
  EXPECT_EQ(canvas.target().read().pixel(12, 12).alpha(), 255);
}

TEST_F(Nesting, SavesAreRefusedPastTheirLimit) {
  for (int level = 0; level < 65536; ++level) canvas.save();
  EXPECT_THAT([&] { canvas.save(); }, is_refused_by("limit of 65536"));
  EXPECT_THAT([&] { canvas.begin_group(); }, is_refused_by("limit of 65536"));
  canvas.restore();
  canvas.save();
}

TEST_F(Nesting, OpenGroupsAreRefusedPastTheirMemory) {
  for (int level = 0; level < (448 << 20) / (4 * kPixels); ++level) canvas.begin_group();
  EXPECT_THAT([&] { canvas.begin_group(); }, is_refused_by("limit of 448 MiB"));
  canvas.end_group();
  canvas.begin_group();
}

}  // namespace
}  // namespace trapeze::test
