// Draws one picture in `main`, and again from each kind of destructor that runs at the very end.

#include <trapeze/svg.h>
#include <trapeze/trapeze.h>

#include <array>
#include <cstdio>
#include <thread>

namespace {

using namespace trapeze;

Image draw() {
  Canvas canvas(Surface(memory_device(), {64, 64}));
  canvas.set_linear_light(true);
  canvas.fill(Path().add_circle({{32, 32}, 20}), FillRule::nonzero, 0.5);
  canvas.fill(std::array<Point, 3>{{{0, 0}, {30, 5}, {9, 40}}}, Topology::triangles);
  canvas.fill_text("a b", {5, 60}, Font("sans-serif", 12));
  Svg::parse("<svg viewBox='0 0 9 9'><circle r='7' fill='red'/></svg>").draw(canvas);
  return canvas.target().read();
}

struct DrawsAtItsEnd {
  DrawsAtItsEnd() = default;
  DrawsAtItsEnd(const DrawsAtItsEnd&) = delete;
  DrawsAtItsEnd& operator=(const DrawsAtItsEnd&) = delete;
  ~DrawsAtItsEnd() {
    try {
      std::puts(draw() == expected ? "same" : "different");
    } catch (const std::exception& error) {
      std::puts(error.what());
    }
  }

  Image expected;
};

DrawsAtItsEnd global;

}  // namespace

int main() {
  global.expected = draw();
  std::thread([] {
    thread_local DrawsAtItsEnd local;
    local.expected = Image();
    local.expected = draw();
  }).join();
}
