// Usage: trapeze-viewer FILE.svg
// Drag or press the arrows to pan. Turn the wheel, or type + and -, to zoom. 0 fits the drawing.
//
// Input only changes the view and asks for a frame, so however fast it comes, the drawing is done
// at most once for each refresh of the screen. It is seamless, except that a drag takes the quicker
// way.

#include <trapeze/svg.h>
#include <trapeze/trapeze.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <utility>

namespace {

using namespace trapeze;

class Viewer {
 public:
  Viewer(const Window& window, Svg drawing) : window_(window), drawing_(std::move(drawing)) {
    fit();
    draw();
  }

  void handle(const Event& event) {
    using enum Event::Kind;
    if (event.kind == frame) draw();
    if (event.kind == button_down) held_ = event.position;
    if (event.kind == button_up && std::exchange(held_, std::nullopt)) window_.request_frame();
    if (event.kind == pointer_move && held_) {
      pan(event.position - std::exchange(*held_, event.position));
    }
    if (event.kind == wheel) zoom(-event.scroll.y, event.position);
    if (event.kind == key_down) press(event.key);
    if (event.kind == text) type(event.text);
    if (event.kind == resize) {
      const Point old_middle = middle();
      window_.resize(event.size);
      pan(middle() - old_middle);
    }
  }

 private:
  void press(const std::string& key) {
    constexpr double kStep = 40;
    if (key == "left") pan({kStep, 0});
    if (key == "right") pan({-kStep, 0});
    if (key == "up") pan({0, kStep});
    if (key == "down") pan({0, -kStep});
  }

  void type(const std::string& text) {
    if (text == "+") zoom(1, middle());
    if (text == "-") zoom(-1, middle());
    if (text == "0") fit();
  }

  Point middle() const { return {window_.extent().width / 2.0, window_.extent().height / 2.0}; }

  double fitting_zoom() const {
    return 2 * std::min(middle().x / drawing_.width(), middle().y / drawing_.height());
  }

  void fit() {
    zoom_ = fitting_zoom();
    corner_ = middle() - Point{drawing_.width(), drawing_.height()} * (zoom_ / 2);
    window_.request_frame();
  }

  void pan(Point by) {
    corner_ = corner_ + by;
    window_.request_frame();
  }

  /// The point of the drawing under `pivot` stays there.
  void zoom(double steps, Point pivot) {
    const double wanted =
        std::clamp(zoom_ * std::pow(1.25, steps), fitting_zoom() / 16, fitting_zoom() * 4096);
    pan((corner_ - pivot) * (wanted / std::exchange(zoom_, wanted) - 1));
  }

  void draw() const {
    Canvas canvas(window_);
    canvas.set_source(Color::rgb(0xF1F3F5));
    canvas.paint();
    canvas.translate(corner_.x, corner_.y);
    canvas.scale(zoom_, zoom_);
    if (!held_) canvas.begin_seamless();
    drawing_.draw(canvas);
    if (!held_) canvas.end_group();
    window_.present();
  }

  Window window_;
  Svg drawing_;
  Point corner_;  // Of the drawing, in the window.
  double zoom_ = 1;
  std::optional<Point> held_;
};

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "usage: trapeze-viewer FILE.svg\n";
    return 2;
  }
  const std::filesystem::path file = argv[1];
  const Svg drawing = Svg::read(file);
  const auto display = connect();
  Viewer viewer(Window(display, {480, 360}, {.title = file.filename(), .resizable = true}),
                drawing);
  for (Event event; event.kind != Event::Kind::close; viewer.handle(event)) {
    event = display->wait_event();
  }
} catch (const std::exception& error) {
  std::cerr << "trapeze-viewer: " << error.what() << '\n';
  return 1;
}
