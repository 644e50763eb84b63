#pragma once

#include <trapeze/trapeze.h>

#include <array>
#include <optional>
#include <random>

namespace trapeze::test {

/// An application that uses everything a device keeps. One seed gives one sequence of calls.
class RandomDrawing {
 public:
  static constexpr int kWindows = 2;

  RandomDrawing(std::shared_ptr<Device> device, unsigned seed);

  /// Returns the index of the window that it has presented, if it has.
  std::optional<int> step();
  /// Makes a call that every device refuses.
  void misstep();

  /// The windows come first. Each has its index as its name of application.
  std::vector<Surface> surfaces() const;

 private:
  int below(int limit) { return static_cast<int>(dice_() % limit); }
  double up_to(double limit) { return below(1 << 16) * limit / (1 << 16); }
  Size size() { return {8 + below(56), 8 + below(56)}; }
  Color color();
  Path path();
  Image image(Size size, Format format);
  Source source();
  void draw(Canvas& canvas, int depth);

  std::shared_ptr<Device> device_;
  std::minstd_rand dice_;
  Font font_{"DejaVu Sans", 14};
  std::vector<Window> windows_;
  std::vector<Surface> offscreen_;
  std::vector<Shape> shapes_;
  std::vector<Texture> textures_;
};

}  // namespace trapeze::test
