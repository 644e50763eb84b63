#include <compositor/job.h>

#include "affected_area.h"

namespace trapeze::compositor {
namespace {

/// Places an operand's image. Returns the part of `area` in which that may be other than
/// transparent, or all of it if that does not matter.
Box place(std::optional<PlacedImage>& placed, const Operand& operand, const PixelBuffer& image,
          const Box& area, bool narrows) {
  const Quality quality = std::get<SurfaceContent>(operand.content).quality;
  placed.emplace(image, operand.to_content, quality);
  return narrows && !area.empty() ? visible_part(operand, image.size(), placed->placement, area)
                                  : area;
}

Box pixels_under(const TrapezoidList& list, const Composite& request, const Box& area) {
  Extent extent;
  if (list.extent != nullptr) {
    extent = *list.extent;
  } else {
    extent.add(list.trapezoids);
  }
  FixedPoint margin{};
  if (has_stripes(request))
    (request.stripes >= Stripes::vertical_rgb ? margin.y : margin.x).raw = Fixed::kOne / 3;
  return extent.pixels(request.geometry_offset, margin, area);
}

}  // namespace

Box GlyphList::ink_meeting(const Box& area) const {
  if (area.contains(ink)) return ink;
  Box some;
  for (const PlacedGlyph& one : placed) {
    if (const Box box = box_of(one); !intersection(box, area).empty()) some = hull(some, box);
  }
  return some;
}

Job::Job(const Composite& checked, PixelBuffer& onto, const Box& within,
         const JobGeometry& coverage, const JobImages& images)
    : request(checked),
      target(onto),
      area(intersection(within, onto.bounds())),
      // A copy of all its bytes would wait for the narrower stores that have just made it.
      geometry(std::visit([](const auto& kind) { return JobGeometry(kind); }, coverage)) {
  const bool keeps_under_transparent =
      request.op == Operator::over || describe(request.op).is_bounded();
  is_bounded = keeps_under_transparent || request.mask_blends;
  if (images.clip != nullptr && request.clip) {
    clip.emplace(*images.clip, request.clip->origin);
    area = intersection(area, images.clip->bounds().moved(request.clip->origin));
  }
  if (images.source != nullptr)
    area = place(source, request.source, *images.source, area, keeps_under_transparent);
  if (images.mask != nullptr && request.mask)
    area = place(mask, *request.mask, *images.mask, area, is_bounded);

  is_narrowed = true;
  if (!is_bounded) return;
  match(
      geometry, [](Everywhere) {},
      [&](const TrapezoidList& list) {
        is_narrowed = list.extent != nullptr;
        if (is_narrowed) area = pixels_under(list, request, area);
      },
      [&](const Outline& outline) { area = outline.pixels(request.geometry_offset, area); },
      [&](const GlyphList& glyphs) { area = intersection(glyphs.ink_meeting(area), area); });
}

Job::Job(const Job& other, const Composite& copy)
    : request(copy),
      target(other.target),
      area(other.area),
      is_bounded(other.is_bounded),
      is_narrowed(other.is_narrowed),
      owns_images(other.owns_images),
      geometry(other.geometry),
      source(other.source),
      mask(other.mask),
      clip(other.clip),
      cancellation(other.cancellation) {}

bool Job::covers_samples() const {
  return !std::holds_alternative<GlyphList>(geometry) &&
         !std::holds_alternative<Everywhere>(geometry) && request.depth == Depth::eight &&
         request.stripes == Stripes::none;
}

bool Job::is_flat_fill() const {
  const auto* color = std::get_if<Premultiplied>(&request.source.content);
  return std::holds_alternative<Everywhere>(geometry) && color != nullptr && !request.mask &&
         !clip &&
         (request.op == Operator::over ? color->alpha() == 255 : request.op <= Operator::src);
}

std::array<PlacedSamples, 2> Job::input_samples() const {
  const auto of = [&](const std::optional<PlacedImage>& image) {
    if (!image || image->pixels == &target || !image->placement.origin) return PlacedSamples{};
    return PlacedSamples{image->pixels->samples(), *image->placement.origin};
  };
  return {has_filter(request.source) ? PlacedSamples{} : of(source), of(clip)};
}

Box Job::affected_area() const {
  return is_narrowed ? area : pixels_under(std::get<TrapezoidList>(geometry), request, area);
}

void Job::narrow_to_trapezoids() {
  area = affected_area();
  is_narrowed = true;
}

}  // namespace trapeze::compositor
