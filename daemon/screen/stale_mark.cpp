#include "screen/stale_mark.h"

#include <algorithm>
#include <array>
#include <span>

namespace trapeze::daemon {
namespace {

constexpr Color kDarkStripe{20, 23, 31, 170};
constexpr Color kLightStripe{110, 116, 130, 150};
constexpr Premultiplied kSign{0xFFFCC419};
constexpr Premultiplied kInk{0xFF14171F};

/// A part of the sign, which is symmetrical. Its lengths are shares of the sign's side.
struct Slab {
  double top;
  double bottom;
  double top_width;
  double bottom_width;
  Premultiplied color;
};
constexpr std::array kSlabs{Slab{-0.44, 0.44, 0, 1, kSign}, Slab{-0.16, 0.18, 0.11, 0.07, kInk},
                            Slab{0.25, 0.35, 0.1, 0.1, kInk}};

Trapezoid place(const Slab& slab, Point middle, double side) {
  const auto at = [&](double x, double y) {
    const auto fixed = [](double value) {
      return Fixed::nearest(std::clamp(value, -32767.0, 32767.0));
    };
    return FixedPoint{fixed(middle.x + x * side), fixed(middle.y + y * side)};
  };
  const auto edge = [&](double half) {
    return Line{at(half * slab.top_width, slab.top), at(half * slab.bottom_width, slab.bottom)};
  };
  return {at(0, slab.top).y, at(0, slab.bottom).y, edge(-0.5), edge(0.5)};
}

}  // namespace

void draw_stale_mark(compositor::Backend& backend, compositor::PixelBuffer& target, const Box& area,
                     const compositor::PixelBuffer& frame, const Box& content) {
  const Box box = intersection(area, content);
  const double shorter = std::min(content.width(), content.height());
  const double side = std::max(shorter / 5, std::min(shorter * 0.8, 32.0));

  // The frame's alpha is the mask, so that a window which shows through is not taken for stale.
  const std::array<Stop, 2> stripes{{{0.5, kDarkStripe}, {0.5, kLightStripe}}};
  const Transform to_frame = Transform::translation(-content.left, -content.top);
  const Composite veil{.source = {LinearGradient{{}, {16, 16}, stripes}, to_frame, Extend::repeat},
                       .mask = Operand{SurfaceContent{}, to_frame}};
  draw(backend, {veil, target, box, {}, {.mask = &frame}});

  const Point middle{(content.left + content.right) / 2.0, (content.top + content.bottom) / 2.0};
  for (const Slab& slab : kSlabs) {
    const std::array shape{place(slab, middle, side)};
    const Composite part{.source = {slab.color}, .geometry = shape};
    draw(backend, {part, target, box, compositor::TrapezoidList{shape}});
  }
}

}  // namespace trapeze::daemon
