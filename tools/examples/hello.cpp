// The least that shows a shape in a window.

#include <trapeze/trapeze.h>

#include <iostream>

int main() try {
  using namespace trapeze;
  const auto display = connect();
  const Window window(display, {300, 200}, {.title = "Hello"});

  Canvas canvas(window);
  canvas.set_source(Color::rgb(0xFFF4E0));
  canvas.paint();
  canvas.set_source(Color::rgb(0xF2545B));
  canvas.fill(Path().move_to({105, 45}).line_to({195, 45}).line_to({245, 155}).line_to({55, 155}));

  window.present();
  display->wait_for_close();
} catch (const std::exception& error) {
  std::cerr << "trapeze-hello: " << error.what() << '\n';
  return 1;
}
