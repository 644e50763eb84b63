// Clients share the CPU back end's threads and its heap, and must not notice.

#include "compositor/easel.h"
#include "cpu/worker_pool.h"
#include "reference/dice.h"

#include <trapeze/error.h>

#include <malloc.h>

#include <atomic>
#include <latch>
#include <thread>
#include <utility>
#include <vector>

namespace trapeze {
namespace {

using compositor::cpu::WorkerPool;

constexpr Box kArea{0, 0, 2048, 2048};

TEST(WorkerPool, OneCallerFinishesWhileEveryHelperIsStuckInTheWorkOfAnother) {
  WorkerPool pool(0);
  std::latch released(1);
  const auto stuck =
      pool.make_batch(kArea, [&](const Box&, std::size_t, std::size_t) { released.wait(); });
  pool.offer(stuck, 1);
  for (int round = 0; round < 100; ++round) {
    std::atomic<int> rows = 0;
    pool.share(kArea, [&](const Box& strip) { rows += strip.height(); });
    EXPECT_EQ(rows, kArea.height());
  }
  released.count_down();
  WorkerPool::join(*stuck);
}

TEST(WorkerPool, EachRowTakesEachStepOnceAndInOrderWhileMoreAreOffered) {
  WorkerPool pool(0);
  for (int round = 0; round < 50; ++round) {
    std::vector<std::size_t> taken(kArea.height());
    std::atomic<int> faults = 0;
    const auto batch =
        pool.make_batch(kArea, [&](const Box& strip, std::size_t first, std::size_t end) {
          for (int y = strip.top; y < strip.bottom; ++y)
            faults += std::exchange(taken[y], end) != first || end <= first ? 1 : 0;
        });
    constexpr std::size_t kSteps = 300;
    for (std::size_t steps = 0; steps <= kSteps; steps += 3) {
      pool.offer(batch, steps);
      if (round % 2 == 0) std::this_thread::yield();
    }
    WorkerPool::join(*batch);
    ASSERT_EQ(faults, 0);
    ASSERT_THAT(taken, testing::Each(kSteps));
  }
}

TEST(WorkerPool, AFailureInOneStripReachesTheCallerAfterAllTheOthers) {
  WorkerPool pool(0);
  std::atomic<int> rows = 0;
  const auto draw = [&](const Box& strip) {
    rows += strip.height();
    if (strip.top == 0) throw Error("no memory");
  };
  EXPECT_THROW(pool.share(kArea, draw), Error);
  EXPECT_EQ(rows, kArea.height());
}

using Neighbours = Easel;
TRAPEZE_ON_BOTH_BACK_ENDS(Neighbours);

TEST_P(Neighbours, ANewSurfaceAndItsBorderShowNothingOfAFreedOne) {
  for (const Size size : {Size{3, 3}, {100, 70}, {1000, 700}}) {
    const Image noise = reference::Dice(1).image({size.width + 9, size.height + 2});
    const Image blank(noise.size(), Format::argb32);
    context.destroy_surface(upload(noise));
    const SurfaceId fresh{1000};
    context.create_surface(fresh, size, Format::argb32);
    for (const Filter& filter : {Filter{}, Filter{Blur{2, 2}}}) {
      const Operand across_its_sides{SurfaceContent{fresh, Quality::good, filter},
                                     Transform::translation(-1.5, -0.5)};
      EXPECT_EQ(draw(noise, {.op = Operator::src, .source = across_its_sides}), blank);
    }
    context.destroy_surface(fresh);
  }
}

TEST_P(Neighbours, JobsThatAFreedTargetLeftWaitingReachNoOtherSurface) {
  const auto shared = compositor::make_cpu_backend(2);
  compositor::Context client(*shared);
  const SurfaceId id{1};
  const auto dot = [&](int x) {
    client.composite({.target = id, .area = {x, 0, x + 1, 1}, .source = {Premultiplied{~0U}}});
  };
  client.create_surface(id, kArea.size(), Format::argb32);
  for (int x = 0; x < 700; ++x) dot(x);
  client.destroy_surface(id);
  client.create_surface(id, kArea.size(), Format::argb32);
  dot(5);

  Image row({700, 1}, Format::argb32);
  client.read_pixels(id, {}, row.mutable_view());
  Image expected(row.size(), Format::argb32);
  expected.set_pixel(5, 0, Premultiplied{~0U});
  EXPECT_EQ(row, expected);
}

TEST_P(Neighbours, AThreadKeepsLittleOfTheMemoryThatALargeRequestNeeded) {
  const auto allocated = [] {
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
  };
  const Size size{3000, 2000};
  reference::Dice dice(1);
  std::vector<Trapezoid> specks(200'000);
  for (Trapezoid& speck : specks) {
    const int x = dice.between(0, size.width);
    const Fixed top = Fixed::whole(dice.between(0, size.height));
    const Fixed bottom{top.raw + Fixed::kOne};
    const auto side = [&](int at) {
      return Line{{Fixed::whole(at), top}, {Fixed::whole(at), bottom}};
    };
    speck = {top, bottom, side(x), side(x + 1)};
  }
  const SurfaceId target = upload(Image(size, Format::a8));

  // The edges take some 50 MB, and the stencil 24 MB.
  const std::size_t before = allocated();
  context.composite(
      {.target = target, .area = Box::of(size), .geometry = specks, .stripes = Stripes::rgb});
  EXPECT_LT(allocated(), before + (4 << 20));
}

}  // namespace
}  // namespace trapeze
