#include "raster.h"

#include "color_space.h"
#include "plan.h"

namespace trapeze::svg::filters {

// Both spaces agree on channels that are empty or full.
bool Raster::is_valid_in(ColorSpace other) const {
  const auto is_extreme = [](int level) { return level == 0 || level == 255; };
  return space == other || box.empty() ||
         (tint && is_extreme(tint->red) && is_extreme(tint->green) && is_extreme(tint->blue));
}

void Raster::draw(Canvas& canvas) const {
  if (box.empty()) return;
  canvas.set_source(source);
  canvas.fill(Path().add_rect(rect_of(box)));
}

Raster RasterFactory::made(const Box& box, ColorSpace space,
                           const std::function<Surface()>& make) const {
  auto reservation = std::make_shared<const Reservation>(budget_.reserve(box.size()));
  return {Source(make(), {1.0 * box.left, 1.0 * box.top}),
          box,
          space,
          {},
          true,
          std::move(reservation)};
}

Raster RasterFactory::drawn(const Box& box, const std::function<void(Canvas&)>& draw) const {
  return made(box, ColorSpace::srgb, [&] {
    Canvas canvas(Surface(device_, box.size()));
    canvas.translate(-box.left, -box.top);
    draw(canvas);
    return canvas.target();
  });
}

Raster RasterFactory::computed(const Box& box, ColorSpace space,
                               const std::function<Pixels()>& make, const Box& scratch) const {
  const Reservation copy = budget_.reserve(box.size());
  const Reservation extra = budget_.reserve(scratch.size());
  return made(box, space, [&] { return Surface(device_, make().image()); });
}

Raster RasterFactory::filtered(const Raster& input, const ImageFilter& filter, const Box& box,
                               int reach) const {
  // The filter holds its input once on the device and once in memory.
  const Size padded = grown(box, {reach, reach}).size();
  const Reservation copies = budget_.reserve({padded.width, 2 * padded.height});
  const Raster plain = stored(input, input.box);
  return made(box, input.space, [&] { return filter(plain.source, box, device_); });
}

Raster RasterFactory::stored(const Raster& raster, const Box& box) const {
  if (box.empty()) return {};
  if (raster.is_stored && raster.box == box) return raster;
  Raster copy = drawn(box, [&](Canvas& canvas) {
    canvas.set_operator(Operator::src);
    raster.draw(canvas);
  });
  copy.space = raster.space;
  copy.tint = raster.tint;
  return copy;
}

Raster RasterFactory::converted(const Raster& raster, ColorSpace space) const {
  if (!raster.is_valid_in(space))
    return computed(raster.box, space, [&] { return read(raster, raster.box, space); });
  return {raster.source, raster.box, space, raster.tint, raster.is_stored, raster.reservation};
}

Pixels RasterFactory::read(const Raster& raster, const Box& box, ColorSpace space) const {
  if (intersection(raster.box, box).empty()) return Pixels(box);
  const Raster plain = raster.is_stored && raster.box.contains(box) ? raster : stored(raster, box);
  Pixels pixels(plain.source.surface().value().read(box.moved(-plain.box.origin())), box.origin());
  if (!raster.is_valid_in(space)) convert(pixels, space);
  return pixels;
}

}  // namespace trapeze::svg::filters
