#pragma once

#include <trapeze/device.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>

namespace trapeze::test {

/// Draws in memory, and counts what that takes.
class MeteredDevice final : public Device {
 public:
  std::int64_t peak_pixels = 0;   ///< In the surfaces that existed at once.
  std::int64_t asked_pixels = 0;  ///< In the areas of all requests that have no geometry.
  std::int64_t made_pixels = 0;   ///< In all surfaces.
  std::size_t trapezoids = 0;

  void create_surface(SurfaceId id, Size size, Format format) override {
    inner_->create_surface(id, size, format);
    sizes_[id] = pixels_in(size);
    made_pixels += sizes_[id];
    peak_pixels = std::max(peak_pixels, live_pixels_ += sizes_[id]);
  }
  void destroy_surface(SurfaceId id) override {
    inner_->destroy_surface(id);
    live_pixels_ -= sizes_[id];
  }
  void composite(const Composite& request) override {
    if (const auto* list = std::get_if<std::span<const Trapezoid>>(&request.geometry))
      trapezoids += list->size();
    if (std::holds_alternative<Everywhere>(request.geometry))
      asked_pixels += pixels_in(request.area.size());
    inner_->composite(request);
  }

  void resize_surface(SurfaceId id, Size size) override { inner_->resize_surface(id, size); }
  void write_pixels(SurfaceId id, Offset origin, const ImageView& pixels) override {
    inner_->write_pixels(id, origin, pixels);
  }
  void read_pixels(SurfaceId id, Offset origin, const MutableImageView& pixels) override {
    inner_->read_pixels(id, origin, pixels);
  }
  void extend_shape(ShapeId id, std::span<const Trapezoid> more) override {
    inner_->extend_shape(id, more);
  }
  void destroy_shape(ShapeId id) override { inner_->destroy_shape(id); }
  void write_glyph(GlyphId id, const ImageView& coverage) override {
    inner_->write_glyph(id, coverage);
  }
  void destroy_glyph(GlyphId id) override { inner_->destroy_glyph(id); }

 private:
  static std::int64_t pixels_in(Size size) { return std::int64_t{size.width} * size.height; }

  std::shared_ptr<Device> inner_ = memory_device();
  std::map<SurfaceId, std::int64_t> sizes_;
  std::int64_t live_pixels_ = 0;
};

}  // namespace trapeze::test
