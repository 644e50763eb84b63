#include "cpu/borrowed.h"

#include <rasterizer/band.h>

namespace trapeze::compositor::cpu {
namespace {

void draw_through_copy(Raster& target, const Box& part,
                       const std::function<void(Raster&, const Box&)>& draw) {
  if (part.empty()) return;
  const Offset corner{rasterizer::cell_floor(part.left), part.top};
  const Offset inset = part.origin() - corner;
  Raster copy({part.right - corner.x, part.height()}, target.format());
  copy.write(inset, target.view().part(part));
  auto* const origin = copy.row<std::byte>(-corner.y) - corner.x * copy.bytes_per_pixel();
  Raster in_place(
      {origin, target.size(), target.format(), static_cast<std::size_t>(copy.stride())});
  draw(in_place, part);
  target.write(part.origin(), copy.view().part(Box::of(part.size(), inset)));
}

}  // namespace

void draw_in_parts(Raster& target, const Box& area,
                   const std::function<void(Raster&, const Box&)>& draw) {
  if (!target.is_borrowed()) return draw(target, area);
  constexpr int kMargin = rasterizer::kCell + Raster::kSlackBytes / 4;
  const int left = std::clamp(kMargin, area.left, area.right);
  const int right = std::clamp(target.size().width - kMargin, left, area.right);
  draw_through_copy(target, {area.left, area.top, left, area.bottom}, draw);
  if (left < right) draw(target, {left, area.top, right, area.bottom});
  draw_through_copy(target, {right, area.top, area.right, area.bottom}, draw);
}

const Raster* readable(const PixelBuffer* image, std::unique_ptr<Raster>& keeper) {
  if (image == nullptr) return nullptr;
  const Raster& original = raster_of(*image);
  if (!original.is_borrowed()) return &original;
  keeper = std::make_unique<Raster>(original.size(), original.format());
  keeper->write({}, original.view());
  return keeper.get();
}

}  // namespace trapeze::compositor::cpu
