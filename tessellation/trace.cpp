#include "trace.h"

#include "walk.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <utility>

namespace trapeze::tessellation {
namespace {

/// A curve across all of 16.16, at the finest flatness, takes a tenth of this. But a pen or a miter
/// of vast reach hides no part of a vast curve, which would then take any amount of memory.
constexpr int kMostSteps = 1 << 18;

[[noreturn, gnu::cold, gnu::noinline]] void refuse_curve() {
  throw Error(ErrorKind::quota,
              fmt::format("a stroked curve needs more than the limit of {} steps", kMostSteps));
}

/// Zero for a vector too short to have a direction.
Point unit(Point vector) {
  const double size = length(vector);
  return size > 0 ? vector * (1 / size) : Point{};
}

/// The way from the first of some points to the nearest one that differs.
template <typename Iterator>
Point first_heading(Iterator first, Iterator last) {
  for (Iterator other = first + 1; other != last; ++other) {
    if (*other != *first) return unit(*other - *first);
  }
  return {};
}

/// Good to about a millionth for the gentle pieces that halving leaves.
template <typename Curve>
double length_of(const Curve& curve) {
  const auto by_chords = [&](int chords) {
    double sum = 0;
    Point from = curve.start;
    for (int i = 1; i <= chords; ++i) {
      const double t = static_cast<double>(i) / chords;
      const Point to = curve.at(1 - t, t);
      sum += length(to - std::exchange(from, to));
    }
    return sum;
  };
  return (4 * by_chords(32) - by_chords(16)) / 3;
}

class Tracer {
 public:
  Tracer(const View& view, Fidelity fidelity, TraceScratch& scratch, const ContourSink& sink)
      : view_(view),
        fidelity_(fidelity),
        segments_(scratch.segments),
        stations_(scratch.stations),
        sink_(sink) {}

  void move(Point point) {
    check_coordinates(point);
    segments_.clear();
    start_ = current_ = point;
    drawn_ = false;
  }

  void line(Point end) {
    check_coordinates(end);
    drawn_ = true;
    smooth_ = false;
    add_chord(end);
  }

  template <typename Curve>
  void curve(const Curve& whole) {
    drawn_ = true;
    smooth_ = false;
    steps_ = 0;
    const auto is_hidden = [&](const auto& hull) {
      Extent extent;
      for (const Point point : hull) extent.include(view_.transform(point));
      return extent.misses(view_.extent);
    };
    divide(whole, fidelity_.distance, is_hidden, [&](const Curve& piece, int chords) {
      count_step();
      if (chords > 0) return add_piece(piece, chords);
      if (add_chord(piece.end)) segments_.back().length = length_of(piece);
    });
  }

  void end_contour(bool closed) {
    if (closed) line(start_);
    if (!drawn_) return;
    if (segments_.empty()) {
      add_heading({1, 0});
      closed = false;
    }
    sink_(segments_, closed);
  }

 private:
  template <typename Curve>
  static Station station(const Curve& curve, double t) {
    const auto [a, b, c] = curve.tangent_polynomial();
    return {t, curve.at(1 - t, t), unit((a * t + b) * t + c)};
  }

  template <typename Curve>
  void add_piece(const Curve& curve, int chords) {
    const auto points = curve.points();
    const Point heading = first_heading(points.begin(), points.end());
    if (heading == Point{}) return;
    // Each waits for a root and a division. In a loop of their own, they wait together.
    stations_[0] = {0, curve.start, heading};
    for (int i = 1; i < chords; ++i) stations_[i] = station(curve, static_cast<double>(i) / chords);
    stations_[chords] = {1, curve.end, -first_heading(points.rbegin(), points.rend())};
    for (int i = 0; i < chords; ++i) add_stretch(curve, stations_[i], stations_[i + 1], 0);
  }

  /// Halves a stretch until it turns no more than the pen does at one of its corners.
  template <typename Curve>
  [[gnu::always_inline]] void add_stretch(const Curve& curve, const Station& from,
                                          const Station& to, int halvings) {
    count_step();
    const Point chord = to.point - from.point;
    const double size = length(chord);
    if (std::min(dot(chord, from.tangent), dot(chord, to.tangent)) > fidelity_.alignment * size) {
      const Point turn = to.tangent - from.tangent;
      add({from.point, to.point, from.tangent, to.tangent, size * (1 + dot(turn, turn) / 24)});
    } else {
      add_sharp_stretch(curve, from, to, halvings, size);
    }
  }

  template <typename Curve>
  [[gnu::noinline]] void add_sharp_stretch(const Curve& curve, const Station& from,
                                           const Station& to, int halvings, double size) {
    constexpr int kMostHalvings = 12;
    if (halvings < kMostHalvings && (halvings < 2 || size > fidelity_.distance / 16)) {
      const Station middle = station(curve, (from.t + to.t) / 2);
      add_stretch(curve, from, middle, halvings + 1);
      add_stretch(curve, middle, to, halvings + 1);
    } else {
      // A cusp, or as good as one. The pen turns on the spot.
      if (from.t == 0) add_heading(from.tangent);
      add_chord(to.point);
      if (to.t == 1) add_heading(to.tangent);
    }
  }

  void count_step() {
    if (++steps_ > kMostSteps) refuse_curve();
  }

  bool add_chord(Point end) {
    const double size = length(end - current_);
    if (size == 0) return false;
    const Point tangent = (end - current_) / size;
    add({current_, end, tangent, tangent, size});
    return true;
  }

  void add_heading(Point tangent) { add({current_, current_, tangent, tangent, 0}); }

  [[gnu::always_inline]] void add(const Segment& segment) {
    // Field by field, since a copy of the whole would wait for the stores that made it.
    Segment& added = segments_.emplace_back();
    added = {segment.from,        segment.to,     segment.start_tangent,
             segment.end_tangent, segment.length, std::exchange(smooth_, true)};
    current_ = segment.to;
  }

  const View& view_;
  Fidelity fidelity_;
  std::vector<Segment>& segments_;
  std::span<Station> stations_;
  const ContourSink& sink_;
  Point start_;
  Point current_;
  int steps_ = 0;  ///< Of the current curve.
  bool drawn_ = false;
  bool smooth_ = false;
};

}  // namespace

void trace(const Path& path, const View& view, Fidelity fidelity, TraceScratch& scratch,
           const ContourSink& sink) {
  Tracer tracer(view, fidelity, scratch, sink);
  walk(path, std::identity{}, tracer);
}

}  // namespace trapeze::tessellation
