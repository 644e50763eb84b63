#include "cpu/stencil.h"

#include "affected_area.h"

#include <algorithm>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/stencil.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "cpu/pixels-inl.h"

#include <rasterizer/accumulate-inl.h>

HWY_BEFORE_NAMESPACE();
namespace trapeze::compositor::cpu::HWY_NAMESPACE {

using namespace trapeze::HWY_NAMESPACE;

void add_glyphs(const GlyphList& glyphs, Stencil& stencil) {
  const Box bounds = stencil.bounds();
  const bool components = stencil.encoding() == Encoding::components;
  const hn::CappedTag<std::uint8_t, Glyph::kBlock> block;
  const std::ptrdiff_t stride = stencil.stride() * (components ? 4 : 1);
  const auto add = [&](const std::uint8_t* from, std::size_t bytes, int rows,
                       std::uint8_t* onto) HWY_ATTR {
    for (std::size_t x = 0; x < bytes; x += hn::Lanes(block)) {
      for (int y = 0; y < rows; ++y) {
        std::uint8_t* const sum = onto + y * stride + x;
        hn::StoreU(hn::SaturatedAdd(hn::LoadU(block, from + y * bytes + x), hn::LoadU(block, sum)),
                   block, sum);
      }
    }
  };
  const auto add_glyph = [&](const PlacedGlyph& placed) HWY_ATTR {
    const Glyph& glyph = glyphs.glyph(placed);
    const Box box = glyphs.box_of(placed);
    const Offset origin = box.origin();
    const Box visible = intersection(box, bounds);
    if (visible.empty()) return;
    const std::size_t bytes = glyph.stride;
    const std::uint8_t* from = glyph.bytes.data() + (visible.top - origin.y) * bytes;
    std::uint8_t* onto =
        components
            ? reinterpret_cast<std::uint8_t*>(stencil.at<std::uint32_t>(origin.x, visible.top))
            : stencil.at<std::uint8_t>(origin.x, visible.top);
    if (!components || glyph.has_components) return add(from, bytes, visible.height(), onto);
    for (int rows = visible.height(); rows > 0; --rows, from += bytes, onto += stride) {
      for (std::size_t i = 0; i < 4 * bytes; ++i) {
        onto[i] = static_cast<std::uint8_t>(std::min(onto[i] + from[i / 4], 255));
      }
    }
  };
  // Neighbours' blocks overlap, and a load would have to wait for a store that holds part of it.
  constexpr std::size_t kApart = 4;
  for (std::size_t first = 0; first < kApart; ++first) {
    for (std::size_t i = first; i < glyphs.placed.size(); i += kApart) add_glyph(glyphs.placed[i]);
  }
}

/// Adds a shape's coverage into some bytes of each pixel, or for no `channels` into its deep alpha.
void add_shape(rasterizer::Rasterizer& shape, std::uint32_t channels, Stencil& stencil) {
  struct Painter {
    HWY_INLINE void cover(int x, Words coverage) const {
      const Words before = hn::LoadU(kWords, row + x);
      const auto add = [](auto a, auto b) HWY_ATTR { return hn::SaturatedAdd(a, b); };
      const Words deep = coverage * words(gain);
      hn::StoreU(channels == 0 ? in_halves(before, hn::ShiftLeft<16>(deep), add)
                               : before | (narrow_deep_alpha(deep) * words(channels)),
                 kWords, row + x);
    }
    HWY_INLINE void run(int left, int right, std::uint32_t coverage) const {
      for (int x = left; x < right; x += kLanes) cover(x, words(coverage));
    }

    std::uint32_t* row;
    std::uint32_t gain;
    std::uint32_t channels;
  };
  while (const rasterizer::Band* band = shape.next_band()) {
    for (int y = band->box.top; y < band->box.bottom; ++y) {
      const auto gain = static_cast<std::uint32_t>(0xFFFF / grid_of(band->depth).full());
      Painter painter{stencil.at<std::uint32_t>(0, y), gain, channels};
      accumulate_row(*band, y, painter);
    }
  }
}

}  // namespace trapeze::compositor::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <rasterizer/dispatch.h>

namespace trapeze::compositor::cpu {
namespace {

TRAPEZE_KERNEL(add_glyphs);
TRAPEZE_KERNEL(add_shape);

// This many trapezoids of 65535 samples each fit the rasterizer's 32 bits.
constexpr std::size_t kDeepTrapezoids = 1 << 16;

/// One run of the rasterizer.
struct Pass {
  std::span<const Trapezoid> trapezoids;
  FixedPoint offset;
  std::uint32_t channels;  ///< A 1 in each byte that it is for.
};

std::vector<Pass> passes_of(const TrapezoidList& list, const Composite& request) {
  std::vector<Pass> passes;
  if (!has_stripes(request)) {
    for (auto rest = list.trapezoids; !rest.empty();
         rest = rest.subspan(passes.back().trapezoids.size())) {
      passes.push_back(
          {rest.first(std::min(rest.size(), kDeepTrapezoids)), request.geometry_offset, 0});
    }
    return passes;
  }
  const auto [red, green, blue] = stripe_offsets(request);
  return {{list.trapezoids, red, 0x00010000U},
          {list.trapezoids, green, 0x01000100U},
          {list.trapezoids, blue, 1U}};
}

}  // namespace

bool Stencil::is_needed(const TrapezoidList& list, const Composite& request) {
  return (!list.trapezoids.empty() && has_stripes(request)) ||
         (request.depth == Depth::sixteen && list.trapezoids.size() > kDeepTrapezoids);
}

void Stencil::clear(const Box& bounds, int left, int right, Encoding encoding) {
  bounds_ = bounds;
  encoding_ = encoding;
  left_ = rasterizer::cell_floor(left);
  stride_ = rasterizer::cell_ceil(right) + rasterizer::kCell - left_;
  const std::size_t words = stride_ * bounds.height() / (encoding == Encoding::alpha ? 4 : 1);
  // A kernel may read a cell from any pixel on.
  if (words_.size() < words + rasterizer::kCell) words_.resize(words + rasterizer::kCell);
  std::fill_n(words_.begin(), words, 0);
}

void Stencil::draw_glyphs(const GlyphList& glyphs, const Box& area) {
  const Box ink = glyphs.ink_meeting(area);
  const bool components = glyphs.has_components;
  // Glyphs are added in whole rows, and what overhangs the area's sides is wiped afterwards.
  clear(intersection(ink, area), ink.left, ink.right,
        components ? Encoding::components : Encoding::alpha);
  if (bounds_.empty()) return;
  TRAPEZE_DISPATCH(add_glyphs)(glyphs, *this);
  const auto wipe = [&](int from, int to) {
    for (int y = bounds_.top; y < bounds_.bottom && from < to; ++y) {
      if (components) {
        std::fill_n(at<std::uint32_t>(from, y), to - from, 0);
      } else {
        std::fill_n(at<std::uint8_t>(from, y), to - from, 0);
      }
    }
  };
  wipe(ink.left, bounds_.left);
  wipe(bounds_.right, ink.right);
}

void Stencil::draw_trapezoids(const TrapezoidList& list, const Composite& request, const Box& area,
                              rasterizer::Rasterizer& rasterizer) {
  const std::vector<Pass> passes = passes_of(list, request);
  Box bounds;
  for (const Pass& pass : passes) {
    rasterizer.start(pass.trapezoids, pass.offset, request.depth, area);
    bounds = hull(bounds, rasterizer.bounds());
  }
  clear(bounds, bounds.left, bounds.right,
        has_stripes(request) ? Encoding::components : Encoding::deep_alpha);
  for (const Pass& pass : passes) {
    rasterizer.start(pass.trapezoids, pass.offset, request.depth, area);
    TRAPEZE_DISPATCH(add_shape)(rasterizer, pass.channels, *this);
  }
}

}  // namespace trapeze::compositor::cpu
#endif
