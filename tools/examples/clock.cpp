// A round, translucent clock. What changes seldom stays in the daemon, so a frame costs a few dozen
// bytes and damages only the pixels that the second hand sweeps. Drag it with Alt held.

#include <trapeze/trapeze.h>

#include <chrono>
#include <cmath>
#include <ctime>
#include <iostream>

namespace {

using namespace trapeze;

constexpr Size kExtent{320, 320};
constexpr Color kInk = Color::rgb(0x1D2233);

/// Puts the origin in the middle, with 100 units to the edge.
void center(Canvas& canvas) {
  canvas.translate(kExtent.width / 2.0, kExtent.height / 2.0);
  canvas.scale(kExtent.width / 200.0, kExtent.height / 200.0);
}

/// A line along a radius, `turns` clockwise of twelve o'clock.
Path spoke(double turns, double from, double to) {
  return Path().add_path(Path().move_to({0, -from}).line_to({0, -to}),
                         Transform::rotation(360 * turns));
}

void draw_spoke(Canvas& canvas, double turns, double from, double to, double width) {
  canvas.set_pen({.width = width, .cap = Cap::round});
  canvas.stroke(spoke(turns, from, to));
}

void copy(Canvas& canvas, const Surface& surface) {
  canvas.save();
  canvas.set_operator(Operator::src);
  canvas.set_source(surface);
  canvas.paint();
  canvas.restore();
}

void draw_dial(const Surface& dial) {
  Canvas canvas(dial);
  center(canvas);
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
}

double seconds_since_midnight() {
  const auto now = std::chrono::system_clock::now();
  const std::time_t whole = std::chrono::system_clock::to_time_t(now);
  const std::chrono::duration<double> rest = now - std::chrono::system_clock::from_time_t(whole);
  std::tm local{};
  localtime_r(&whole, &local);
  return 3600 * local.tm_hour + 60 * local.tm_min + local.tm_sec + rest.count();
}

class Clock {
 public:
  explicit Clock(const Window& window)
      : window_(window),
        dial_(window.device(), kExtent, Format::argb32, window.scale()),
        face_(window.device(), kExtent, Format::argb32, window.scale()) {
    draw_dial(dial_);
  }

  void draw(double seconds) {
    Canvas canvas(window_);
    if (std::floor(seconds) == face_time_) {
      canvas.clip(std::span(&swept_, 1));
    } else {
      draw_face(std::floor(seconds));
    }
    copy(canvas, face_);

    Canvas hand(window_);
    center(hand);
    hand.set_source(kAccent);
    hand.set_pen({.width = 1.4});
    const Path path = spoke(seconds / 60, -16, 74);
    hand.stroke(path);
    swept_ = pixels_around(path.bounds(hand.transform()));
  }

 private:
  static constexpr Color kAccent = Color::rgb(0xF2545B);

  void draw_face(double seconds) {
    face_time_ = seconds;
    Canvas canvas(face_);
    copy(canvas, dial_);
    center(canvas);
    canvas.set_source(kInk);
    draw_spoke(canvas, seconds / (12 * 3600), 0, 44, 6);
    draw_spoke(canvas, seconds / 3600, 0, 66, 4);
    canvas.set_source(kAccent);
    canvas.fill(Path().add_circle({{}, 4.5}));
  }

  Box pixels_around(const Rect& rect) const {
    const auto out = [&](double edge, int way) {
      return static_cast<int>(edge + way * (1 + 2 * window_.scale()));
    };
    return {out(rect.x, -1), out(rect.y, -1), out(rect.right(), 1), out(rect.bottom(), 1)};
  }

  Window window_;
  Surface dial_;
  Surface face_;  // The dial and the slow hands.
  double face_time_ = -1;
  Box swept_;  // The pixels under the second hand.
};

}  // namespace

int main() try {
  const auto display = connect();
  const Window window(display, kExtent);
  Clock clock(window);
  for (Event event{.kind = Event::Kind::frame}; event.kind != Event::Kind::close;
       event = display->wait_event()) {
    if (event.kind != Event::Kind::frame) continue;
    clock.draw(seconds_since_midnight());
    window.request_frame();
    window.present();
  }
} catch (const std::exception& error) {
  std::cerr << "trapeze-clock: " << error.what() << '\n';
  return 1;
}
