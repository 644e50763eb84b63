#include <trapeze/region.h>

#include <tessellation/runs.h>
#include "combine.h"
#include "convexity.h"
#include "trapezoid_set.h"

#include <trapeze/error.h>
#include <trapeze/tessellator.h>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "boundary.h"
#include "extent.h"

namespace trapeze {
namespace {

void check_extent(std::string_view what, double x, double y) {
  if (x >= 0 && y >= 0) return;
  throw Error(fmt::format("a region's {} must be 0 or more, not {} by {}", what, x, y));
}

/// Nothing beyond the reach of any region.
std::optional<Fixed> to_fixed(double coordinate) {
  if (std::isnan(coordinate)) throw Error("a position in a region must be a number");
  return Fixed::holds(coordinate) ? std::optional(Fixed::nearest(coordinate)) : std::nullopt;
}

/// Nothing if the trapezoid has no point at that height.
std::optional<Span> span_of(const Trapezoid& trapezoid, Fixed y) {
  if (y < trapezoid.top || y >= trapezoid.bottom) return std::nullopt;
  const Span span{tessellation::first_point_from(trapezoid.left, y).to_double(),
                  tessellation::first_point_from(trapezoid.right, y).to_double()};
  return span.left < span.right ? std::optional(span) : std::nullopt;
}

}  // namespace

/// What a region was made from.
struct Region::Figure {
  Path path;
  FillRule rule = FillRule::nonzero;
  double flatness = kFlatness;
  std::optional<Pen> pen;  ///< Takes the place of the rule.
};

struct Region::Body {
  Body(std::vector<Trapezoid> cut, std::shared_ptr<const Figure> origin, const Transform& placement)
      : trapezoids(std::move(cut)), figure(std::move(origin)), transform(placement) {}
  Body(const Region& a, const Region& b, tessellation::SetOperation operation)
      : trapezoids(of(a), of(b), operation) {}

  static const tessellation::TrapezoidSet& of(const Region& region) {
    static const tessellation::TrapezoidSet none;
    return region.body_ ? region.body_->trapezoids : none;
  }

  static Region combine(const Region& a, const Region& b, tessellation::SetOperation operation) {
    Region result;
    result.body_ = std::make_shared<Body>(a, b, operation);
    return result;
  }

  tessellation::TrapezoidSet trapezoids;
  std::shared_ptr<const Figure> figure;  ///< Null after a set operation.
  Transform transform;                   ///< From the figure to the trapezoids.
};

Region::Region(std::shared_ptr<const Figure> figure, const Transform& transform) {
  Tessellator tessellator;
  const Tessellation how{.transform = transform, .flatness = figure->flatness};
  std::vector<Trapezoid> trapezoids;
  // Edges that double back leave trapezoids of no width, which would count as points.
  for (const Trapezoid& part : figure->pen ? tessellator.stroke(figure->path, *figure->pen, how)
                                           : tessellator.fill(figure->path, figure->rule, how)) {
    if (part.top < part.bottom && tessellation::is_left_of(part.left, part.right, part.top))
      trapezoids.push_back(part);
  }
  body_ = std::make_shared<Body>(std::move(trapezoids), std::move(figure), transform);
}

Region::Region(Path path, FillRule rule, double flatness)
    : Region(std::make_shared<Figure>(Figure{std::move(path), rule, flatness}), {}) {}

Region::Region(const Rect& rect) : Region(Path().add_rect(rect)) {
  check_extent("size", rect.width, rect.height);
}

Region Region::ellipse(Point center, Point radii, double flatness) {
  check_extent("radii", radii.x, radii.y);
  return Region(Path().add_ellipse(center, radii), FillRule::nonzero, flatness);
}

Region Region::polygon(std::span<const Point> corners, FillRule rule) {
  return Region(Path().add_polygon(corners), rule);
}

Region Region::stroke(Path path, Pen pen, double flatness) {
  Figure figure{.path = std::move(path), .flatness = flatness, .pen = std::move(pen)};
  return {std::make_shared<Figure>(std::move(figure)), {}};
}

Region operator|(const Region& a, const Region& b) {
  if (Region::Body::of(a).empty()) return b;
  if (Region::Body::of(b).empty()) return a;
  return Region::Body::combine(a, b, [](bool p, bool q) { return p || q; });
}

Region operator&(const Region& a, const Region& b) {
  return Region::Body::combine(a, b, [](bool p, bool q) { return p && q; });
}

Region operator-(const Region& a, const Region& b) {
  if (Region::Body::of(b).empty()) return a;
  return Region::Body::combine(a, b, [](bool p, bool q) { return p && !q; });
}

Region operator^(const Region& a, const Region& b) {
  return Region::Body::combine(a, b, [](bool p, bool q) { return p != q; });
}

Region Region::transformed(const Transform& transform) const {
  if (!transform.is_finite()) throw Error("a region's transform must be finite");
  if (!body_ || transform == Transform{}) return *this;
  if (transform.determinant() == 0) return {};
  if (body_->figure) return {body_->figure, transform * body_->transform};
  return {std::make_shared<Figure>(Figure{path()}), transform};
}

bool Region::is_convex() const {
  return tessellation::fill_their_hull(trapezoids());
}

bool Region::is_rectangular() const {
  return contains(Region(bounds()));
}

Rect Region::bounds() const {
  tessellation::Extent extent;
  for (const Trapezoid& trapezoid : trapezoids()) {
    for (const Point corner : tessellation::corners_of(trapezoid)) extent.include(corner);
  }
  return empty() ? Rect{} : extent.rect();
}

bool Region::contains(Point point) const {
  const std::optional<Fixed> x = to_fixed(point.x);
  const std::optional<Fixed> y = to_fixed(point.y);
  return x && y && std::ranges::any_of(trapezoids(), [&](const Trapezoid& trapezoid) {
           const std::optional<Span> span = span_of(trapezoid, *y);
           return span && span->left <= x->to_double() && x->to_double() < span->right;
         });
}

std::vector<Span> Region::spans(double y) const {
  const std::optional<Fixed> height = to_fixed(y);
  if (!height) return {};
  std::vector<Span> pieces;
  for (const Trapezoid& trapezoid : trapezoids()) {
    if (const std::optional<Span> span = span_of(trapezoid, *height)) pieces.push_back(*span);
  }
  std::ranges::sort(pieces, {}, &Span::left);
  std::vector<Span> joined;
  for (const Span piece : pieces) {
    if (joined.empty() || joined.back().right < piece.left) joined.push_back(piece);
    joined.back().right = piece.right;
  }
  return joined;
}

std::vector<Box> Region::pixels(const Box& within) const {
  return tessellation::centers_inside(trapezoids(), within);
}

std::span<const Trapezoid> Region::trapezoids() const {
  return Body::of(*this).all();
}

Path Region::path() const {
  if (const Figure* figure = body_ ? body_->figure.get() : nullptr; figure && !figure->pen) {
    Path own = Path().add_path(figure->path, body_->transform);
    const FillRule other =
        figure->rule == FillRule::nonzero ? FillRule::evenodd : FillRule::nonzero;
    const Region twin(own, other, figure->flatness);
    if (std::ranges::equal(twin.trapezoids(), trapezoids()) || twin == *this) return own;
  }
  Path outline;
  for (const auto& loop : tessellation::boundary_of(trapezoids())) outline.add_polygon(loop);
  return outline;
}

}  // namespace trapeze
