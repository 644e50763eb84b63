#include "load/card.h"

#include <trapeze/canvas.h>

namespace trapeze::bench {

void draw_card(const Surface& surface, int number) {
  // An odd factor takes each number to a colour of its own.
  const auto color = [&](std::uint32_t factor) {
    return Color::rgb((number + 1) * factor & 0xFFFFFF);
  };
  Canvas canvas(surface);
  canvas.set_source(color(0x9E3779));
  canvas.paint();
  canvas.scale(surface.size().width / 2.0, surface.size().height / 2.0);
  canvas.translate(1, 1);
  canvas.rotate(number * 7.3);
  canvas.set_source(Source::linear({-1, 0}, {1, 0}, {{0, color(0x85EBCB)}, {1, color(0xC2B2AF)}}));
  canvas.fill(Path().add_circle({{0.2, 0}, 0.6}));
  canvas.set_source(color(0x27D4EB));
  canvas.set_pen({.width = 0.1});
  canvas.stroke(Path().move_to({-0.8, 0}).cubic_to({0, -1.5}, {0, 1.5}, {0.8, 0}), 0.7);
}

}  // namespace trapeze::bench
