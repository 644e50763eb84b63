// What only the OpenGL back end has: batches, an atlas, and a way back to the CPU. The CPU's bytes
// are the reference throughout.

#include "compositor/easel.h"
#include "compositor/random_requests.h"

#include <array>
#include <thread>

namespace trapeze {
namespace {

using compositor::Context;

/// Gives every command to both back ends.
class Twins : public RandomRequests {
 public:
  explicit Twins(compositor::Backend& gl) : contexts_{Context(*cpu_), Context(gl)} {}

  template <typename Command>
  void both(const Command& command) {
    for (Context& context : contexts_) command(context);
  }

  SurfaceId add(const Image& image) {
    const SurfaceId id = surfaces_.emplace_back(SurfaceId{++last_id_});
    both([&](Context& context) {
      context.create_surface(id, image.size(), image.format());
      context.write_pixels(id, {}, image.view());
    });
    return id;
  }

  void keep(GlyphId id, const Image& coverage) override {
    both([&](Context& context) { context.write_glyph(id, coverage.view()); });
  }

  void composite(Composite drawing, SurfaceId target) {
    drawing.target = target;
    if (drawing.area == Box{}) drawing.area = contexts_[0].buffer(target).bounds();
    both([&](Context& context) { context.composite(drawing); });
  }

  /// A few surfaces that are drawn on, drawn with, rewritten and resized, with no reading between.
  void run_sequence(unsigned seed) {
    dice = reference::Dice(seed);
    rarity = dice.pick({4, 30, 1000});
    for (int i = 0; i < 3; ++i) {
      add(dice.image({dice.between(1, 40), dice.between(1, 20)},
                     dice.one_in(2) ? Format::argb32 : up_to(Format::a16)));
    }
    for (int steps = dice.between(2, 6); steps > 0; --steps) step(some_surface());
  }

  /// Also frees the surfaces.
  testing::AssertionResult agree() {
    for (const SurfaceId id : std::exchange(surfaces_, {})) {
      std::vector<Image> images;
      both([&](Context& context) {
        const compositor::PixelBuffer& buffer = context.buffer(id);
        context.read_pixels(id, {},
                            images.emplace_back(buffer.size(), buffer.format()).mutable_view());
        context.destroy_surface(id);
      });
      const auto [cpu, gl] = std::ranges::mismatch(images[0].bytes(), images[1].bytes());
      if (cpu == images[0].bytes().end()) continue;
      return testing::AssertionFailure()
             << "byte " << cpu - images[0].bytes().begin() << " of surface " << static_cast<int>(id)
             << " is " << static_cast<int>(*gl) << ", not " << static_cast<int>(*cpu);
    }
    return testing::AssertionSuccess();
  }

 private:
  SurfaceId some_surface() override {
    return surfaces_[dice.between(0, static_cast<int>(surfaces_.size()) - 1)];
  }

  void step(SurfaceId target) {
    const compositor::PixelBuffer& buffer = contexts_[0].buffer(target);
    const auto [width, height] = buffer.size();
    const Offset corner{dice.between(0, width - 1), dice.between(0, height - 1)};
    if (dice.one_in(12)) {
      const Image patch = dice.image({width - corner.x, 1}, buffer.format());
      both([&](Context& context) { context.write_pixels(target, corner, patch.view()); });
    } else if (dice.one_in(20)) {
      const Size size{corner.x + 9, corner.y + 3};
      both([&](Context& context) { context.resize_surface(target, size); });
    } else {
      Composite drawing = request(buffer.size());
      if (dice.one_in(3)) drawing.area = {corner.x / 2, corner.y / 2, width - 1, height};
      // Repeats share a draw call, and each must see what the last has left.
      for (int times = dice.pick({1, 1, 1, 2}); times > 0; --times) composite(drawing, target);
    }
  }

  std::unique_ptr<compositor::Backend> cpu_ = compositor::make_cpu_backend();
  std::array<Context, 2> contexts_;
  std::vector<SurfaceId> surfaces_;
  std::uint32_t last_id_ = 0;
};

class OpenGl : public testing::TestWithParam<std::string_view> {
 protected:
  /// Since the test began.
  std::uint64_t counted(std::uint64_t compositor::GlCounters::*what) const {
    return gl_backend().counters().*what - start_.*what;
  }
  std::uint64_t fallbacks() const { return counted(&compositor::GlCounters::fallbacks); }

  Twins twins{gl_backend()};
  reference::Dice& dice = twins.dice;

 private:
  compositor::GlCounters start_ = gl_backend().counters();
};
TRAPEZE_ON(OpenGl, std::array{kGl});

Trapezoid slanted(double left, double top, double width, double height) {
  const auto at = [](double x, double y) {
    return FixedPoint{Fixed::nearest(x), Fixed::nearest(y)};
  };
  const double bottom = top + height;
  return {at(0, top).y,
          at(0, bottom).y,
          {at(left, top), at(left + 1, bottom)},
          {at(left + width, top), at(left + width + 1, bottom)}};
}

TEST_P(OpenGl, TwoThousandRandomSequencesHaveTheBytesOfTheCpu) {
  for (unsigned seed = 0; seed < 2000; ++seed) {
    twins.run_sequence(seed);
    ASSERT_TRUE(twins.agree()) << "seed " << seed;
  }
  EXPECT_EQ(fallbacks(), 0U);
}

TEST_P(OpenGl, ThreadsTakeTurns) {
  std::vector<std::jthread> threads;
  for (const unsigned first : {0U, 25U, 50U}) {
    threads.emplace_back([first] {
      Twins own(gl_backend());
      for (unsigned seed = first; seed < first + 25; ++seed) {
        own.run_sequence(seed);
        EXPECT_TRUE(own.agree()) << "seed " << seed;
      }
    });
  }
}

TEST_P(OpenGl, ASurfaceLargerThanATextureSendsOnlyItsOwnRequestsToTheCpu) {
  const auto small = compositor::make_gl_backend(compositor::make_egl_context(), 1, 20);
  Twins mixed(*small);
  const SurfaceId wide = mixed.add(dice.image({21, 5}));
  const SurfaceId narrow = mixed.add(dice.image({20, 5}));
  const Operand color{premultiply(dice.color())};
  mixed.composite({.source = color}, narrow);
  EXPECT_EQ(small->counters().fallbacks, 0U);
  mixed.composite({.source = {SurfaceContent{narrow}}}, wide);
  mixed.composite({.area = {2, 1, 9, 4}, .source = color, .clip = ClipMask{wide}}, narrow);
  mixed.composite({.source = {SurfaceContent{narrow, Quality::good, Blur{9, 0}}}}, narrow);
  mixed.composite({.source = color}, narrow);
  EXPECT_EQ(small->counters().fallbacks, 3U);
  EXPECT_TRUE(mixed.agree());
}

// The sides of these lie apart, so none cancels another, and each counts.
TEST_P(OpenGl, ATileIsExactUpToTheLongestListAndBeyondIt) {
  for (const int count : {1700, 4000}) {
    std::vector<Trapezoid> slivers;
    slivers.reserve(count);
    for (int i = 0; i < count; ++i) slivers.push_back(slanted(i * 0.0001, 0, 0.00005, 1));
    twins.composite({.source = {premultiply(Color{})}, .geometry = slivers},
                    twins.add(Image({2, 1}, Format::a8)));
    EXPECT_TRUE(twins.agree());
    EXPECT_EQ(fallbacks(), count < 2000 ? 0U : 1U);
  }
}

TEST_P(OpenGl, TheLargestKernelAndAWideBlurStayInTheShaders) {
  std::vector<double> weights(std::size_t{limits::kKernelSide} * limits::kKernelSide);
  for (double& weight : weights) weight = dice.real(0, 2.0 / static_cast<double>(weights.size()));
  const SurfaceId source = twins.add(dice.image({3, 2}));
  for (const Filter& filter : {Filter(Kernel{{limits::kKernelSide, limits::kKernelSide}, weights}),
                               Filter(Blur{1, 300})}) {
    twins.composite({.source = {SurfaceContent{source, Quality::good, filter},
                                {},
                                Extend::reflect,
                                Extend::pad}},
                    twins.add(Image({3, 2})));
  }
  EXPECT_TRUE(twins.agree());
  EXPECT_EQ(fallbacks(), 0U);
}

TEST_P(OpenGl, AGlyphIsUploadedOnceAndAFullAtlasMakesRoom) {
  const SurfaceId target = twins.add(Image({12, 8}));
  const Image coverage = dice.image({256, 256}, Format::a8);
  const auto draw = [&](int shift) {
    const std::array run{PlacedGlyph{GlyphId{1}, {-shift, -shift}}};
    twins.composite({.op = Operator::xor_, .source = {premultiply(dice.color())}, .geometry = run},
                    target);
  };
  twins.keep(GlyphId{1}, coverage);
  draw(0);
  const std::uint64_t once = counted(&compositor::GlCounters::bytes_uploaded);
  draw(1);
  EXPECT_EQ(counted(&compositor::GlCounters::bytes_uploaded), once);

  for (int round = 0; round < 150; ++round) {
    Image changed = coverage;
    changed.set_pixel(round + 1, round + 1, premultiply(dice.color()));
    twins.keep(GlyphId{1}, changed);
    draw(round);
  }
  EXPECT_TRUE(twins.agree());
  EXPECT_EQ(fallbacks(), 0U);
}

TEST_P(OpenGl, MoreThanOneTapeOfRequestsIsDrawnInOrder) {
  std::vector<Stop> stops;
  for (int i = 0; i <= 4000; ++i) stops.push_back({i / 4000.0, dice.color()});
  const SurfaceId target = twins.add(Image({20, 20}));
  for (int i = 0; i < 300; ++i) {
    const std::array shape{slanted(dice.real(0, 15), dice.real(0, 10), 2, 10)};
    twins.composite({.source = {LinearGradient{{}, dice.point(1, 20), stops}}, .geometry = shape},
                    target);
  }
  EXPECT_TRUE(twins.agree());
  EXPECT_GT(counted(&compositor::GlCounters::bytes_uploaded), 32U << 20);
}

TEST_P(OpenGl, TenThousandImpreciseFillsTakeAFewDrawCallsAndNoReadBack) {
  Context context(gl_backend());
  context.create_surface(SurfaceId{1}, {256, 256}, Format::argb32);
  for (int i = 0; i < 10'000; ++i) {
    const std::array shape{slanted(dice.real(0, 250), dice.real(0, 250), 2, 2)};
    context.composite({.target = SurfaceId{1},
                       .area = {0, 0, 256, 256},
                       .source = {premultiply(dice.color())},
                       .geometry = shape,
                       .mode = Mode::imprecise});
  }
  context.finish();
  EXPECT_THAT(counted(&compositor::GlCounters::draw_calls),
              testing::AllOf(testing::Ge(1U), testing::Le(100U)));
  EXPECT_EQ(counted(&compositor::GlCounters::bytes_read_back), 0U);
}

TEST_P(OpenGl, PassesTheTrialThatAFaultyBackEndFails) {
  EXPECT_EQ(compositor::find_difference_from_cpu(gl_backend()), std::nullopt);

  struct Hasty final : compositor::Backend {
    std::string_view name() const override { return "hasty"; }
    std::unique_ptr<compositor::PixelBuffer> create_buffer(Size size, Format format) override {
      return gl_backend().create_buffer(size, format);
    }
    void write(compositor::PixelBuffer& buffer, Offset origin, const ImageView& pixels) override {
      gl_backend().write(buffer, origin, pixels);
    }
    void read(const compositor::PixelBuffer& buffer, Offset origin,
              const MutableImageView& pixels) override {
      gl_backend().read(buffer, origin, pixels);
    }
    bool composite(const compositor::Job& job) override {
      Composite request = job.request;
      request.mode = Mode::imprecise;
      return gl_backend().composite({job, request});
    }
    void draw_mesh(const compositor::MeshJob& job) override { gl_backend().draw_mesh(job); }
    void finish(const compositor::PixelBuffer& /*buffer*/) override {}
  } hasty;
  EXPECT_EQ(compositor::find_difference_from_cpu(hasty), "a shape");
}

}  // namespace
}  // namespace trapeze
