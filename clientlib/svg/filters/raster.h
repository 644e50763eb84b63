#pragma once

#include "pixels.h"
#include "svg/limits/drawing_budget.h"
#include "svg/tree/filters.h"

namespace trapeze::svg::filters {

/// The result of a step: a source, cut to a box of the grid. So a flood, an offset, a tile or a
/// blur takes no surface of its own, and is computed as the next step draws it.
struct Raster {
  Source source = Color::transparent();
  Box box;
  ColorSpace space = ColorSpace::srgb;
  /// The opaque sRGB colour of every pixel, if they are known to differ only in alpha.
  std::optional<Color> tint;
  /// Whether the source is plainly a surface that lies on the box.
  bool is_stored = false;
  std::shared_ptr<const Reservation> reservation;  ///< For the surface that the source reads.

  /// These pixels, read another way and cut to another box.
  Raster view(Source other, const Box& other_box) const {
    return {std::move(other), other_box, space, tint, false, reservation};
  }
  /// Without what lies beyond `limit`.
  Raster cut(const Box& limit) const {
    return limit.contains(box) ? *this : view(source, intersection(box, limit));
  }

  /// Whether its pixels mean the same in that space.
  bool is_valid_in(ColorSpace other) const;

  /// Draws it with the canvas's operator. The user's coordinates are those of the grid.
  void draw(Canvas& canvas) const;
};

/// Makes rasters on one device, each counted against the limit on layers.
class RasterFactory {
 public:
  RasterFactory(DrawingBudget& budget, std::shared_ptr<Device> device)
      : budget_(budget), device_(std::move(device)) {}

  const std::shared_ptr<Device>& device() const { return device_; }

  /// An sRGB raster of what `draw` draws, on a canvas in the grid's coordinates.
  Raster drawn(const Box& box, const std::function<void(Canvas&)>& draw) const;
  /// A raster of the pixels that `make` returns, which may hold `scratch` more for a while.
  Raster computed(const Box& box, ColorSpace space, const std::function<Pixels()>& make,
                  const Box& scratch = {}) const;
  /// `box` of `input` through `filter`, which reads no further than `reach`.
  Raster filtered(const Raster& input, const ImageFilter& filter, const Box& box, int reach) const;

  /// The same picture, on a surface that covers just `box`.
  Raster stored(const Raster& raster, const Box& box) const;
  /// The same picture in `space`.
  Raster converted(const Raster& raster, ColorSpace space) const;
  /// A copy of `box` of it, in `space`.
  Pixels read(const Raster& raster, const Box& box, ColorSpace space) const;

 private:
  Raster made(const Box& box, ColorSpace space, const std::function<Surface()>& make) const;

  DrawingBudget& budget_;
  std::shared_ptr<Device> device_;
};

}  // namespace trapeze::svg::filters
