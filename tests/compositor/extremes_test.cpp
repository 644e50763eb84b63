// Well-typed requests with extreme values, in every combination that the dice find.

#include "compositor/easel.h"
#include "compositor/random_requests.h"

namespace trapeze {
namespace {

/// The box around the pixels in which two images differ.
Box differences(const Image& a, const Image& b) {
  Box box;
  for (int y = 0; y < a.size().height; ++y) {
    for (int x = 0; x < a.size().width; ++x) {
      if (a.pixel(x, y) != b.pixel(x, y)) box = hull(box, Box::of({1, 1}, {x, y}));
    }
  }
  return box;
}

bool holds(const Box& outer, const Box& inner) {
  return inner.empty() || outer.contains(inner);
}

class Extremes : public Easel, public RandomRequests {
  SurfaceId some_surface() override { return upload(image()); }
  void keep(GlyphId id, const Image& coverage) override { upload(id, coverage); }
};
TRAPEZE_ON_EVERY_TARGET(Extremes);

TEST_P(Extremes, AnyPartOfAnAreaGetsTheScalarBytesAndNoOtherPixelChanges) {
  for (int round = 0; round < 1000; ++round) {
    rarity = dice.pick({2, 8, 100});
    const Image dest = image();
    const auto [width, height] = dest.size();
    Composite drawing = request(dest.size());
    const Image whole = draw_scalar(dest, drawing);

    const Box area{dice.between(-1, width / 2), dice.between(-1, height / 2),
                   dice.between(width / 2, width) + 1, dice.between(height / 2, height) + 1};
    drawing.area = area;
    const Image part = draw(dest, drawing);
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        const Image& expected = area.contains(Box::of({1, 1}, {x, y})) ? whole : dest;
        ASSERT_EQ(part.pixel(x, y), expected.pixel(x, y)) << round << ": " << x << ", " << y;
      }
    }
  }
}

TEST_P(Extremes, NoPixelChangesOutsideTheAffectedArea) {
  int narrowed = 0;
  for (int round = 0; round < 1000; ++round) {
    rarity = dice.pick({2, 8, 100});
    const Image before = dice.image({40, 12});
    Composite drawing = request(before.size());
    drawing.target = upload(before);
    drawing.area = Box::of(before.size());
    const Box affected = damage_of(drawing);
    narrowed += static_cast<int>(affected != drawing.area);
    ASSERT_TRUE(holds(affected, differences(before, download(drawing.target)))) << round;
  }
  EXPECT_GT(narrowed, 250);
}

// The back end skips what an image does not reach, except with an operator such as `src`.
TEST_P(Extremes, AnOperandIsTransparentOutsideItsAffectedArea) {
  const Image blank({40, 24}, Format::argb32);
  const SurfaceId target = upload(blank);
  for (int round = 0; round < 1000; ++round) {
    rarity = dice.pick({8, 100});
    Composite drawing{.target = target, .area = Box::of(blank.size()), .source = operand()};
    drawing.source.extend_x = drawing.source.extend_y = Extend::none;
    const Box affected = damage_of(drawing);
    drawing.op = Operator::src;
    ASSERT_TRUE(holds(affected, differences(blank, draw(blank, drawing)))) << round;
  }
}

}  // namespace
}  // namespace trapeze
