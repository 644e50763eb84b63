// Usage: trapeze-poster [FILE.png | FILE.pdf | FILE.ps]...
// One function draws a poster on whatever it is given: each of the files or, with none, a window.

#include <trapeze/print.h>
#include <trapeze/trapeze.h>

#include <iostream>

namespace {

using namespace trapeze;

constexpr Size kExtent{560, 400};
constexpr Color kInk = Color::rgb(0x1D2233);

/// A component: it knows nothing of where it lies, and cannot draw outside its canvas.
void draw_moon(Canvas canvas, double side) {
  canvas.set_source(Source::linear({}, {0, side}, {{0, kInk}, {1, Color::rgb(0x5F3DC4)}}));
  canvas.paint();
  const Point middle{side / 2, side / 2};
  const Point radii{side * 0.3, side * 0.3};
  canvas.set_source(Color::rgb(0xFFE066));
  canvas.fill(Region::ellipse(middle, radii, 0.01) -
              Region::ellipse(middle + Point{side * 0.14, -side * 0.08}, radii, 0.01));
}

void draw_wall(Canvas canvas, double side) {
  static const Texture kBricks =
      Texture::bricks({40, 16}, 2, Color::rgb(0xD9480F), Color::rgb(0xFFF4E6));
  canvas.set_source(kBricks.with_quality(Quality::fast));
  canvas.paint();
  canvas.set_source(kInk.faded(0.8));
  canvas.set_pen({.width = canvas.units(4_mm), .cap = Cap::round});
  canvas.stroke(Path().move_to({20, side - 30}).cubic_to({side, side}, {0, 0}, {side - 20, 30}));
}

void draw_petals(Canvas canvas, double side) {
  canvas.translate(side / 2, side / 2);
  canvas.set_operator(Operator::multiply);
  for (int petal = 0; petal < 12; ++petal) {
    const auto guard = canvas.scope();
    canvas.rotate(30 * petal);
    canvas.set_source(Hsb{30.0 * petal, 0.4, 1}.color());
    canvas.fill(Path().add_ellipse({side * 0.24, 0}, {side * 0.25, side * 0.1}));
  }
}

void draw_poster(Canvas canvas) {
  canvas.set_source(Color::rgb(0xFFFFFF));
  canvas.paint();
  const double margin = canvas.units(8_mm);
  canvas.set_source(kInk);
  canvas.move_to({margin, 84});
  canvas.show(Text("One drawing, ", Font("sans-serif", canvas.units(26_pt), {.weight = 700})));
  canvas.show(Text("any device", Font("serif", canvas.units(26_pt))));

  canvas.set_pen({.width = canvas.units(canvas.thin_line())});
  canvas.move_to({margin, 104.5});
  canvas.line_to({kExtent.width - margin, 104.5});

  constexpr double kSide = 156;
  double left = 30;
  for (const auto draw : {draw_moon, draw_wall, draw_petals}) {
    draw(canvas.child({left, 136, kSide, kSide}), kSide);
    left += kSide + 16;
  }
  canvas.fill_text("A window, a PNG, a PDF (searchable) and PostScript.\nΤο ίδιο σχέδιο παντού.",
                   {margin, 332}, Font("sans-serif", canvas.units(12_pt)));
}

void save(const std::filesystem::path& file) {
  if (file.extension() == ".png") {
    const Surface picture(memory_device(), kExtent);
    draw_poster(Canvas(picture));
    return write_png(picture.read(), file);
  }
  if (file.extension() != ".pdf" && file.extension() != ".ps") {
    throw Error("a file's name must end in .png, .pdf or .ps");
  }
  Document document;
  draw_poster(Canvas(document.add_page(kExtent.width, kExtent.height)));
  file.extension() == ".pdf" ? document.write_pdf(file) : document.write_postscript(file);
}

void show() {
  const auto display = connect();
  const Window window(display, kExtent, {.title = "Poster"});
  draw_poster(Canvas(window));
  window.present();
  display->wait_for_close();
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc == 1) show();
  for (int i = 1; i < argc; ++i) save(argv[i]);
} catch (const std::exception& error) {
  std::cerr << "trapeze-poster: " << error.what() << '\n';
  return 1;
}
