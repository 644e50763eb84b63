// A device, a texture, an operation and a filter of a user's own, from the public headers alone.

#include <trapeze/trapeze.h>

#include <gtest/gtest.h>

#include "support/running_daemon.h"

namespace {

using namespace trapeze;

/// Draws on two devices at once, and checks that they agree whenever it is read.
class Mirror final : public Device {
 public:
  Mirror(std::shared_ptr<Device> first, std::shared_ptr<Device> second)
      : both_{std::move(first), std::move(second)} {}

  int reads = 0;

  void create_surface(SurfaceId id, Size size, Format format) override {
    for (const auto& device : both_) device->create_surface(id, size, format);
  }
  void destroy_surface(SurfaceId id) override {
    for (const auto& device : both_) device->destroy_surface(id);
  }
  void resize_surface(SurfaceId id, Size size) override {
    for (const auto& device : both_) device->resize_surface(id, size);
  }
  void write_pixels(SurfaceId id, Offset origin, const ImageView& pixels) override {
    for (const auto& device : both_) device->write_pixels(id, origin, pixels);
  }
  void read_pixels(SurfaceId id, Offset origin, const MutableImageView& pixels) override {
    ++reads;
    Image other(pixels.size, pixels.format);
    both_[0]->read_pixels(id, origin, pixels);
    both_[1]->read_pixels(id, origin, other.mutable_view());
    for (int y = 0; y < pixels.size.height; ++y) {
      EXPECT_TRUE(
          std::equal(pixels.row(y), pixels.row(y) + pixels.row_bytes(), other.view().row(y)));
    }
  }
  void extend_shape(ShapeId id, std::span<const Trapezoid> trapezoids) override {
    for (const auto& device : both_) device->extend_shape(id, trapezoids);
  }
  void destroy_shape(ShapeId id) override {
    for (const auto& device : both_) device->destroy_shape(id);
  }
  void write_glyph(GlyphId id, const ImageView& coverage) override {
    for (const auto& device : both_) device->write_glyph(id, coverage);
  }
  void destroy_glyph(GlyphId id) override {
    for (const auto& device : both_) device->destroy_glyph(id);
  }
  void composite(const Composite& request) override {
    for (const auto& device : both_) device->composite(request);
  }

 private:
  std::array<std::shared_ptr<Device>, 2> both_;
};

TEST(Extension, AUsersDeviceTextureOperationAndFilterWorkTogether) {
  const test::RunningDaemon daemon;
  const auto display = connect(daemon.address());
  EXPECT_TRUE(display->capabilities().interactive);
  EXPECT_FALSE(memory_device()->capabilities().interactive);

  const auto mirror = std::make_shared<Mirror>(memory_device(), display);
  const Texture ramp = Texture::function({16, 16}, [](Point at) {
    return Color{static_cast<std::uint8_t>(10 * at.x), static_cast<std::uint8_t>(10 * at.y), 0};
  });
  const DrawOperation brighter([](const Channel& c) { return std::max(c.source, c.dest); });
  const ImageFilter shift = ImageFilter::on_image(
      [](const Image& old) {
        Image moved(old.size());
        for (int y = 0; y < old.size().height; ++y) {
          for (int x = 2; x < old.size().width; ++x) moved.set_pixel(x, y, old.pixel(x - 2, y));
        }
        return moved;
      },
      2);

  Canvas canvas(Surface(mirror, {16, 16}));
  canvas.set_source(ramp);
  canvas.set_operation(DrawOperation::blend());
  canvas.paint();
  canvas.apply(ImageFilter::sharpen(0));
  EXPECT_EQ(mirror->reads, 0) << "what the device can do, it does";

  canvas.set_source(Color{80, 80, 80});
  canvas.set_operation(brighter);
  canvas.paint();
  canvas.apply(shift);
  const Image result = canvas.target().read();
  for (int y = 0; y < 16; ++y) {
    for (int x = 0; x < 16; ++x) {
      const auto level = [](int at) {
        return static_cast<std::uint8_t>(std::max(10 * at + 5, 80));
      };
      ASSERT_EQ(result.pixel(x, y), premultiply({level(x - 2), level(y), 80}));
    }
  }
}

}  // namespace
