// An application of version 1.0. It prints what it finds wrong, or else "ok".

#include <trapeze/gl.h>
#include <trapeze/print.h>
#include <trapeze/svg.h>
#include <trapeze/trapeze.h>

#include <cstdio>
#include <stdexcept>

namespace {

using namespace trapeze;

constexpr Size kSize{96, 64};
constexpr Color kOrange = Color::rgb(0xE8590C);
constexpr Color kWhite = Color::rgb(0xFFFFFF);

void expect(bool holds, const char* claim) {
  if (!holds) throw std::runtime_error(claim);
}

Image draw(const Surface& surface) {
  Canvas canvas(surface);
  canvas.set_source(Texture::checks(8, kWhite, Hsb{200, 0.2}.color()));
  canvas.paint();
  {
    const auto scope = canvas.scope();
    canvas.clip(Region::ellipse({48, 32}, {40, 28}) - Region(Rect{40, 0, 16, 64}));
    canvas.set_source(Source::linear({0, 0}, {96, 0}, {{0, kOrange}, {1, parse_color("navy")}}));
    canvas.set_operator(Operator::multiply);
    canvas.paint(0.8);
    canvas.apply(ImageFilter::blur(1));
  }
  canvas.set_source(kOrange);
  canvas.group(0.5, [&] {
    canvas.set_pen({.width = 3, .cap = Cap::round, .join = Join::bevel, .dashes = {6, 5}});
    canvas.stroke(parse_path("M8 56 Q48 -20 88 56"));
  });
  canvas.fill(Shape(surface.device(), Tessellator().fill(Path().add_circle({{0, 0}, 6}))), {80, 9});
  canvas.fill(Text("Trapeze", Font("sans-serif", 14)), {20, 40});
  Svg::parse("<svg width='4' height='4'><rect width='4' height='4' fill='#e8590c'/></svg>")
      .draw(canvas);
  return surface.read();
}

void use_a_display(const Image& expected) {
  const std::shared_ptr<Display> display = connect();
  const Window window(display, kSize, {.position = Offset{10, 40}, .title = "Client"});
  expect(draw(window) == expected, "a display draws the bytes of memory");
  window.present();
  display->sync();

  Control control;
  const WindowInfo shown = control.info().windows.at(0);
  expect(shown.title == "Client" && shown.size == kSize, "the window is listed");
  expect(control.screenshot(shown.id) == expected, "the window shows the drawing");
  control.inject({.kind = Event::Kind::button_down, .position = {5, 6}, .button = Button::left},
                 shown.id);
  Event event = display->wait_event();
  while (event.kind != Event::Kind::button_down) event = display->wait_event();
  expect(event.window == window.id() && event.position == Point{5, 6}, "a click arrives");
}

bool is_refused(Size size) {
  try {
    const Surface surface(memory_device(), size);
  } catch (const Error&) {
    return true;
  }
  return false;
}

}  // namespace

int main() try {
  const Image picture = draw(Surface(memory_device(), kSize));
  expect(to_pixmap(picture).at(1, 1) == premultiply(kOrange), "the SVG's square is orange");
  expect(decode_image(encode_png(picture)) == picture, "a PNG keeps the pixels");
  expect(draw(Surface(gl_device(), kSize)) == picture, "OpenGL draws the bytes of memory");
  expect(is_refused({-1, 1}), "a bad size is an Error");
  use_a_display(picture);

  Document document;
  draw(document.add_page(kSize.width, kSize.height));
  expect(document.encode_pdf().at(1) == std::byte{'P'}, "a document becomes a PDF");
  std::puts("ok");
} catch (const std::exception& error) {
  std::printf("not so: %s\n", error.what());
  return 1;
}
