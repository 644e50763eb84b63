#include "stroke.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace trapeze::tessellation {
namespace {

/// The most of its radius that a pen loses to flattening.
constexpr double kCoarsestPen = 0.125;

/// The radius that sets how finely a pen is drawn. The rim of one that dwarfs both the path and the
/// view never shows, and its many long edges would all cross.
double telling_radius(const Path& path, double radius, const View& view) {
  constexpr double kWidePixels = 1024;
  if (radius * view.transform.largest_scale() < kWidePixels) return radius;
  const std::optional<Transform> to_path = view.transform.inverse();
  if (!to_path) return radius;
  Extent scene = Extent::of(to_path->map_bounds(view.extent.rect()));
  for (const Point point : path.points()) scene.include(point);
  return std::min(radius, 2 * length(scene.max - scene.min));
}

bool has_length(std::span<const Segment> contour) {
  return std::ranges::any_of(contour, [](const Segment& segment) { return segment.length > 0; });
}

/// To the left of `heading`, on the screen.
Point normal(Point heading) {
  return {heading.y, -heading.x};
}

}  // namespace

void Stroker::stroke(const Path& path, const Pen& pen, const View& view, Depth depth,
                     Polygon& polygon) {
  if (view.transform.determinant() == 0) return;
  pen_ = &pen;
  view_ = &view;
  polygon_ = &polygon;
  scale_ = view.transform.largest_scale();
  tolerance_ = view.flatness / scale_;
  if (pen.brush) {
    stroke_with_brush(path, depth);
  } else if (pen.width > 0) {
    stroke_with_circle(path, depth);
  }
}

void Stroker::stroke_with_circle(const Path& path, Depth depth) {
  radius_ = pen_->width / 2;
  // The pen's error adds to the path's, and is the cheaper to make small.
  const double pen_tolerance =
      std::clamp(tolerance_ / 2 / telling_radius(path, radius_, *view_), 1e-9, kCoarsestPen);
  pen_polygon_.set_tolerance(pen_tolerance);

  hairline_.start(depth, view_->transform.determinant() < 0);
  const bool thin = hairline_.outgrows(radius_ * (1 - kCoarsestPen), view_->transform);
  const double radii = std::max(std::numbers::sqrt2, pen_->reach());
  follow(path, radii * radius_ * scale_, 1 - pen_tolerance,
         [this, thin](std::span<const Segment> contour, bool closed) {
           outline(contour, closed);
           if (thin && (pen_->cap != Cap::butt || has_length(contour)))
             hairline_.add(spine_of(contour), {}, view_->extent, *polygon_);
         });
}

void Stroker::stroke_with_brush(const Path& path, Depth depth) {
  if (!convolver_.start(*pen_->brush, *view_)) return;
  hairline_.start(depth, false);
  follow(path, convolver_.reach(), 1 - kCoarsestPen,
         [this](std::span<const Segment> contour, bool /*closed*/) {
           const std::span<const Point> spine = spine_of(contour);
           convolver_.add(spine, view_->extent, *polygon_);
           hairline_.add(spine, convolver_.core(), view_->extent, *polygon_);
         });
}

/// Hands `sink` each contour or dash that may show, for a pen that reaches so many pixels.
void Stroker::follow(const Path& path, double reach, double alignment, const ContourSink& sink) {
  // What the view leaves of a dash is never short enough to be taken for a speck, if it shows.
  constexpr double kSpeck = 2;
  const View within_reach{view_->transform, view_->extent.grown(reach + kSpeck + view_->flatness),
                          view_->flatness};
  const Fidelity fidelity{tolerance_, alignment};
  if (!dasher_.start(*pen_)) return trace(path, within_reach, fidelity, scratch_, sink);
  trace(path, within_reach, fidelity, scratch_, [&](std::span<const Segment> contour, bool closed) {
    dasher_.cut(contour, closed, within_reach, sink);
  });
}

/// The corners of a contour, in device pixels.
std::span<const Point> Stroker::spine_of(std::span<const Segment> contour) {
  spine_.assign(1, view_->transform(contour.front().from));
  for (const Segment& segment : contour) spine_.push_back(view_->transform(segment.to));
  return spine_;
}

void Stroker::outline(std::span<const Segment> contour, bool closed) {
  const Segment& first = contour.front();
  const Segment& last = contour.back();
  left_.clear();
  right_.clear();
  if (!closed) {
    left_.push_back(first.from + normal(first.start_tangent) * radius_);
    right_.push_back(first.from - normal(first.start_tangent) * radius_);
  }

  // If every corner of a ring were cut short over one spot, that spot would become a hole. The
  // first segment keeps its two corners apart.
  double room = closed ? first.length / 2 : first.length;
  for (std::size_t i = 0; i + 1 < contour.size(); ++i) {
    add_body(contour[i]);
    add_join(contour[i], contour[i + 1], std::min(room, contour[i + 1].length));
    room = contour[i + 1].length;
  }
  add_body(last);

  if (closed) {
    add_join(last, first, std::min(room, first.length / 2));
    std::reverse(right_.begin(), right_.end());
    emit(right_);
  } else {
    add_cap(left_, last.to, last.end_tangent);
    left_.insert(left_.end(), right_.rbegin(), right_.rend());
    add_cap(left_, first.from, -first.start_tangent);
  }
  emit(left_);
}

void Stroker::add_body(const Segment& segment) {
  const Point start_rib = normal(segment.start_tangent) * radius_;
  const Point end_rib = normal(segment.end_tangent) * radius_;

  // Past the centre of a tight curve the pen runs backwards. That triangle is traced the other way
  // round, so that it too winds like all the rest.
  const Point chord = segment.to - segment.from;
  const double spread = cross(start_rib, end_rib);
  if (std::max(std::abs(cross(chord, start_rib)), std::abs(cross(chord, end_rib))) <
      std::abs(spread)) {
    const double to_center = cross(chord, end_rib) / spread;
    const double sign = to_center > 0 ? 1 : -1;
    const Point center = segment.from + start_rib * to_center;
    Side& inner = to_center > 0 ? left_ : right_;
    inner.insert(inner.end(),
                 {center, segment.to + end_rib * sign, segment.from + start_rib * sign, center});
  }
  left_.push_back(segment.to + end_rib);
  right_.push_back(segment.to - end_rib);
}

void Stroker::add_join(const Segment& in, const Segment& out, double room) {
  const double sine = cross(in.end_tangent, out.start_tangent);
  const double cosine = dot(in.end_tangent, out.start_tangent);
  if (cosine > 0.999 && radius_ * std::abs(sine) < tolerance_ / 16) return;

  const int turn = sine >= 0 ? 1 : -1;
  Side& outer = turn > 0 ? left_ : right_;
  Side& inner = turn > 0 ? right_ : left_;
  const Point corner = out.from;
  const Point before = normal(in.end_tangent) * turn;
  const Point after = normal(out.start_tangent) * turn;
  const auto miter = [&] { return (before + after) * (radius_ / (1 + cosine)); };

  // Inside the turn, going by way of the corner is always right. Where the two segments both cover
  // that detour, stopping at the point where their sides meet covers the same with no crossing.
  if (in.is_straight() && out.is_straight() &&
      radius_ * std::abs(sine) < room * std::min(1.0, 1 + cosine) && cosine > -0.9999) {
    inner.back() = corner - miter();
  } else {
    inner.push_back(corner);
    inner.push_back(corner - after * radius_);
  }

  const Join join = out.smooth ? Join::round : pen_->join;
  const bool is_pointed = join == Join::miter || join == Join::miter_clip;
  if (is_pointed && (1 + cosine) * pen_->miter_limit * pen_->miter_limit >= 2) {
    if (in.is_straight()) outer.pop_back();
    outer.push_back(corner + miter());
    if (out.is_straight()) return;
  } else if (join == Join::miter_clip) {
    // Each side runs on until it is the limit ahead of the corner, along the miter's axis.
    const double run = (pen_->miter_limit - std::sqrt(std::max(0.0, 1 + cosine) / 2)) /
                       std::sqrt((1 - cosine) / 2);
    outer.push_back(corner + (before + in.end_tangent * run) * radius_);
    outer.push_back(corner + (after - out.start_tangent * run) * radius_);
  }
  if (join == Join::round) add_arc(outer, corner, before, after, turn);
  outer.push_back(corner + after * radius_);
}

void Stroker::add_cap(Side& side, const Point& end, const Point& heading) {
  const Point left = normal(heading);
  switch (pen_->cap) {
    case Cap::butt:
      break;
    case Cap::round:
      add_arc(side, end, left, -left, 1);
      break;
    case Cap::square:
      side.push_back(end + (heading + left) * radius_);
      side.push_back(end + (heading - left) * radius_);
      break;
    case Cap::triangle:
      side.push_back(end + heading * radius_);
      break;
  }
}

void Stroker::add_arc(Side& side, const Point& center, const Point& from, const Point& to,
                      int turn) {
  pen_polygon_.for_each_between(from, to, turn,
                                [&](Point corner) { side.push_back(center + corner * radius_); });
}

void Stroker::emit(Side& loop) {
  const Transform transform = view_->transform;
  for (Point& point : loop) point = transform(point);
  polygon_->add_contour(loop, view_->extent);
}

}  // namespace trapeze::tessellation
