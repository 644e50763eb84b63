// A round, translucent clock. The dial is drawn once and stays in the daemon, so a frame costs one
// copy and three hands.

#include <trapeze/trapeze.h>

#include <chrono>
#include <ctime>
#include <iostream>

namespace {

using namespace trapeze;
using namespace std::chrono_literals;

constexpr Size kSize{320, 320};
constexpr Color kInk = Color::rgb(0x1D2233);

/// A canvas with its origin in the middle and 100 units to the edge.
Canvas centered_canvas(const Surface& surface) {
  Canvas canvas(surface);
  canvas.translate(kSize.width / 2.0, kSize.height / 2.0);
  canvas.scale(kSize.width / 200.0, kSize.height / 200.0);
  return canvas;
}

/// Strokes along a radius, `turns` clockwise of twelve o'clock.
void draw_spoke(Canvas& canvas, double turns, double from, double to, double width) {
  canvas.save();
  canvas.rotate(360 * turns);
  canvas.set_pen({.width = width, .cap = Cap::round});
  canvas.stroke(Path().move_to({0, -from}).line_to({0, -to}));
  canvas.restore();
}

Surface draw_dial(const std::shared_ptr<Device>& device) {
  Surface dial(device, kSize);
  Canvas canvas = centered_canvas(dial);

  canvas.set_source(
      Source::radial({{0, 3}, 97}, {{0.86, Color{}.faded(0.5)}, {1, Color{}.faded(0)}}));
  canvas.paint();
  canvas.set_operator(Operator::src);
  canvas.set_source(Source::linear(
      {0, -88}, {0, 88}, {{0, Color::rgb(0xFFFFFF)}, {1, Color::rgb(0xDDE6FF).faded(0.78)}}));
  canvas.fill(Path().add_circle({{}, 88}));
  canvas.set_operator(Operator::over);

  canvas.set_source(kInk);
  for (int minute = 0; minute < 60; ++minute) {
    const bool hour = minute % 5 == 0;
    draw_spoke(canvas, minute / 60.0, hour ? 70 : 77, 80, hour ? 2.6 : 0.8);
  }
  return dial;
}

double seconds_since_midnight() {
  const auto now = std::chrono::system_clock::now();
  const std::time_t whole = std::chrono::system_clock::to_time_t(now);
  const std::chrono::duration<double> rest = now - std::chrono::system_clock::from_time_t(whole);
  std::tm local{};
  localtime_r(&whole, &local);
  return 3600 * local.tm_hour + 60 * local.tm_min + local.tm_sec + rest.count();
}

void draw_frame(const Surface& target, const Surface& dial, double seconds) {
  Canvas background(target);
  background.set_operator(Operator::src);
  background.set_source(dial);
  background.paint();

  Canvas canvas = centered_canvas(target);
  canvas.set_source(kInk);
  draw_spoke(canvas, seconds / (12 * 3600), 0, 44, 6);
  draw_spoke(canvas, seconds / 3600, 0, 66, 4);
  canvas.set_source(Color::rgb(0xF2545B));
  draw_spoke(canvas, seconds / 60, -16, 74, 1.4);
  canvas.fill(Path().add_circle({{}, 4.5}));
}

}  // namespace

int main() try {
  const auto display = connect();
  const Window window(display, kSize, {.position = Offset{800, 50}, .title = "Clock"});
  const Surface dial = draw_dial(display);
  do {
    draw_frame(window, dial, seconds_since_midnight());
    window.present();
  } while (!display->wait_for_close(33ms));
} catch (const std::exception& error) {
  std::cerr << "trapeze-clock: " << error.what() << '\n';
  return 1;
}
