// Most of an interface is one colour, or one colour through glyphs that lie pixel for pixel. Each
// of those has a loop of its own, with the bytes of the general one.

#include "cpu/mesh.h"

#include "triangle.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/mesh.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "cpu/pixels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trapeze::compositor::cpu::HWY_NAMESPACE {
namespace {

using namespace trapeze::HWY_NAMESPACE;

/// From a pixel to the right.
HWY_INLINE Ints values_at(const FixedPlane& plane, int x, int y) {
  return as_ints(words(plane.at(x, y)) + words(plane.dx) * as_words(lane_numbers()));
}

HWY_INLINE Words premultiplied(Words straight) {
  const Words alpha = alpha_pairs(straight);
  return join_channels(times(even_channels(straight), alpha),
                       times(odd_channels(straight | words(0xFF000000)), alpha));
}

HWY_INLINE Words colors_at(const std::array<FixedPlane, 4>& planes, int x, int y) {
  Channels channels;
  for (int c = 0; c < 4; ++c)
    channels[c] = hn::Clamp(hn::ShiftRight<16>(values_at(planes[c], x, y)), ints(0), ints(255));
  return premultiplied(join(channels));
}

HWY_INLINE Words mix(Words a, Words b, Words weight) {
  const auto mix_halves = [&](Words from, Words to) HWY_ATTR {
    return odd_channels(multiply_halves(from, pairs_of(256) - weight) +
                        multiply_halves(to, weight) + pairs_of(128));
  };
  return join_channels(mix_halves(even_channels(a), even_channels(b)),
                       mix_halves(odd_channels(a), odd_channels(b)));
}

/// A texture, with its edges carried on beyond it.
struct MeshTexture {
  HWY_INLINE Words at(const std::array<FixedPlane, 2>& planes, int x, int y) const {
    const Ints u = values_at(planes[0], x, y);
    const Ints v = values_at(planes[1], x, y);
    const auto texel = [&](int right, int down) HWY_ATTR {
      const Ints column =
          hn::Clamp(hn::ShiftRight<16>(u) + ints(right), ints(0), ints(image.size().width - 1));
      const Ints row =
          hn::Clamp(hn::ShiftRight<16>(v) + ints(down), ints(0), ints(image.size().height - 1));
      return hn::GatherIndex(kWords, image.row<std::uint32_t>(0),
                             row * ints(static_cast<int>(image.stride() / 4)) + column);
    };
    if (is_nearest) return texel(0, 0);
    const auto weight = [](Ints position) HWY_ATTR {
      return both_halves(hn::ShiftRight<8>(as_words(position)) & words(255));
    };
    return mix(mix(texel(0, 0), texel(0, 1), weight(v)), mix(texel(1, 0), texel(1, 1), weight(v)),
               weight(u));
  }

  /// The texels of a box's pixels, if each has exactly one and they lie as the pixels do.
  HWY_INLINE std::optional<Box> aligned(const std::array<FixedPlane, 2>& planes,
                                        const Box& box) const {
    const auto& [u, v] = planes;
    if (u.dx != 0x10000 || u.dy != 0 || v.dx != 0 || v.dy != 0x10000) return std::nullopt;
    if (!is_nearest && ((u.origin | v.origin) & 0xFF00) != 0) return std::nullopt;
    const Box texels = Box::of(box.size(), {static_cast<std::int32_t>(u.at(box.left, 0)) >> 16,
                                            static_cast<std::int32_t>(v.at(0, box.top)) >> 16});
    return image.bounds().contains(texels) ? std::optional(texels) : std::nullopt;
  }

  const Raster& image;
  bool is_nearest;
};

class TrianglePainter {
 public:
  HWY_INLINE TrianglePainter(const Raster& target, const MeshTexture* texture)
      : target_(target), texture_(texture) {}

  HWY_INLINE void draw(const Triangle& triangle, const Box& box) {
    const bool has_one_texel = texture_ == nullptr || triangle.has_one_texel();
    const auto texels =
        texture_ != nullptr ? triangle.texels(texture_->is_nearest) : std::array<FixedPlane, 2>{};
    const Words texel = has_one_texel ? only_texel(texels) : words(0);
    if (!triangle.has_one_color()) {
      const std::array<FixedPlane, 4> colors = triangle.colors();
      return paint(triangle, box, [&](int x, int y) HWY_ATTR {
        return times_bytes(colors_at(colors, x, y),
                           has_one_texel ? texel : texture_->at(texels, x, y));
      });
    }

    const Words color = premultiplied(words(triangle.first_color()));
    if (has_one_texel) return fill(triangle, box, times_bytes(color, texel));
    if (const std::optional<Box> from = texture_->aligned(texels, box)) {
      const Offset shift = from->origin() - box.origin();
      return paint(triangle, box, [&](int x, int y) HWY_ATTR {
        return times_bytes(
            color, load_pixels(texture_->image.row<std::uint32_t>(y + shift.y) + (x + shift.x)));
      });
    }
    paint(triangle, box,
          [&](int x, int y) HWY_ATTR { return times_bytes(color, texture_->at(texels, x, y)); });
  }

 private:
  /// Plain shapes all name the same white one.
  HWY_INLINE Words only_texel(const std::array<FixedPlane, 2>& texels) {
    if (texture_ == nullptr) return words(~0U);
    const std::array place{texels[0].origin, texels[1].origin};
    if (std::exchange(last_place_, place) != place)
      last_texel_ = hn::GetLane(texture_->at(texels, 0, 0));
    return words(last_texel_);
  }

  HWY_INLINE void fill(const Triangle& triangle, const Box& box, Words color) const {
    if (hn::GetLane(color) >> 24 != 255)
      return paint(triangle, box, [&](int, int) HWY_ATTR { return color; });
    change(triangle, box, [&](int, int, Words) HWY_ATTR { return color; });
  }

  template <typename Source>
  HWY_INLINE void paint(const Triangle& triangle, const Box& box, const Source& source) const {
    change(triangle, box,
           [&](int x, int y, Words dest) HWY_ATTR { return over_(source(x, y), dest); });
  }

  template <typename Result>
  HWY_INLINE void change(const Triangle& triangle, const Box& box, const Result& result) const {
    triangle.for_each_span(box, [&](int y, int x, int right) HWY_ATTR {
      auto* const row = target_.row<std::uint32_t>(y);
      for (; right - x > kLanes; x += kLanes)
        store_pixels(result(x, y, load_pixels(row + x)), row + x);
      const Words dest = load_pixels(row + x);
      const auto is_inside = hn::RebindMask(kWords, lane_numbers() < ints(right - x));
      store_pixels(hn::IfThenElse(is_inside, result(x, y, dest), dest), row + x);
    });
  }

  const Raster& target_;
  const MeshTexture* texture_;
  Over over_;
  std::optional<std::array<std::uint32_t, 2>> last_place_;
  std::uint32_t last_texel_ = 0;
};

}  // namespace

void draw_triangles(const MeshJob& job, const Raster& target, const Raster* image,
                    const Box& part) {
  const MeshTexture texture{image != nullptr ? *image : target, job.mesh.quality == Quality::fast};
  TrianglePainter painter(target, image != nullptr ? &texture : nullptr);
  for (std::size_t first = 0; first < job.mesh.indices.size(); first += 3) {
    const Triangle triangle(job.mesh, first);
    const Box box = intersection(triangle.bounds(), part);
    if (box.empty() || triangle.cross() == 0) continue;
    check(job.cancellation);
    painter.draw(triangle, box);
  }
}

}  // namespace trapeze::compositor::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <rasterizer/dispatch.h>

namespace trapeze::compositor::cpu {

TRAPEZE_KERNEL(draw_triangles);

void draw_triangles(const MeshJob& job, const Raster& target, const Raster* texture,
                    const Box& part) {
  TRAPEZE_DISPATCH(draw_triangles)(job, target, texture, part);
}

}  // namespace trapeze::compositor::cpu
#endif
