// The rules that depend on time, on a seat whose clock the test sets.

#include <compositor/cpu.h>
#include <screen/seat.h>

#include <gmock/gmock.h>

namespace trapeze::daemon {
namespace {

using namespace std::chrono_literals;

class SeatClock : public testing::Test, EventSink {
 protected:
  SeatClock() {
    Window& window = stack.open({kClient, "", this}, SurfaceId{1}, WindowRole::toplevel, nullptr);
    stack.move(window, {});
    stack.present(window, backend->create_buffer({50, 50}, Format::argb32), {});
  }

  void post(const Event& event) override { last = event; }

  int clicks(Clock::duration time, Point at, Button button = Button::left) {
    for (const auto kind : {Event::Kind::button_down, Event::Kind::button_up})
      seat.handle({.kind = kind, .position = at, .button = button}, nullptr, start + time);
    return last.clicks;
  }

  static constexpr ClientId kClient{1};
  const Clock::time_point start = Clock::time_point() + 1h;
  const std::unique_ptr<compositor::Backend> backend = compositor::make_cpu_backend();
  WindowStack stack{{100, 100}, Decoration(1)};
  Seat seat{stack, false};
  Event last;
};

TEST_F(SeatClock, ClicksAddUpOnlyIfTheyAreQuickNearAndAlike) {
  EXPECT_EQ(clicks(0ms, {10, 10}), 1);
  EXPECT_EQ(clicks(400ms, {14, 10}), 2);
  EXPECT_EQ(clicks(500ms, {14, 10}), 3);
  EXPECT_EQ(clicks(901ms, {14, 10}), 1);
  EXPECT_EQ(clicks(902ms, {19, 10}), 1);
  EXPECT_EQ(clicks(903ms, {19, 10}, Button::right), 1);
}

TEST_F(SeatClock, NoTimeComesRoundAgain) {
  for (const Clock::duration lap : {Clock::duration(1us), Clock::duration(1ms)}) {
    clicks(0s, {10, 10}, Button::right);
    EXPECT_FALSE(seat.is_at_work_in(kClient, start + (lap * (1LL << 32))));
    EXPECT_EQ(clicks(lap * (1LL << 32), {10, 10}, Button::right), 1);
  }
}

TEST_F(SeatClock, APressGrantsTheClipboardForFiveSecondsOfTheHostsFocus) {
  EXPECT_FALSE(seat.is_at_work_in(kClient, start));
  clicks(0s, {10, 10});
  seat.handle({.kind = Event::Kind::pointer_move, .position = {9, 9}}, nullptr, start + 4s);
  EXPECT_TRUE(seat.is_at_work_in(kClient, start + 5s));
  EXPECT_FALSE(seat.is_at_work_in(kClient, start + 5001ms));
  seat.set_host_focus(false);
  EXPECT_FALSE(seat.is_at_work_in(kClient, start));
  seat.set_host_focus(true);
  EXPECT_FALSE(seat.is_at_work_in(kClient, start));
}

}  // namespace
}  // namespace trapeze::daemon
