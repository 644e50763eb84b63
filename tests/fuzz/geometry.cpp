#include <compositor/context.h>
#include <compositor/cpu.h>
#include <rasterizer/vector_target.h>
#include <trapeze/error.h>
#include <trapeze/tessellator.h>

#include <algorithm>

#include "fuzz/targets.h"
#include "reference/coverage.h"
#include "reference/dice.h"

namespace trapeze::fuzz {
namespace {

using reference::count_samples;
using reference::Dice;

constexpr Box kView{0, 0, 5, 3};

Fixed any_coordinate(Dice& dice, int size) {
  return dice.one_in(5) ? dice.extreme() : dice.coordinate(size);
}

FixedPoint any_corner(Dice& dice, Size size) {
  return {any_coordinate(dice, size.width), any_coordinate(dice, size.height)};
}

double any_number(Dice& dice, double usual) {
  if (!dice.one_in(12)) return dice.real(-usual, usual);
  return dice.pick({-1, 1}) * dice.pick({0.0, 1.0, 1e-300, 0x1p-16, 32767.0, 32768.0, 1e9, 1e100});
}

Point any_point(Dice& dice) {
  return {any_number(dice, 8), any_number(dice, 8)};
}

FillRule any_rule(Dice& dice) {
  return dice.pick({FillRule::nonzero, FillRule::evenodd});
}

Path any_path(Dice& dice, int most_steps) {
  Path made;
  made.move_to(any_point(dice));
  for (int steps = dice.between(1, most_steps); steps > 0; --steps) {
    const int verb = dice.between(0, 5);
    const Point first = any_point(dice);
    const Point second = verb >= 3 ? any_point(dice) : first;
    if (verb == 0) made.move_to(first);
    if (verb == 1) made.line_to(first);
    if (verb == 2) made.line_to(first).close();
    if (verb == 3) made.quadratic_to(first, second);
    if (verb == 4) made.cubic_to(first, second, any_point(dice));
    if (verb == 5)
      made.arc_to({first, any_number(dice, 90), dice.one_in(2), dice.one_in(2), second});
  }
  return made;
}

Pen any_pen(Dice& dice) {
  Pen pen{.width = std::abs(any_number(dice, 4)),
          .cap = dice.pick({Cap::butt, Cap::round, Cap::square, Cap::triangle}),
          .join = dice.pick({Join::miter, Join::round, Join::bevel, Join::miter_clip}),
          .miter_limit = 1 + std::abs(any_number(dice, 9)),
          .dash_offset = any_number(dice, 9)};
  // Millions of dashes are allowed, and would only slow the search.
  for (int count = dice.between(-3, 3); count > 0; --count)
    pen.dashes.push_back(dice.pick({0.0, 0.5 + std::abs(any_number(dice, 4))}));
  if (dice.one_in(5)) pen.brush = Brush{any_path(dice, 3), any_rule(dice)};
  return pen;
}

void check_polygon(Dice& dice) {
  const FillRule rule = any_rule(dice);
  const Tessellation how{.view = kView, .only_samples = dice.one_in(2)};
  std::vector<reference::Contour> polygon(dice.between(1, 3));
  Path outline;
  for (reference::Contour& contour : polygon) {
    std::vector<Point> corners(dice.between(3, 12));
    for (Point& corner : corners) {
      const auto [x, y] = contour.emplace_back(any_corner(dice, kView.size()));
      corner = {x.to_double(), y.to_double()};
    }
    outline.add_polygon(corners);
  }
  require(count_samples(Tessellator().fill(outline, rule, how), kView) ==
              count_samples(polygon, rule, kView),
          "a polygon's trapezoids hold the samples inside it, once each");
}

void check_curves(Dice& dice) {
  Tessellation how{.view = kView, .only_samples = dice.one_in(2)};
  if (dice.one_in(3)) {
    const std::array columns{any_point(dice), any_point(dice), any_point(dice)};
    const auto [x, y, origin] = columns;
    how.transform = {x.x, x.y, y.x, y.y, origin.x, origin.y};
  }
  const Path curves = any_path(dice, 6);
  Tessellator worker;
  const auto trapezoids = dice.one_in(4) ? worker.fill(curves, any_rule(dice), how)
                                         : worker.stroke(curves, any_pen(dice), how);
  for (int i = 0; i < 64; ++i) {
    const FixedPoint point{{dice.between(0, kView.right * Fixed::kOne - 1)},
                           {dice.between(0, kView.bottom * Fixed::kOne - 1)}};
    require(reference::count_at(trapezoids, point) <= 1, "a path's trapezoids do not overlap");
  }
}

}  // namespace

bool tessellator(Bytes input) {
  Dice dice(input);
  if (dice.one_in(2)) {
    check_polygon(dice);
    return true;
  }
  try {
    check_curves(dice);
  } catch (const Error&) {
    return false;
  }
  return true;
}

bool rasterizer(Bytes input) {
  Dice dice(input);
  const Size size{dice.pick({1, 7, 16, 35}), dice.between(1, 3)};
  const bool is_outline = dice.one_in(2);
  const Depth depth =
      is_outline ? Depth::eight : dice.pick({Depth::eight, Depth::four, Depth::one});
  const auto& targets = rasterizer::kVectorTargets;
  rasterizer::cap_vector_target(targets.at(dice.between(0, static_cast<int>(targets.size()) - 1)));

  const FillRule rule = any_rule(dice);
  std::vector<reference::Contour> polygon(is_outline ? dice.between(1, 3) : 1);
  for (reference::Contour& contour : polygon) {
    // The longest crowd a row, so that it is wound sample by sample.
    contour.resize(is_outline ? dice.pick({dice.between(1, 8), dice.between(1, 8), 70}) : 1);
    for (FixedPoint& corner : contour) corner = any_corner(dice, size);
  }
  const bool has_weights = rule == FillRule::nonzero && dice.one_in(3);
  const int heavy = has_weights ? dice.between(1, static_cast<int>(polygon.size())) : 0;
  const reference::OwnedOutline outline(polygon, rule, heavy);
  polygon = reference::unweighted(polygon, heavy);

  std::vector<Trapezoid> trapezoids(is_outline ? 0 : dice.between(1, 6));
  for (auto& [top, bottom, left, right] : trapezoids) {
    for (Fixed* y : {&top, &bottom}) *y = any_coordinate(dice, size.height);
    for (FixedPoint* end : {&left.a, &left.b, &right.a, &right.b}) *end = any_corner(dice, size);
  }

  const auto backend = compositor::make_cpu_backend();
  compositor::Context context(*backend);
  const SurfaceId target{1};
  context.create_surface(target, size, Format::a8);
  context.composite({.target = target,
                     .op = dice.pick({Operator::over, Operator::src, Operator::add}),
                     .area = Box::of(size),
                     .source = {premultiply(Color{255, 255, 255, 255})},
                     .geometry = std::span<const Trapezoid>(trapezoids),
                     .depth = depth},
                    is_outline ? outline.get() : nullptr);
  Image drawn(size, Format::a8);
  context.read_pixels(target, {}, drawn.mutable_view());
  rasterizer::cap_vector_target(targets.back());

  const int whole = reference::samples_per_pixel(depth);
  const reference::Counts counts = is_outline ? count_samples(polygon, rule, Box::of(size))
                                              : count_samples(trapezoids, Box::of(size), depth);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const int expected = std::min(counts[y * size.width + x], whole) * 255 / whole;
      require(std::to_integer<int>(drawn.view().row(y)[x]) == expected,
              "a pixel's coverage is its count of samples");
    }
  }
  return true;
}

}  // namespace trapeze::fuzz
