#include "monotone.h"

#include "predicates.h"

#include <algorithm>
#include <array>

namespace trapeze::tessellation {
namespace {

/// Walks from the contour's top corner in one direction.
template <int kStep>
class Side {
 public:
  Side(std::span<const FixedPoint> contour, const FixedPoint* top)
      : first_(&contour.front()), last_(&contour.back()), corner_(top) {}

  /// Moves to the next edge that is not horizontal.
  void advance() {
    do {
      edge.a = *corner_;
      corner_ =
          corner_ == (kStep > 0 ? last_ : first_) ? (kStep > 0 ? first_ : last_) : corner_ + kStep;
      edge.b = *corner_;
    } while (edge.a.y == edge.b.y);
  }

  const FixedPoint* corner() const { return corner_; }

  Line edge{};

 private:
  const FixedPoint* first_;
  const FixedPoint* last_;
  const FixedPoint* corner_;
};

/// Whether the contour changes between falling and rising exactly twice.
bool has_two_sides(std::span<const FixedPoint> contour) {
  int turns = 0;
  int first = 0;
  int heading = 0;
  Fixed y = contour.back().y;
  for (const FixedPoint corner : contour) {
    const int step = static_cast<int>(corner.y > y) - static_cast<int>(corner.y < y);
    turns += static_cast<int>(step * heading < 0);
    heading = step != 0 ? step : heading;
    first = first != 0 ? first : step;
    y = corner.y;
  }
  return turns + static_cast<int>(first != heading) == 2;
}

}  // namespace

bool tessellate_monotone(std::span<const FixedPoint> contour, std::vector<Trapezoid>& trapezoids) {
  if (!has_two_sides(contour)) return false;
  const FixedPoint* top = contour.data();
  Fixed highest = top->y;
  Fixed lowest = top->y;
  for (const FixedPoint& corner : contour) {
    top = corner.y < highest ? &corner : top;
    highest.raw = std::min(highest.raw, corner.y.raw);
    lowest.raw = std::max(lowest.raw, corner.y.raw);
  }

  Side<1> forward(contour, top);
  Side<-1> backward(contour, top);
  const Line& a = forward.edge;
  const Line& b = backward.edge;
  const std::size_t first = trapezoids.size();
  bool a_is_ever_left = false;
  bool a_is_ever_right = false;
  const auto compare = [&](Wide a_right_of_b) {
    a_is_ever_left |= a_right_of_b < 0;
    a_is_ever_right |= a_right_of_b > 0;
  };

  for (Fixed y = top->y; y < lowest;) {
    // One side has a corner at each end of the band, so testing corners finds any crossing.
    const bool a_turns = forward.corner()->y == y;
    if (a_turns) forward.advance();
    if (backward.corner()->y == y) backward.advance();
    compare(a_turns ? side_of(b, a.a) : -side_of(a, b.a));
    compare(a.b.y < b.b.y ? side_of(b, a.b) : -side_of(a, b.b));
    const Fixed bottom = std::min(a.b.y, b.b.y);
    trapezoids.push_back(a_is_ever_right ? Trapezoid{y, bottom, b, a} : Trapezoid{y, bottom, a, b});
    y = bottom;
  }
  if (a_is_ever_left && a_is_ever_right) trapezoids.resize(first);
  return !(a_is_ever_left && a_is_ever_right);
}

}  // namespace trapeze::tessellation
