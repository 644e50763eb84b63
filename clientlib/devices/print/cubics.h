#pragma once

#include <trapeze/path.h>

#include <cmath>

namespace trapeze::print {

/// Gives `sink` a rational quadratic as cubics. One cubic strays from a quarter of a circle by
/// 1/3700 of the radius, and each halving divides that by 64, so long arcs are halved.
void emit_conic(Point start, Point control, Point end, double weight, auto& sink) {
  constexpr double kLongChord = 50;
  constexpr double kNearlyFlat = 0.99;
  if (weight < kNearlyFlat && dot(end - start, end - start) > kLongChord * kLongChord) {
    const Point before = (start + control * weight) / (1 + weight);
    const Point after = (end + control * weight) / (1 + weight);
    const Point middle = (before + after) / 2;
    const double half = std::sqrt((1 + weight) / 2);
    emit_conic(start, before, middle, half, sink);
    emit_conic(middle, after, end, half, sink);
    return;
  }
  const double pull = 4 * weight / (3 * (1 + weight));
  sink.cubic(start + (control - start) * pull, end + (control - end) * pull, end);
}

/// Calls `move`, `line` and `cubic` of `sink` along a path, and `close` if it has that.
void emit_cubics(const Path& path, auto& sink) {
  const Point* next = path.points().data();
  const double* weight = path.weights().data();
  for (const Path::Verb verb : path.verbs()) {
    switch (verb) {
      case Path::Verb::move:
        sink.move(*next++);
        break;
      case Path::Verb::line:
        sink.line(*next++);
        break;
      case Path::Verb::quadratic:
      case Path::Verb::arc:
        emit_conic(next[-1], next[0], next[1], verb == Path::Verb::arc ? *weight++ : 1, sink);
        next += 2;
        break;
      case Path::Verb::cubic:
        sink.cubic(next[0], next[1], next[2]);
        next += 3;
        break;
      case Path::Verb::close:
        if constexpr (requires { sink.close(); }) sink.close();
        break;
    }
  }
}

}  // namespace trapeze::print
