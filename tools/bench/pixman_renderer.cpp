#include "renderer.h"

#include <trapeze/tessellator.h>

#include <pixman.h>

#include <bit>

namespace trapeze::bench {
namespace {

using PixmanImage = std::unique_ptr<pixman_image_t, decltype(&pixman_image_unref)>;

PixmanImage solid(Color color) {
  const Premultiplied pixel = premultiply(color);
  const auto wide = [](std::uint8_t channel) { return static_cast<std::uint16_t>(channel * 257); };
  const pixman_color_t their_color{wide(pixel.red()), wide(pixel.green()), wide(pixel.blue()),
                                   wide(pixel.alpha())};
  return {pixman_image_create_solid_fill(&their_color), pixman_image_unref};
}

/// pixman has no tessellator, so it is handed finished trapezoids, outside the timing.
class PixmanRun final : public Run {
 public:
  explicit PixmanRun(const Workload& workload)
      : pixels_(workload.surface),
        target_(pixman_image_create_bits(
                    PIXMAN_a8r8g8b8, workload.surface.width, workload.surface.height,
                    reinterpret_cast<std::uint32_t*>(pixels_.mutable_view().data),
                    static_cast<int>(pixels_.view().stride)),
                pixman_image_unref) {
    Tessellator tessellator;
    for (const Fill& fill : workload.operations) {
      Shape& shape = shapes_.emplace_back(Shape{solid(fill.color)});
      for (const Trapezoid& trapezoid : tessellator.fill(fill.path)) {
        shape.trapezoids.push_back(std::bit_cast<pixman_trapezoid_t>(trapezoid));
      }
    }
  }

  void draw() override {
    for (const Shape& shape : shapes_) {
      pixman_composite_trapezoids(PIXMAN_OP_OVER, shape.source.get(), target_.get(), PIXMAN_a8, 0,
                                  0, 0, 0, static_cast<int>(shape.trapezoids.size()),
                                  shape.trapezoids.data());
    }
  }

  Image picture() override { return pixels_; }

 private:
  struct Shape {
    PixmanImage source;
    std::vector<pixman_trapezoid_t> trapezoids;
  };

  Image pixels_;
  PixmanImage target_;
  std::vector<Shape> shapes_;
};

}  // namespace

std::unique_ptr<Run> run_pixman(const Workload& workload) {
  return std::make_unique<PixmanRun>(workload);
}

}  // namespace trapeze::bench
