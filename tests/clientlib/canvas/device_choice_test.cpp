// A canvas sends outlines or trapezoids, and a device draws at once or in batches. None of that
// shows in a picture.

#include <trapeze/trapeze.h>

#include <gtest/gtest.h>

#include "clientlib/metered_device.h"
#include "reference/dice.h"

namespace trapeze {
namespace {

/// Shapes, text and images in every kind of paint, with sources that change or go at once.
class RandomScene {
 public:
  RandomScene(const std::shared_ptr<Device>& device, Size size, unsigned seed)
      : dice_(seed), canvas_(Surface(device, size)), sprite_(device, dice_.image({23, 17})) {
    for (int step = 0; step < 300; ++step) {
      const Canvas::Scope scope = canvas_.scope();
      canvas_.translate(dice_.real(-50, size.width), dice_.real(-50, size.height));
      if (dice_.one_in(3)) canvas_.rotate(dice_.real(0, 360));
      if (dice_.one_in(6)) canvas_.clip(path());
      if (dice_.one_in(9)) sprite_.write(dice_.image({23, 17}).view());
      if (dice_.one_in(9)) Canvas(sprite_).fill(path());
      if (dice_.one_in(9)) {
        canvas_.group(0.5, [&] { draw(); });
      } else {
        draw();
      }
    }
  }

  Image picture() const { return canvas_.target().read(); }

 private:
  Path path() {
    Path made;
    if (dice_.one_in(4))
      return made.add_rounded_rect({0, 0, dice_.real(1, 150), dice_.real(1, 150)},
                                   {dice_.pick({0.0, 9.0}), 9});
    for (int steps = dice_.between(2, 12); steps > 0; --steps) {
      const Point end = dice_.point(0, 120);
      const Point control = dice_.point(0, 120);
      dice_.one_in(2) ? made.line_to(end) : made.quadratic_to(control, end);
    }
    return made;
  }

  Source source() {
    const std::vector<Stop> stops{{0, dice_.color()}, {0.4, dice_.color()}, {1, dice_.color()}};
    const Point at = dice_.point(0, 80);
    const auto extend = static_cast<Extend>(dice_.between(0, 3));
    return dice_
        .pick<Source>({dice_.color(), Source::linear({}, at, stops),
                       Source::radial({at, 50}, stops), Source::sweep(at, stops),
                       Source(sprite_, at), Surface(sprite_.device(), dice_.image({40, 9}))})
        .extended(extend);
  }

  void draw() {
    canvas_.set_source(source());
    if (dice_.one_in(5)) {
      canvas_.clip(Path().add_rect({0, 0, 90, 90}));
      canvas_.set_operator(
          static_cast<Operator>(dice_.between(0, static_cast<int>(operators().size()) - 1)));
      canvas_.set_linear_light(dice_.one_in(3));
    }
    const double opacity = dice_.pick({1.0, 1.0, 0.4});
    const int kind = dice_.between(0, 4);
    if (kind == 0)
      return canvas_.fill(Text("Jackdaws", Font("DejaVu Sans", dice_.between(9, 40))), {});
    const Path shape = path();
    if (kind < 3) return canvas_.fill(shape, static_cast<FillRule>(kind - 1), opacity);
    canvas_.set_pen(
        {.width = dice_.pick({0.01, 1.0, 7.0}), .join = static_cast<Join>(dice_.between(0, 3))});
    canvas_.stroke(shape, opacity);
  }

  reference::Dice dice_;
  Canvas canvas_;
  Surface sprite_;
};

TEST(DeviceChoice, AUsersDeviceGetsTrapezoidsThatDrawTheSameBytes) {
  for (unsigned seed = 1; seed <= 6; ++seed) {
    const auto own = std::make_shared<test::MeteredDevice>();
    EXPECT_TRUE(RandomScene(own, {300, 200}, seed).picture() ==
                RandomScene(memory_device(), {300, 200}, seed).picture())
        << seed;
    EXPECT_GT(own->trapezoids, 1000);
  }
}

TEST(DeviceChoice, BatchesOnTwoThreadsDrawTheSameBytesAsOneThread) {
  for (unsigned seed = 1; seed <= 3; ++seed) {
    EXPECT_TRUE(RandomScene(memory_device(2), {1100, 500}, seed).picture() ==
                RandomScene(memory_device(1), {1100, 500}, seed).picture())
        << seed;
  }
}

}  // namespace
}  // namespace trapeze
