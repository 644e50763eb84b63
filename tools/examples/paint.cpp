// Usage: trapeze-paint [FILE.png]
// Choose a colour, a pen and an operator, and drag to draw. The wheel sets the pen's width, Ctrl+Z
// takes back a stroke, and Ctrl+S saves to the file, or to painting.png.

#include <trapeze/trapeze.h>

#include <algorithm>
#include <array>
#include <iostream>
#include <utility>
#include <vector>

namespace {

using namespace trapeze;

constexpr double kToolbar = 76;
constexpr Size kSheet{1024, 768};

constexpr std::array kColors{Color::rgb(0x1D2233), Color::rgb(0xF2545B), Color::rgb(0xFCC419),
                             Color::rgb(0x38D9A9), Color::rgb(0x4C6EF5), Color::rgb(0xFFFFFF)};
constexpr std::array kPens{"round", "square", "dotted", "nib"};
constexpr std::array kOperators{Operator::over,       Operator::multiply, Operator::screen,
                                Operator::difference, Operator::atop,     Operator::clear};

/// One of `count` boxes in a row of the toolbar.
struct Choice {
  Rect first;
  std::size_t count;
  std::size_t chosen = 0;

  Rect box(std::size_t index) const {
    return {first.x + static_cast<double>(index) * (first.width + 4), first.y, first.width,
            first.height};
  }

  void click(Point at) {
    for (std::size_t i = 0; i < count; ++i) {
      const Rect r = box(i);
      if (at.x >= r.x && at.x < r.right() && at.y >= r.y && at.y < r.bottom()) chosen = i;
    }
  }
};

struct Stroke {
  Path path;
  Pen pen;
  Color color;
  Operator op;

  void draw(Canvas& canvas) const {
    canvas.set_pen(pen);
    canvas.set_source(color);
    canvas.set_operator(op);
    canvas.stroke(path);
  }
};

class Paint {
 public:
  Paint(const Window& window, std::string file)
      : window_(window),
        sheet_(window.device(), kSheet, Format::argb32, window.scale()),
        file_(std::move(file)) {
    draw();
  }

  void handle(const Event& event) {
    using enum Event::Kind;
    const Point on_sheet = event.position - Point{0, kToolbar};
    if (event.kind == frame) return draw();
    if (event.kind == button_down && on_sheet.y < 0) {
      for (Choice* choice : {&color_, &pen_, &operator_}) choice->click(event.position);
    } else if (event.kind == button_down) {
      wet_ = {Path().move_to(on_sheet).line_to(on_sheet), pen(), kColors.at(color_.chosen),
              kOperators.at(operator_.chosen)};
    } else if (event.kind == pointer_move && wet_) {
      wet_->path.line_to(on_sheet);
    } else if (event.kind == button_up && wet_) {
      strokes_.push_back(*std::exchange(wet_, std::nullopt));
      Canvas canvas(sheet_);
      strokes_.back().draw(canvas);
    } else if (event.kind == wheel) {
      width_ = std::clamp(width_ - 2 * event.scroll.y, 2.0, 60.0);
    } else if (event.kind == key_down && event.modifiers.control) {
      if (event.key == "z") undo();
      if (event.key == "s") save();
    } else if (event.kind == resize) {
      window_.resize(event.size);
    } else {
      return;
    }
    window_.request_frame();
  }

 private:
  Pen pen() const {
    const std::string_view name = kPens.at(pen_.chosen);
    Pen pen{.width = width_, .cap = Cap::round, .join = Join::round};
    if (name == "square") pen = {.width = width_, .cap = Cap::square, .join = Join::bevel};
    if (name == "dotted") pen.dashes = {0, 1.6 * width_};
    if (name == "nib") {
      pen.brush = {
          Path().add_path(Path().add_rect({-width_, -1, 2 * width_, 2}), Transform::rotation(-40))};
    }
    return pen;
  }

  void undo() {
    if (strokes_.empty()) return;
    strokes_.pop_back();
    Canvas canvas(sheet_);
    canvas.set_operator(Operator::clear);
    canvas.paint();
    for (const Stroke& stroke : strokes_) stroke.draw(canvas);
  }

  // A file that cannot be written must not cost the painting.
  void save() const try { write_png(sheet_.read(), file_); } catch (const Error& error) {
    std::cerr << "trapeze-paint: " << error.what() << '\n';
  }

  void draw() const {
    Canvas canvas(window_);
    canvas.set_source(Color::rgb(0xFFF9F0));
    canvas.paint();

    // In a group, the operator of the stroke in progress meets the sheet alone, as it will later.
    canvas.save();
    canvas.translate(0, kToolbar);
    canvas.begin_group(Rect{0, 0, kSheet.width, kSheet.height});
    canvas.set_source(sheet_);
    canvas.paint();
    if (wet_) wet_->draw(canvas);
    canvas.end_group();
    canvas.restore();

    draw_toolbar(canvas);
    window_.present();
  }

  void draw_toolbar(Canvas& canvas) const {
    canvas.set_source(Color::rgb(0xDEE2E6));
    canvas.fill(Path().add_rect({0, 0, static_cast<double>(window_.extent().width), kToolbar}));
    for (std::size_t i = 0; i < kColors.size(); ++i) draw_button(canvas, color_, i, kColors.at(i));
    for (std::size_t i = 0; i < kPens.size(); ++i) draw_button(canvas, pen_, i, kPens.at(i));
    for (std::size_t i = 0; i < kOperators.size(); ++i) {
      draw_button(canvas, operator_, i, std::string(describe(kOperators.at(i)).name));
    }
    canvas.set_source(kColors.at(color_.chosen));
    canvas.fill(Path().add_circle({{540, kToolbar / 2}, width_ / 2}));
  }

  static void draw_button(Canvas& canvas, const Choice& choice, std::size_t index, Color color) {
    const Path shape = Path().add_rounded_rect(choice.box(index), {6, 6});
    canvas.set_source(Color::rgb(0x3B5BDB));
    canvas.set_pen({.width = 5});
    if (index == choice.chosen) canvas.stroke(shape);
    canvas.set_source(color);
    canvas.fill(shape);
  }

  void draw_button(Canvas& canvas, const Choice& choice, std::size_t index,
                   const std::string& name) const {
    draw_button(canvas, choice, index, Color::rgb(0xFFFFFF));
    const Text text(name, font_);
    const Rect box = choice.box(index);
    canvas.set_source(kColors[0]);
    canvas.fill(text, {box.x + (box.width - text.advance()) / 2, box.y + 17});
  }

  Window window_;
  Surface sheet_;  // The finished strokes.
  std::string file_;
  Font font_{"sans-serif", 12};
  std::vector<Stroke> strokes_;
  std::optional<Stroke> wet_;
  Choice color_{{8, 8, 26, 26}, kColors.size()};
  Choice pen_{{208, 8, 68, 26}, kPens.size()};
  Choice operator_{{8, 42, 77, 26}, kOperators.size()};
  double width_ = 12;
};

}  // namespace

int main(int argc, char** argv) try {
  const auto display = connect();
  Paint paint(Window(display, {580, 400}, {.title = "Paint", .resizable = true}),
              argc > 1 ? argv[1] : "painting.png");
  for (Event event; event.kind != Event::Kind::close; paint.handle(event)) {
    event = display->wait_event();
  }
} catch (const std::exception& error) {
  std::cerr << "trapeze-paint: " << error.what() << '\n';
  return 1;
}
