// An application of version 1.1. It prints what it finds wrong, or else "ok".

#include <trapeze/gl.h>
#include <trapeze/print.h>
#include <trapeze/svg.h>
#include <trapeze/trapeze.h>

#include <array>
#include <cstdio>
#include <stdexcept>

namespace {

using namespace trapeze;
using namespace std::chrono_literals;

constexpr Size kSize{96, 64};
constexpr Color kOrange = Color::rgb(0xE8590C);
constexpr Color kWhite = Color::rgb(0xFFFFFF);

void expect(bool holds, const char* claim) {
  if (!holds) throw std::runtime_error(claim);
}

Image draw(const Surface& surface) {
  Canvas canvas(surface);
  canvas.clear(kWhite);
  canvas.set_source(kOrange);
  canvas.begin_seamless();
  canvas.fill_rect({0, 0, 4.5, 8});
  canvas.fill_rect({4.5, 0, 4.5, 8});
  canvas.end_group();

  const Surface tile(surface.device(), {2, 2});
  Canvas(tile).clear(kOrange);
  canvas.draw_image(tile, {0, 0, 1, 2}, {12, 0, 8, 8}, 0.5);
  const std::array vertices{MeshVertex{{24, 0}, kOrange}, MeshVertex{{40, 2}, kWhite, {2, 0}},
                            MeshVertex{{30, 14}, kOrange, {0, 2}}};
  canvas.draw_mesh(vertices, std::array{0U, 1U, 2U}, tile);

  Path arch;
  arch.move_to({44, 12}).conic_to({54, -8}, {64, 12}, 0.8);
  const PathMeasure measure(arch);
  expect(measure.length() > 20 && !measure.is_loop(), "an arch is longer than its span");
  canvas.set_pen({.width = 0.01});
  canvas.stroke(arch);

  const Paragraph words("one two\nthree", Font("sans-serif", 12).fitted(),
                        {.width = 90, .align = TextAlign::center});
  expect(words.lines().size() == 2 && words.word_at(5) == TextRange{4, 7}, "a paragraph has lines");
  canvas.set_hinting(Hinting::light);
  canvas.fill_paragraph(words, {3, 20});
  canvas.add_link({3, 20, 90, words.height()}, "https://example.com/");
  return surface.read();
}

void use_a_display(const Image& expected) {
  const std::shared_ptr<Display> display = connect({}, {.reconnect = 1s});
  const Window window(display, kSize, {.title = "Client", .application = "client"});
  window.set_cursor({.name = "text"});
  window.set_icon(expected);
  window.set_caret({4, 4, 1, 12});
  expect(draw(window) == expected, "a display draws the bytes of memory");
  window.present();
  display->sync();

  Control control;
  const WindowInfo shown = control.info().windows.at(0);
  expect(shown.application == "client", "the window has its application's name");
  expect(Watcher({}, shown.id).picture() == expected, "a watcher sees the drawing");
  control.inject({.kind = Event::Kind::key_down, .key = "c"}, shown.id);
  expect(display->copy_text("copied") && control.paste() == "copied", "a key lets it copy");

  const Window menu(display, {20, 10}, {.role = WindowRole::popup, .parent = window.id()});
  menu.present();
  window.set_state(WindowState::fullscreen);
  Event event = display->wait_event();
  while (event.kind != Event::Kind::resize) event = display->wait_event();
  expect(event.size == display->screen().extent, "a full-screen window has the screen's size");
}

}  // namespace

int main() try {
  const Image picture = draw(Surface(memory_device(), kSize));
  expect(picture.pixel(4, 4) == premultiply(kOrange), "two halves of a pixel leave no seam");
  expect(draw(Surface(gl_device(), kSize)) == picture, "OpenGL draws the bytes of memory");
  expect(Surface::decode(memory_device(), encode_png(picture)).read() == picture,
         "a PNG keeps the pixels");
  Image borrowed(kSize);
  draw(Surface::borrowing(memory_device(), borrowed.mutable_view()));
  expect(borrowed == picture, "a surface draws in borrowed memory");
  use_a_display(picture);

  Document document;
  draw(document.add_page(kSize.width, kSize.height));
  expect(document.encode_pdf().at(1) == std::byte{'P'}, "a document becomes a PDF");
  std::puts("ok");
} catch (const std::exception& error) {
  std::printf("not so: %s\n", error.what());
  return 1;
}
