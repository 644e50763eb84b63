#include <trapeze/trapeze.h>

#include <gtest/gtest.h>

#include <cstdlib>
#include <new>

namespace {
thread_local int allocations = 0;
}

[[gnu::noinline]] void* operator new(std::size_t bytes) {
  ++allocations;
  if (void* memory = std::malloc(bytes)) return memory;
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
  std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*bytes*/) noexcept {
  std::free(memory);
}

namespace trapeze {
namespace {

constexpr Color kRed = Color::rgb(0xFF0000);
constexpr Color kBlue = Color::rgb(0x0000FF);

TEST(Allocation, ANewPaintForEachShapeTakesNone) {
  const auto device = memory_device();
  Canvas canvas(Surface(device, {64, 64}));
  const Surface sprite(device, {8, 8});
  const Path disc = Path().add_circle({{30, 30}, 20});
  const auto allocations_in_a_frame = [&] {
    const int before = allocations;
    const auto draw_with = [&](const Source& source) {
      canvas.set_source(source);
      canvas.fill(disc);
      canvas.stroke(disc);
    };
    draw_with(Source::linear({}, {9, 9}, {{0, kRed}, {1, kBlue}}));
    draw_with(Source::radial({{9, 9}, 30}, {{0, kRed}, {1, kBlue}}).extended(Extend::reflect));
    draw_with(Source::sweep({9, 9}, {{0, kRed}, {1, kBlue}}));
    draw_with(Source(sprite, {0.5, 3}).extended(Extend::repeat).with_quality(Quality::fast));
    return allocations - before;
  };
  EXPECT_GT(allocations_in_a_frame(), 0);
  EXPECT_EQ(allocations_in_a_frame(), 0);
}

TEST(Allocation, StopsAreNotReusedWhileAnyCopyOfTheirSourceLives) {
  const Source copy = Source::linear({}, {9, 9}, {{0, kRed}, {1, kRed}}).extended(Extend::repeat);
  const Operand operand = copy.operand();
  for (int i = 0; i < 20; ++i) Source::linear({}, {9, 9}, {{0, kBlue}, {1, kBlue}});
  EXPECT_EQ(std::get<LinearGradient>(operand.content).stops.front().color, kRed);
}

}  // namespace
}  // namespace trapeze
