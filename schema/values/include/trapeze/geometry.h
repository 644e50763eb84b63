#pragma once

#include <algorithm>

namespace trapeze {

/// A position or a displacement, y down.
struct Point {
  double x = 0;
  double y = 0;

  friend constexpr bool operator==(Point, Point) = default;
  friend constexpr Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
  friend constexpr Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
  friend constexpr Point operator-(Point a) { return {-a.x, -a.y}; }
  friend constexpr Point operator*(Point a, double k) { return {a.x * k, a.y * k}; }
  friend constexpr Point operator/(Point a, double k) { return {a.x / k, a.y / k}; }
};

/// The inner product of two displacements.
constexpr double dot(Point a, Point b) {
  return a.x * b.x + a.y * b.y;
}

/// Positive when `b` points clockwise of `a` on the screen.
constexpr double cross(Point a, Point b) {
  return a.x * b.y - a.y * b.x;
}

/// An upright rectangle, from its top left corner.
struct Rect {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;

  constexpr double right() const { return x + width; }
  constexpr double bottom() const { return y + height; }

  friend constexpr bool operator==(const Rect&, const Rect&) = default;
};

/// A circle.
struct Circle {
  Point center;
  double radius = 0;

  friend constexpr bool operator==(const Circle&, const Circle&) = default;
};

/// A width and a height in whole pixels.
struct Size {
  int width = 0;
  int height = 0;

  friend constexpr bool operator==(Size, Size) = default;
};

/// A position or a displacement in whole pixels.
struct Offset {
  int x = 0;
  int y = 0;

  friend constexpr bool operator==(Offset, Offset) = default;
  friend constexpr Offset operator+(Offset a, Offset b) { return {a.x + b.x, a.y + b.y}; }
  friend constexpr Offset operator-(Offset a, Offset b) { return {a.x - b.x, a.y - b.y}; }
  friend constexpr Offset operator-(Offset a) { return {-a.x, -a.y}; }
};

/// The whole pixels with `left <= x < right` and `top <= y < bottom`.
struct Box {
  int left = 0;
  int top = 0;
  int right = 0;
  int bottom = 0;

  /// The box of `size` whose top left pixel is `origin`.
  static constexpr Box of(Size size, Offset origin = {}) {
    return {origin.x, origin.y, origin.x + size.width, origin.y + size.height};
  }

  constexpr int width() const { return right - left; }
  constexpr int height() const { return bottom - top; }
  constexpr Size size() const { return {width(), height()}; }
  constexpr Offset origin() const { return {left, top}; }
  constexpr bool empty() const { return left >= right || top >= bottom; }

  /// Whether no side of `other` lies outside this box.
  constexpr bool contains(const Box& other) const {
    return left <= other.left && top <= other.top && other.right <= right && other.bottom <= bottom;
  }

  constexpr Box moved(Offset by) const {
    return {left + by.x, top + by.y, right + by.x, bottom + by.y};
  }

  friend constexpr bool operator==(const Box&, const Box&) = default;
};

/// The pixels that are in both boxes; `Box{}` if there are none.
constexpr Box intersection(const Box& a, const Box& b) {
  const Box both{std::max(a.left, b.left), std::max(a.top, b.top), std::min(a.right, b.right),
                 std::min(a.bottom, b.bottom)};
  return both.empty() ? Box{} : both;
}

/// The smallest box that holds the pixels of both.
constexpr Box hull(const Box& a, const Box& b) {
  if (a.empty()) return b;
  if (b.empty()) return a;
  return {std::min(a.left, b.left), std::min(a.top, b.top), std::max(a.right, b.right),
          std::max(a.bottom, b.bottom)};
}

/// The smallest rectangle around both. One with no area does not count.
constexpr Rect hull(const Rect& a, const Rect& b) {
  if (!(b.width > 0 && b.height > 0)) return a;
  if (!(a.width > 0 && a.height > 0)) return b;
  const Point corner{std::min(a.x, b.x), std::min(a.y, b.y)};
  return {corner.x, corner.y, std::max(a.right(), b.right()) - corner.x,
          std::max(a.bottom(), b.bottom()) - corner.y};
}

/// The area of the pixels in `box`.
constexpr Rect rect_of(const Box& box) {
  return {1.0 * box.left, 1.0 * box.top, 1.0 * box.right - box.left, 1.0 * box.bottom - box.top};
}

}  // namespace trapeze
