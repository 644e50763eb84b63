// The memory device at the edges of a process's life: `fork` and `exit`.

#include <trapeze/trapeze.h>

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/process.h"

namespace trapeze::test {
namespace {

TEST(Exit, TheDestructorsOfGlobalsAndOfThreadsCanDraw) {
  // Freed memory is overwritten, so that a use of it shows.
  const Outcome outcome = run({program("draws_late")}, {"MALLOC_PERTURB_=165"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.output, "same\nsame\n");
}

/// Enough translucent work on a large enough surface that other threads are still at it.
void draw_batches(const Surface& surface) {
  Canvas canvas(surface);
  canvas.set_source(
      Source::linear({0, 0}, {2048, 0}, {{0, {255, 0, 0, 40}}, {1, {0, 0, 255, 40}}}));
  for (int i = 0; i < 600; ++i) canvas.fill(Path().add_circle({{i * 3.0, i * 1.7}, 150}));
}

bool succeeds_in_a_child(const std::function<bool()>& work) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(kPatience.count());
    _exit(work() ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  return status == 0;
}

TEST(Fork, AChildFinishesDrawingThatWasInFlightAndDrawsOn) {
  const Surface alone(memory_device(1), {2048, 1024});
  draw_batches(alone);
  draw_batches(alone);
  const Image expected = alone.read();

  std::optional<Surface> shared(std::in_place, memory_device(2), alone.size());
  const auto draw_on = [&] {
    draw_batches(*shared);
    const bool is_right = shared->read() == expected;
    shared.reset();
    return is_right;
  };
  draw_batches(*shared);
  EXPECT_TRUE(succeeds_in_a_child(draw_on));
  EXPECT_TRUE(draw_on());
}

TEST(Fork, AChildCanDestroyADeviceThatWasDrawing) {
  std::optional<Surface> shared(std::in_place, memory_device(2), Size{2048, 1024});
  draw_batches(*shared);
  EXPECT_TRUE(succeeds_in_a_child([&] {
    shared.reset();
    return true;
  }));
}

}  // namespace
}  // namespace trapeze::test
