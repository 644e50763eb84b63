#include "compositor/easel.h"
#include "cost.h"
#include "reference/dice.h"
#include "reference/sampling.h"

#include <compositor/filter_cache.h>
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

TEST_P(Filters, ASmallRequestPaysForItsOwnPartOfATile) {
  compositor::PixelBuffer& target = context.buffer(upload(Image({8, 8})));
  const SurfaceId tile = upload(Image({600, 600}));
  const auto work = [&](Extend extend) {
    const Composite request{.source = {SurfaceContent{tile, Quality::good, Blur{3, 3}},
                                       Transform::translation(300, 300), extend, extend}};
    return compositor::estimate({request, target, target.bounds(), {}, {&context.buffer(tile)}})
        .work;
  };
  EXPECT_EQ(work(Extend::repeat), work(Extend::pad));
  EXPECT_EQ(work(Extend::reflect), work(Extend::pad));
}

TEST_P(Filters, ATileThatIsItsOwnSourceIsCopiedOnlyWhereItIsRead) {
  const Image before = dice.image({300, 40});
  const SurfaceId tile = upload(before);
  compositor::PixelBuffer& pixels = context.buffer(tile);
  const Composite request{
      tile,
      Operator::src,
      {10, 10, 14, 14},
      {SurfaceContent{tile}, Transform::translation(2, 1), Extend::repeat, Extend::repeat}};
  EXPECT_LT(compositor::estimate({request, pixels, request.area, {}, {&pixels}}).scratch_bytes,
            300 * 40);
  context.composite(request);
  const Image after = download(tile);
  for (int i = 0; i < 16; ++i)
    EXPECT_EQ(after.pixel(10 + i % 4, 10 + i / 4), before.pixel(12 + i % 4, 11 + i / 4));
}

TEST_P(Filters, APartOrAKeptImageHasTheBytesOfTheWhole) {
  const std::vector<double> weights{0.5, 0.1, 0, 0, 0.2, 0.2};
  for (int round = 0; round < 32; ++round) {
    const SurfaceId tile = upload(dice.image({24, 20}));
    const Filter filter = round < 16 ? Filter(Blur{1.2, 0.8}) : Filter(Kernel{{3, 2}, weights});
    const Operand operand{SurfaceContent{tile, Quality::good, filter},
                          Transform::translation(dice.pick({-30.0, -9.25}), -25),
                          static_cast<Extend>(round % 4), static_cast<Extend>(round / 4 % 4)};
    const Image whole = draw_scalar(Image({60, 50}), {.op = Operator::src, .source = operand});
    // The first pieces are filtered one by one, until the image is worth keeping.
    Image pieces({60, 50});
    for (int piece = 0; piece < 12; ++piece) {
      const Box area = Box::of({5, 4}, {dice.between(0, 55), dice.between(0, 46)});
      pieces = draw(pieces, {.op = Operator::src, .area = area, .source = operand});
      for (int i = 0; i < 20; ++i) {
        const Offset at = area.origin() + Offset{i % 5, i / 5};
        ASSERT_EQ(pieces.pixel(at.x, at.y), whole.pixel(at.x, at.y)) << "round " << round;
      }
    }
  }
}

TEST_P(Filters, AnImageThatIsReadOftenIsKeptWithinTheBudget) {
  const auto backend = compositor::make_cpu_backend();
  const auto image = backend->create_buffer({64, 64}, Format::argb32);
  const auto target = backend->create_buffer({8, 8}, Format::argb32);
  const Composite request{.source = {SurfaceContent{SurfaceId{1}, Quality::good, Blur{9, 9}}}};
  compositor::FilterCache cache(*backend);
  const auto is_kept = [&](const compositor::Budget& budget) {
    compositor::Job job(request, *target, target->bounds(), {}, {.source = image.get()});
    cache.supply(job, budget);
    return job.source && job.source->filtered != nullptr;
  };
  EXPECT_FALSE(is_kept({}));
  for (int i = 0; i < 20; ++i) EXPECT_FALSE(is_kept({.scratch_bytes = 1000}));
  EXPECT_TRUE(is_kept({}));
}

/// Draws nothing, and counts the jobs that leave it a filter to apply.
struct FilterCounter final : compositor::Backend {
  using PixelBuffer = compositor::PixelBuffer;

  std::string_view name() const override { return "counter"; }
  std::unique_ptr<PixelBuffer> create_buffer(Size size, Format format) override {
    return cpu->create_buffer(size, format);
  }
  void write(PixelBuffer& /*buffer*/, Offset /*origin*/, const ImageView& /*pixels*/) override {}
  void read(const PixelBuffer& /*buffer*/, Offset /*origin*/,
            const MutableImageView& /*pixels*/) override {}
  bool composite(const compositor::Job& job) override {
    if (job.source && job.source->filtered == nullptr) ++filters;
    return false;
  }
  void draw_mesh(const compositor::MeshJob& /*job*/) override {}
  void finish(const PixelBuffer& /*buffer*/) override {}

  std::unique_ptr<compositor::Backend> cpu = compositor::make_cpu_backend();
  int filters = 0;
};

TEST(FilterCache, SparesMostOfManySmallFillsTheirBlur) {
  constexpr SurfaceId kTarget{1};
  constexpr SurfaceId kImage{2};
  FilterCounter backend;
  compositor::Context context(backend);
  for (const SurfaceId id : {kTarget, kImage}) context.create_surface(id, {80, 80}, Format::argb32);
  const Operand blurred{
      SurfaceContent{kImage, Quality::good, Blur{9, 9}}, {}, Extend::reflect, Extend::reflect};
  for (int i = 0; i < 100; ++i)
    context.composite(
        {kTarget, Operator::over, Box::of({8, 8}, {i % 10 * 8, i / 10 * 8}), blurred});
  EXPECT_LT(backend.filters, 20);
}

TEST_P(Filters, AKeptImageFollowsItsSurface) {
  const SurfaceId tile = upload(Image({4, 4}));
  const Operand blurred{
      SurfaceContent{tile, Quality::good, Blur{1, 1}}, {}, Extend::pad, Extend::pad};
  const auto shows = [&](Premultiplied color) {
    for (int i = 0; i < 5; ++i) EXPECT_EQ(render({4, 4}, blurred).pixel(1, 1), color);
  };
  shows({});
  context.composite({tile, Operator::src, {0, 0, 4, 4}, {Premultiplied{0xFF102030}}});
  shows({0xFF102030});
  context.write_pixels(tile, {}, Image({4, 4}).view());
  shows({});
}

}  // namespace
}  // namespace trapeze
