#pragma once

#include "reference/dice.h"

#include <trapeze/composite.h>
#include <trapeze/limits.h>

#include <cmath>
#include <vector>

namespace trapeze {

/// Well-typed requests of every kind, some with extreme values. Each borrows from this object.
class RandomRequests {
 public:
  virtual ~RandomRequests() = default;

  double number(double usual) {
    if (!dice.one_in(rarity)) return dice.real(-usual, usual);
    return dice.pick({-1, 1}) *
           dice.pick({0.0, 1.0, 1e-300, 1e-9, 32767.0, 0x1p24, 0x1p29, 1e154, 1.7e308});
  }
  Point point() { return {number(40), number(40)}; }
  Circle circle() { return {point(), std::abs(number(40))}; }
  Offset offset() {
    if (dice.one_in(3 * rarity)) return {limits::kOffset, -limits::kOffset};
    return {dice.between(-9, 20), dice.between(-4, 4)};
  }

  template <typename Enum>
  Enum up_to(Enum last) {
    return static_cast<Enum>(dice.between(0, static_cast<int>(last)));
  }

  Image image() {
    return dice.image({dice.pick({1, 15, 16, 17, 33, 100}), dice.between(1, 7)},
                      dice.one_in(2) ? Format::argb32 : up_to(Format::a16));
  }

  Projection projection() {
    const Transform affine{number(2), number(2), number(2), number(2), number(9), number(9)};
    return dice.pick<Projection>({Transform{},
                                  Transform::translation(dice.between(-9, 9), number(2)),
                                  Transform::scaling(number(3), number(3)),
                                  affine,
                                  {affine, number(0.05), number(0.05), 1}});
  }

  Operand operand() {
    const Filter filter = dice.pick<Filter>(
        {{}, {}, {}, Blur{0.3, dice.pick({2.0, 2.0, 19.0})}, Kernel{{2, 2}, weights}});
    // `best` may take thousands of samples for a pixel.
    const Quality quality = dice.one_in(20) ? Quality::best : up_to(Quality::good);
    const SurfaceContent pixels{some_surface(), quality, filter};
    const auto vertex = [&] { return Vertex{point(), dice.color()}; };
    return {dice.pick<decltype(Operand::content)>(
                {premultiply(dice.color()), pixels, pixels, pixels,
                 LinearGradient{point(), point(), stops}, RadialGradient{circle(), circle(), stops},
                 SweepGradient{point(), number(400), dice.pick({1e-300, 90.0, 360.0}), stops},
                 Shading{{vertex(), vertex(), vertex()}}}),
            projection(), up_to(Extend::reflect), up_to(Extend::reflect)};
  }

  Geometry geometry(Size size) {
    trapezoids.clear();
    glyphs.clear();
    for (int i = dice.between(0, 4); i > 0; --i) {
      auto& [top, bottom, left, right] = trapezoids.emplace_back(dice.trapezoid(size));
      for (Fixed* value : {&top, &bottom, &left.a.x, &left.b.y, &right.a.y, &right.b.x}) {
        if (dice.one_in(rarity)) *value = dice.extreme();
      }
      glyphs.push_back({static_cast<GlyphId>(i), offset()});
      keep(glyphs.back().id, dice.image({19, 5}, dice.pick({Format::a8, Format::argb32})));
    }
    return dice.pick<Geometry>({Everywhere{}, std::span<const Trapezoid>(trapezoids),
                                std::span<const PlacedGlyph>(glyphs)});
  }

  Composite request(Size size) {
    Composite made{.op = dice.pick({Operator::over, Operator::src, up_to(operators().back().op)}),
                   .source = operand(),
                   .geometry = geometry(size),
                   .depth = dice.one_in(2) ? Depth::eight : up_to(Depth::sixteen),
                   .stripes = dice.one_in(5) ? up_to(Stripes::vertical_bgr) : Stripes::none,
                   .component_alpha = dice.one_in(6),
                   .linear_light = dice.one_in(6),
                   .mask_blends = dice.one_in(3)};
    if (dice.one_in(3)) made.mask = operand();
    if (dice.one_in(4)) made.clip = ClipMask{some_surface(), offset()};
    if (dice.one_in(3 * rarity)) made.geometry_offset = {dice.extreme(), dice.coordinate(1)};
    return made;
  }

  reference::Dice dice{1};
  int rarity = 1;  ///< One value in this many is extreme.
  std::vector<Stop> stops{{0, dice.color()}, {0.5, dice.color()}, {0.5, {}}, {1, dice.color()}};
  std::vector<double> weights{60, -60, 0.25, 0.75};
  std::vector<Trapezoid> trapezoids;
  std::vector<PlacedGlyph> glyphs;

 private:
  virtual SurfaceId some_surface() = 0;
  virtual void keep(GlyphId id, const Image& coverage) = 0;
};

}  // namespace trapeze
