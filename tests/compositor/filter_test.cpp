#include "compositor/easel.h"
#include "reference/dice.h"
#include "reference/sampling.h"

#include <trapeze/limits.h>

#include <cmath>
#include <numbers>
#include <vector>

namespace trapeze {
namespace {

using reference::Real;

class Filters : public Easel {
 protected:
  Image render(Size size, const Operand& operand, const Box& area = {}) {
    return draw(Image(size), {.op = Operator::src, .area = area, .source = operand});
  }

  reference::Dice dice{1};
};
TRAPEZE_ON_EVERY_TARGET(Filters);

TEST_P(Filters, AKernelIsAWeightedSumOfTheExtendedImage) {
  for (int round = 0; round < 40; ++round) {
    const Image image = dice.image({dice.between(1, 25), dice.between(1, 9)},
                                   kFormats[round % kFormats.size()].format);
    const Size size{dice.between(1, 6), dice.between(1, 4)};
    std::vector<double> weights(size.width * size.height);
    for (double& weight : weights)
      weight = dice.real(-0.5, 2) / static_cast<double>(weights.size());
    const auto extend = [&] { return dice.pick({Extend::none, Extend::pad, Extend::repeat}); };
    const Operand plain{SurfaceContent{upload(image), Quality::fast},
                        Transform::translation(dice.between(-12, 12), dice.between(-4, 4)),
                        extend(), extend()};
    Operand filtered = plain;
    std::get<SurfaceContent>(filtered.content).filter = Kernel{size, weights};

    const Image actual = render({35, 8}, filtered);
    for (int pixel = 0; pixel < 35 * 8; ++pixel) {
      const Offset at{pixel % 35, pixel / 35};
      Real sum{};
      for (int i = 0; i < size.width * size.height; ++i) {
        const Offset from =
            at + Offset{i % size.width - size.width / 2, i / size.width - size.height / 2};
        const Real color = reference::sample(plain, {from.x + 0.5, from.y + 0.5}, &image);
        for (int c = 0; c < 4; ++c) sum[c] += weights[i] * color[c];
      }
      for (int c = 3; c >= 0; --c) sum[c] = std::clamp(sum[c], 0.0, c == 3 ? 1 : sum[3]);
      ASSERT_LE(reference::distance(reference::to_real(actual, at.x, at.y), sum), 0.6)
          << "round " << round;
    }
  }
}

TEST_P(Filters, ABlurSpreadsABoxAsAGaussianDoes) {
  Image block({60, 40}, Format::xrgb32);
  for (int i = 0; i < 60 * 40; ++i) block.set_pixel(i % 60, i / 60, {0xFFFF8000});
  const auto share = [](double at, double side, double sigma) {
    const double scale = 1 / (sigma * std::numbers::sqrt2);
    return (std::erf(at * scale) - std::erf((at - side) * scale)) / 2;
  };
  for (const Blur& blur : {Blur{1.5, 2}, Blur{4, 9.3}, Blur{12, 1e-9}}) {
    const Image actual = render({120, 100}, {SurfaceContent{upload(block), Quality::good, blur},
                                             Transform::translation(-30, -30)});
    for (int i = 0; i < 120 * 100; i += 7) {
      const Offset at{i % 120, i / 120};
      const double alpha =
          share(at.x - 29.5, 60, blur.sigma_x) * share(at.y - 29.5, 40, blur.sigma_y);
      ASSERT_LE(reference::distance(reference::to_real(actual, at.x, at.y),
                                    {alpha, alpha * 128 / 255, 0, alpha}),
                5.5);
    }
  }
}

TEST_P(Filters, ABlurKeepsAnEvenColourAndNoBlurKeepsEverything) {
  Image even({5, 7});
  for (int i = 0; i < 35; ++i) even.set_pixel(i % 5, i / 5, {0xC8641432});
  for (const Extend extend : {Extend::pad, Extend::repeat, Extend::reflect}) {
    EXPECT_EQ(render({5, 7}, {SurfaceContent{upload(even), Quality::good, Blur{1000, 3}},
                              Transform::rotation(30), extend, extend}),
              even);
  }
  const Image noise = dice.image({33, 20});
  EXPECT_EQ(render({33, 20}, {SurfaceContent{upload(noise), Quality::good, Blur{}}}), noise);
}

TEST_P(Filters, TheBytesDoNotDependOnTheAreaDrawn) {
  const std::vector<double> weights{0.1, 0.5, 0, -0.2, 0.3, 0.3};
  for (int round = 0; round < 60; ++round) {
    const auto extend = [&] {
      return dice.pick({Extend::none, Extend::pad, Extend::repeat, Extend::reflect});
    };
    const Projection to_image(
        Transform::rotation(dice.real(0, 40)) * Transform::scaling(dice.real(0.3, 4), 1.5),
        round % 3 == 0 ? 0.01 : 0, 0, 1);
    const SurfaceContent content{
        upload(dice.image({50, 40})), dice.pick({Quality::fast, Quality::good, Quality::best}),
        round % 2 == 0 ? Filter{Blur{2.5, 0.7}} : Filter{Kernel{{3, 2}, weights}}};
    const Operand operand{content, to_image, extend(), extend()};
    const Image whole = render({24, 16}, operand);
    const Box area = Box::of({5, 4}, {dice.between(0, 19), dice.between(0, 12)});
    const Image part = render({24, 16}, operand, area);
    for (int i = 0; i < 20; ++i) {
      ASSERT_EQ(part.pixel(area.left + i % 5, area.top + i / 5),
                whole.pixel(area.left + i % 5, area.top + i / 5))
          << round;
    }
  }
}

TEST_P(Filters, TheWidestImageKeepsItsLastPixels) {
  const std::vector<double> identity{0, 0, 0, 0, 1, 0, 0, 0, 0};
  for (const Size size : {Size{limits::kSurfaceSide, 1}, Size{1, limits::kSurfaceSide}}) {
    const Image noise = dice.image(size);
    const SurfaceContent content{upload(noise), Quality::good, Kernel{{3, 3}, identity}};
    EXPECT_TRUE(render(size, {content}) == noise) << size.width;
  }
}

TEST_P(Filters, TheBestQualityShrinksStripesToGrey) {
  for (const int period : {2, 6, 10}) {
    Image stripes({period, 1}, Format::a8);
    for (int x = 0; x < period / 2; ++x) stripes.set_pixel(x, 0, {0xFF000000});
    const auto worst = [&](Quality quality, const Projection& to_image) {
      const Image small = render({20, 3}, {SurfaceContent{upload(stripes), quality}, to_image,
                                           Extend::repeat, Extend::repeat});
      double largest = 0;
      for (int i = 0; i < 60; ++i)
        largest = std::max(largest, std::abs(small.pixel(i % 20, i / 20).alpha() - 127.5));
      return largest;
    };
    const Transform shrink = Transform::rotation(10) * Transform::scaling(20.3, 20.3);
    EXPECT_LE(worst(Quality::best, shrink), 3);
    EXPECT_LE(worst(Quality::best, Projection(shrink, -0.005, 0.01, 1)), 4);
    EXPECT_GE(worst(Quality::good, shrink), 100);
  }
}

}  // namespace
}  // namespace trapeze
