#include "layout.h"

namespace trapeze::svg {
namespace {

// The share of a chunk that lies to the left of its position.
double lead_of(const Style& style, bool right_to_left) {
  if (style.anchor == Anchor::middle) return 0.5;
  return (style.anchor == Anchor::end) != right_to_left ? 1 : 0;
}

class Typesetter {
 public:
  explicit Typesetter(const Content& content)
      : content_(content), turn_(content.turn()), to_line_(*turn_.inverse()) {}

  void set(Chunk& chunk) {
    const Character& first = content_.characters[chunk.begin];
    const Point start = start_of(first);
    path_ = first.span->path;

    // `dx` and `dy` add up in the order of the characters, whichever way those run.
    std::vector<Point> nudges;
    Point nudge;
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
      nudge = nudge + to_line_(content_.characters[i].nudge);
      nudges.push_back(nudge);
    }
    double advance = 0;
    for (const Cluster& cluster : chunk.clusters) advance += cluster.advance();

    const bool right_to_left = content_.spans.front().style.right_to_left;
    const double lead = lead_of(first.span->style, right_to_left);
    // The anchor takes in what the nudges add to the length, at the end where reading stops.
    const double spread = nudge.x - nudges.front().x;
    Point pen{start.x - lead * advance - (right_to_left ? 1 - lead : lead) * spread, start.y};
    for (Cluster& cluster : chunk.clusters) {
      place(cluster, pen + nudges[cluster.begin - chunk.begin], lead);
      pen.x += cluster.advance();
    }
    const Point end = start + nudge + Point{right_to_left ? -advance : advance, 0};
    if (path_ == nullptr) position_ = turn_(end);
    on_path_ = end;
  }

 private:
  // In the coordinates of the line, which on a path are the distances along it and off it.
  Point start_of(const Character& first) const {
    const TextPath* path = first.span->path;
    if (path == nullptr)
      return to_line_({first.x.value_or(position_.x), first.y.value_or(position_.y)});
    return {(content_.is_vertical() ? first.y : first.x).value_or(0),
            path == path_ ? on_path_.y : 0};
  }

  void place(Cluster& cluster, Point at, double lead) {
    const Character& character = content_.characters[cluster.begin];
    Transform frame = turn_;
    if (path_ != nullptr) {
      // The middle of a cluster touches the path.
      const double half = cluster.width * cluster.stretch / 2;
      const auto tangent = path_->frame(at.x + half, lead);
      if (!tangent) return;
      frame = *tangent;
      at.x = -half;
      if (frame.is_finite()) position_ = frame({half, 0});
    }
    const Transform placement =
        frame * Transform::translation(at.x, at.y + character.span->drop()) *
        Transform::rotation(character.rotation) * Transform::scaling(cluster.stretch, 1);
    if (placement.is_finite()) cluster.placement = placement;
  }

  const Content& content_;
  Transform turn_;
  Transform to_line_;
  Point position_;                  // The current text position, in the user's coordinates.
  const TextPath* path_ = nullptr;  // Of the latest chunk.
  Point on_path_;                   // Where that one ends.
};

}  // namespace

void lay_out(const Content& content, std::span<Chunk> chunks) {
  Typesetter typesetter(content);
  for (Chunk& chunk : chunks) typesetter.set(chunk);
}

}  // namespace trapeze::svg
