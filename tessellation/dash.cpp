#include "dash.h"

#include <trapeze/error.h>
#include <trapeze/limits.h>
#include <trapeze/trigonometry.h>

#include <fmt/core.h>

#include <cmath>
#include <numeric>
#include <utility>

namespace trapeze::tessellation {
namespace {

/// Distances along a segment.
struct Range {
  double from;
  double to;
};

/// The part of a segment that is in view; the empty range at its end if there is none.
Range visible_range(const Segment& segment, const View& view) {
  const Point start = view.transform(segment.from);
  const Point run = view.transform(segment.to) - start;
  double enters = 0;
  double leaves = 1;
  for (const auto axis : {&Point::x, &Point::y}) {
    const double low = view.extent.min.*axis - start.*axis;
    const double high = view.extent.max.*axis - start.*axis;
    if (run.*axis != 0) {
      enters = std::max(enters, (run.*axis > 0 ? low : high) / run.*axis);
      leaves = std::min(leaves, (run.*axis > 0 ? high : low) / run.*axis);
    } else if (low > 0 || high < 0) {
      leaves = -1;
    }
  }
  if (enters > leaves) return {segment.length, segment.length};
  return {enters * segment.length, leaves * segment.length};
}

Segment part_of(const Segment& segment, Range range) {
  Segment part = segment;
  const auto move_end = [&](double distance, Point& point, Point& tangent) {
    const double t = distance / segment.length;
    if (segment.is_straight() && segment.length == length(segment.to - segment.from)) {
      point = segment.from + segment.start_tangent * distance;
      return;
    }
    point = segment.from + (segment.to - segment.from) * t;
    tangent = segment.start_tangent + (segment.end_tangent - segment.start_tangent) * t;
    tangent = tangent / length(tangent);
  };
  if (range.from > 0) move_end(range.from, part.from, part.start_tangent);
  if (range.to < segment.length) move_end(range.to, part.to, part.end_tangent);
  part.length = range.to - range.from;
  return part;
}

}  // namespace

bool Dasher::start(const Pen& pen) {
  if (pen.dashes.empty()) return false;
  // An odd number of lengths repeats, so that dashes and gaps take turns.
  const std::size_t count = pen.dashes.size();
  lengths_.resize(count % 2 == 0 ? count : 2 * count);
  for (std::size_t i = 0; i < lengths_.size(); ++i) lengths_[i] = pen.dashes[i % count];
  period_ = std::accumulate(lengths_.begin(), lengths_.end(), 0.0);
  if (period_ == 0) return false;
  offset_ = std::fmod(pen.dash_offset, period_);
  if (offset_ < 0) offset_ += period_;
  dashes_left_ = limits::kDashes;
  return true;
}

void Dasher::cut(std::span<const Segment> contour, bool closed, const View& view,
                 const ContourSink& sink) {
  index_ = 0;
  remaining_ = lengths_.front();
  skip(offset_);
  dash_.clear();
  first_dash_.clear();
  holds_back_ = closed && is_on();

  const double dashes_per_length = static_cast<double>(lengths_.size()) / 2 / period_;
  for (const Segment& segment : contour) {
    auto [at, end] = visible_range(segment, view);
    dashes_left_ -= (end - at) * dashes_per_length;
    // The second test is for dashes too fine for a double to step through, this far along.
    if (dashes_left_ < 0 || (at < end && end + 1 / dashes_per_length == end)) {
      throw Error(ErrorKind::quota,
                  fmt::format("a stroke has more than the limit of {} dashes", limits::kDashes));
    }
    if (at > 0) {
      end_dash(sink);
      skip(at);
    }
    for (; remaining_ <= end - at && (at < end || segment.length > 0); next_length()) {
      if (is_on()) dash_.push_back(part_of(segment, {at, at + remaining_}));
      end_dash(sink);
      at += remaining_;
    }
    if (is_on() && (at < end || segment.length == 0)) dash_.push_back(part_of(segment, {at, end}));
    remaining_ -= end - at;
    if (end < segment.length) {
      end_dash(sink);
      skip(segment.length - end);
    }
  }

  dash_.insert(dash_.end(), first_dash_.begin(), first_dash_.end());
  if (!dash_.empty()) sink(dash_, holds_back_);
}

void Dasher::next_length() {
  index_ = index_ + 1 < lengths_.size() ? index_ + 1 : 0;
  remaining_ = lengths_[index_];
}

void Dasher::skip(double distance) {
  if (distance >= period_) distance = std::fmod(distance, period_);
  while (distance > 0 && distance >= remaining_) {
    distance -= remaining_;
    next_length();
  }
  remaining_ -= distance;
}

void Dasher::end_dash(const ContourSink& sink) {
  if (std::exchange(holds_back_, false)) {
    first_dash_.swap(dash_);
  } else if (!dash_.empty()) {
    sink(dash_, false);
  }
  dash_.clear();
}

}  // namespace trapeze::tessellation
