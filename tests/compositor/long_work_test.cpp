// Long drawing can be cancelled, and on OpenGL takes turns with other drawing.

#include "compositor/easel.h"

#include <climits>
#include <future>

namespace trapeze {
namespace {

/// Is requested from the `n`th time that it is asked.
struct Countdown final : compositor::Cancellation {
  explicit Countdown(int n) : left(n) {}
  bool is_requested() const override { return --left <= 0; }

  mutable std::atomic<int> left;
};

constexpr SurfaceId kTarget{1};
constexpr SurfaceId kImage{2};
constexpr Size kLarge{1400, 1400};

/// One request of several slices, which reads temporaries and has tiles of its own.
Image draw_blurred_wedge(compositor::Backend& backend, const compositor::Cancellation* cancellation,
                         int shift) {
  compositor::Context context(backend, cancellation);
  context.create_surface(kTarget, kLarge, Format::argb32);
  context.create_surface(kImage, kLarge, Format::argb32);
  context.composite({kImage, Operator::src, {shift, 300, 900, 1100}, {Premultiplied{0x80402010}}});

  const auto at = [](int x, int y) { return FixedPoint{Fixed::whole(x), Fixed::whole(y)}; };
  const std::array shape{Trapezoid{Fixed::whole(0),
                                   Fixed::whole(1400),
                                   {at(shift, 0), at(0, 1400)},
                                   {at(1000, 0), at(1400, 1400)}}};
  context.composite({.target = kTarget,
                     .area = Box::of(kLarge),
                     .source = {SurfaceContent{.surface = kImage, .filter = Blur{2, 2}}},
                     .geometry = shape});
  Image result(kLarge);
  context.read_pixels(kTarget, {}, result.mutable_view());
  return result;
}

class LongWork : public Easel {
 protected:
  compositor::Backend& backend() { return GetParam() == kGl ? gl_backend() : *cpu; }

  const std::unique_ptr<compositor::Backend> cpu = compositor::make_cpu_backend();
};
TRAPEZE_ON_BOTH_BACK_ENDS(LongWork);

TEST_P(LongWork, IsCancelledInTheMiddleOfARequest) {
  const Countdown countdown(2);
  compositor::Context own(backend(), &countdown);
  own.create_surface(kTarget, {2048, 2048}, Format::argb32);
  const std::array stops{Stop{0, {255, 0, 0, 16}}, Stop{1, {0, 0, 255, 16}}};
  EXPECT_THROW(own.composite({kTarget,
                              Operator::over,
                              {0, 0, 2048, 2048},
                              {LinearGradient{{0, 0}, {2048, 99}, stops}}}),
               compositor::Cancelled);
}

// On so large a target even one thread gathers a batch, and draws it later.
TEST_P(LongWork, IsCancelledInTheMiddleOfABatch) {
  const Countdown countdown(2);
  compositor::Context own(backend(), &countdown);
  own.create_surface(kTarget, {4096, 2048}, Format::argb32);
  const std::array stops{Stop{0, {255, 0, 0, 16}}, Stop{1, {0, 0, 255, 16}}};
  const auto draw_all = [&] {
    own.composite(
        {kTarget, Operator::over, {0, 0, 4096, 2048}, {LinearGradient{{0, 0}, {4096, 99}, stops}}});
    own.finish();
  };
  EXPECT_THROW(draw_all(), compositor::Cancelled);
}

TEST(LongBoxes, AreCancelledInTheMiddleOfABatch) {
  const Countdown countdown(2);
  const auto backend = compositor::make_cpu_backend();
  compositor::Context own(*backend, &countdown);
  own.create_surface(kTarget, {4096, 2048}, Format::argb32);
  own.composite({kTarget, Operator::over, {0, 0, 4096, 2048}, {premultiply({255, 0, 0, 16})}});
  EXPECT_THROW(own.finish(), compositor::Cancelled);
}

TEST_P(LongWork, IsCancelledInTheMiddleOfAFilter) {
  const Countdown countdown(2);
  compositor::Context own(backend(), &countdown);
  own.create_surface(kTarget, {160, 160}, Format::argb32);
  own.create_surface(kImage, {160, 160}, Format::argb32);
  const std::vector<double> weights(127 * 127, 1.0 / (127 * 127));
  const SurfaceContent image{.surface = kImage, .filter = Kernel{{127, 127}, weights}};
  EXPECT_THROW(own.composite({kTarget, Operator::src, {0, 0, 160, 160}, {image}}),
               compositor::Cancelled);
}

TEST_P(LongWork, OfThreadsThatTakeTurnsKeepsItsBytes) {
  const Countdown never(INT_MAX);
  std::vector<std::future<Image>> results;
  for (const int shift : {100, 300, 500}) {
    results.push_back(
        std::async(std::launch::async, draw_blurred_wedge, std::ref(backend()), &never, shift));
  }
  for (int shift = 100; std::future<Image> & result : results) {
    EXPECT_TRUE(result.get() == draw_blurred_wedge(*cpu, nullptr, shift));
    shift += 200;
  }
  EXPECT_GT(INT_MAX - never.left, 3 * 2);
}

}  // namespace
}  // namespace trapeze
