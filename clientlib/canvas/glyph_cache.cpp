#include "glyph_cache.h"

#include "devices/device_state.h"

#include <trapeze/surface.h>

#include <algorithm>
#include <utility>

namespace trapeze::text {
namespace {

std::uint64_t key_of(std::uint32_t strike, std::uint32_t glyph, Offset steps) {
  // OpenType numbers glyphs in 16 bits.
  return std::uint64_t{strike} << 32 | glyph << 16 | steps.y << 8 | steps.x;
}

Box pixels_around(const Rect& rect, int margin) {
  const auto down = [](double edge) { return static_cast<int>(std::floor(edge)); };
  return {down(rect.x) - margin, down(rect.y) - margin, down(rect.right()) + 1 + margin,
          down(rect.bottom()) + 1 + margin};
}

/// As `limits::kGlyphBytes` counts them.
std::size_t bytes_of(Size size, Format format) {
  const std::size_t row = size.width * describe(format).bytes_per_pixel;
  return (row + 15) / 16 * 16 * size.height;
}

}  // namespace

GlyphCache& GlyphCache::of(Device& device) {
  std::shared_ptr<GlyphCache>& cache = DeviceState::of(device).glyphs;
  if (!cache) cache = std::make_shared<GlyphCache>(device);
  return *cache;
}

Geometry GlyphCache::cover(const Ink& ink, const Rendering& rendering) {
  const auto suits_masks = [&](const InkRun& run) {
    return Placement(run, rendering).suits_masks();
  };
  // A mask has eight bits.
  if (rendering.depth == Depth::sixteen || !std::ranges::all_of(ink.runs, suits_masks)) {
    return cover_as_shape(ink, rendering);
  }
  // New masks will take the place of those that it did keep.
  if (std::exchange(DeviceState::of(device_).lacks_glyphs, false)) forget();
  if (place(ink, rendering)) return std::span<const PlacedGlyph>(placed_);
  clear();
  if (place(ink, rendering)) return std::span<const PlacedGlyph>(placed_);
  return cover_without_masks(ink, rendering);
}

bool GlyphCache::place(const Ink& ink, const Rendering& rendering) {
  placed_.clear();
  for (const InkRun& run : ink.runs) {
    const Placement placement(run, rendering);
    const Transform shape = placement.shape_at({});
    const Strike strike{
        run.face->serial(), shape.xx,          shape.yy,           rendering.tessellation.flatness,
        rendering.depth,    rendering.stripes, placement.hinting()};
    const auto unused = static_cast<std::uint32_t>(strikes_.size() + 1);
    const std::uint32_t number = strikes_.try_emplace(strike, unused).first->second;
    bool fits = number <= kGlyphs;
    placement.for_each_visible([&](const InkGlyph& mark, Point origin) {
      const Subpixel at = Subpixel::nearest(origin);
      const std::uint64_t key = key_of(number, mark.glyph, at.steps);
      const GlyphTable::Entry* kept = table_.find(key);
      if (kept == nullptr) [[unlikely]] {
        if (fits)
          kept = upload(key, placement.outline(mark), placement.shape_at(at.fraction()), rendering);
        fits = kept != nullptr;
        if (!fits) return;
      }
      placed_.push_back({kept->id, at.pixel + Offset{kept->left, kept->top}});
    });
    if (!fits) return false;
  }
  return placed_.size() <= limits::kGlyphs;
}

const GlyphTable::Entry* GlyphCache::upload(std::uint64_t key, const Path& outline,
                                            const Transform& shape, const Rendering& rendering) {
  const bool is_striped = rendering.stripes != Stripes::none;
  const Format format = is_striped ? Format::argb32 : Format::a8;
  const Box box = pixels_around(outline.bounds(shape), is_striped ? 1 : 0);
  const std::size_t bytes = bytes_of(box.size(), format);
  if (table_.size() == kGlyphs || bytes_ + bytes > kBytes) return nullptr;

  const Surface mask(mask_device_, box.size(), format);
  mask_device_->composite({.target = mask.id(),
                           .area = Box::of(box.size()),
                           .source = {premultiply(Color::rgb(0xFFFFFF))},
                           .geometry = tessellator_.fill(outline, FillRule::nonzero,
                                                         {shape, rendering.tessellation.flatness}),
                           .geometry_offset = {Fixed::whole(-box.left), Fixed::whole(-box.top)},
                           .depth = rendering.depth,
                           .stripes = rendering.stripes});

  const GlyphId id{static_cast<std::uint32_t>(table_.size())};
  device_.write_glyph(id, mask.read().view());
  bytes_ += bytes;
  return &table_.insert(
      {key, id, static_cast<std::int16_t>(box.left), static_cast<std::int16_t>(box.top)});
}

void GlyphCache::forget() {
  table_ = {};
  strikes_.clear();
  bytes_ = 0;
}

void GlyphCache::clear() {
  const std::size_t count = table_.size();
  forget();
  for (std::uint32_t id = 0; id < count; ++id) device_.destroy_glyph(GlyphId{id});
}

// Trapezoids add as masks do, so a text that overflows even an empty cache looks the same.
Geometry GlyphCache::cover_without_masks(const Ink& ink, const Rendering& rendering) {
  trapezoids_.clear();
  Tessellation how = rendering.tessellation;
  for (const InkRun& run : ink.runs) {
    const Placement placement(run, rendering);
    placement.for_each_visible([&](const InkGlyph& mark, Point origin) {
      how.transform = placement.shape_at(Subpixel::nearest(origin).point());
      const auto glyph = tessellator_.fill(placement.outline(mark), FillRule::nonzero, how);
      trapezoids_.insert(trapezoids_.end(), glyph.begin(), glyph.end());
    });
  }
  return std::span<const Trapezoid>(trapezoids_);
}

Geometry GlyphCache::cover_as_shape(const Ink& ink, const Rendering& rendering) {
  outlines_.clear();
  for (const InkRun& run : ink.runs) {
    const Placement placement(run, rendering);
    placement.for_each_visible([&](const InkGlyph& mark, Point origin) {
      outlines_.add_path(placement.outline(mark), placement.shape_at(origin));
    });
  }
  Tessellation how = rendering.tessellation;
  how.transform = {};
  return tessellator_.fill(outlines_, FillRule::nonzero, how);
}

}  // namespace trapeze::text
