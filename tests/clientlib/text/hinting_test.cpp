#include "installed.h"

#include <trapeze/canvas.h>
#include <trapeze/print.h>

#include <gtest/gtest.h>

namespace trapeze {
namespace {

Image lettered(const std::shared_ptr<Device>& device, const Text& text, Hinting hinting,
               const Transform& transform = {}) {
  Canvas canvas(Surface(device, {80, 80}));
  canvas.set_hinting(hinting);
  canvas.set_transform(transform);
  canvas.fill(text, {4, 60.3});
  return canvas.target().read();
}

/// The darkest pixel of the top row that has ink, and of the bottom one.
std::pair<int, int> outer_rows(const Image& image) {
  std::vector<int> rows;
  for (int y = 0; y < image.size().height; ++y) {
    int most = 0;
    for (int x = 0; x < image.size().width; ++x)
      most = std::max<int>(most, image.pixel(x, y).alpha());
    if (most > 0) rows.push_back(most);
  }
  return {rows.at(0), rows.back()};
}

TEST(Hinting, PutsTheTopAndTheBottomOfALetterBetweenPixels) {
  const auto device = memory_device();
  for (const char* family : {"DejaVu Sans", "Nimbus Sans"}) {
    for (const double size : {14.0, 15.5, 17.0}) {
      const Text text("E", test::installed(family, size));
      EXPECT_LT(outer_rows(lettered(device, text, Hinting::none)).second, 255);
      EXPECT_EQ(outer_rows(lettered(device, text, Hinting::light)), std::pair(255, 255)) << size;
    }
  }
}

TEST(Hinting, LeavesNoTraceInUnhintedText) {
  const Text text("hint", test::installed("DejaVu Sans", 11));
  const Image before = lettered(memory_device(), text, Hinting::none);
  const auto device = memory_device();
  EXPECT_FALSE(lettered(device, text, Hinting::light) == before);
  EXPECT_TRUE(lettered(device, text, Hinting::none) == before);
}

TEST(Hinting, SparesLargeTurnedAndPrintedText) {
  const auto is_spared = [](const auto& device, double size, const Transform& transform) {
    const Text text("e", test::installed("DejaVu Sans", size));
    return lettered(device, text, Hinting::light, transform) ==
           lettered(device, text, Hinting::none, transform);
  };
  EXPECT_FALSE(is_spared(memory_device(), 48, {}));
  EXPECT_TRUE(is_spared(memory_device(), 49, {}));
  EXPECT_TRUE(is_spared(memory_device(), 12, Transform::rotation(-5)));
  Document document;
  EXPECT_TRUE(is_spared(document.add_page(80, 80).device(), 12, {}));
}

}  // namespace
}  // namespace trapeze
