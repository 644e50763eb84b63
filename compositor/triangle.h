// One triangle of a mesh: the pixels that it covers, and its values there. Both back ends set up
// their triangles here, so all that is left to a kernel or a shader is to add 32-bit integers.
#pragma once

#include <values/mesh.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

namespace trapeze::compositor {

/// A value in 16.16 that is linear in a pixel's position. Sums wrap, which does no harm, since the
/// true value at a covered pixel is in range.
struct FixedPlane {
  std::uint32_t origin = 0;  ///< At pixel (0, 0).
  std::uint32_t dx = 0;
  std::uint32_t dy = 0;

  std::uint32_t at(int x, int y) const { return origin + dx * x + dy * y; }
};

class Triangle {
 public:
  /// The triangle whose indices start at `first`.
  Triangle(const Mesh& mesh, std::size_t first)
      : a_(mesh.vertices[mesh.indices[first]]),
        b_(mesh.vertices[mesh.indices[first + 1]]),
        c_(mesh.vertices[mesh.indices[first + 2]]) {}

  /// Holds every pixel whose centre it covers.
  Box bounds() const {
    return {first_center(std::min({a_.x, b_.x, c_.x})), first_center(std::min({a_.y, b_.y, c_.y})),
            first_center(std::max({a_.x, b_.x, c_.x})), first_center(std::max({a_.y, b_.y, c_.y}))};
  }
  /// Twice its area. The rest is for a triangle where that is not zero.
  std::int64_t cross() const { return cross(a_, b_, c_); }

  bool has_one_color() const { return a_.color == b_.color && a_.color == c_.color; }
  bool has_one_texel() const {
    return a_.u == b_.u && a_.u == c_.u && a_.v == b_.v && a_.v == c_.v;
  }
  std::uint32_t first_color() const { return a_.color; }

  /// Blue, green, red and alpha. The whole part of each is the channel, rounded to nearest.
  std::array<FixedPlane, 4> colors() const;
  /// u and v. The whole part of each is a texel and, unless `is_nearest`, the next eight bits are
  /// the weight of the one after it.
  std::array<FixedPlane, 2> texels(bool is_nearest) const;

  /// Calls `visit(y, left, right)`, from the top down, for the covered pixels of `box`, which lies
  /// within the bounds.
  template <typename Visit>
  [[gnu::always_inline]] void for_each_span(const Box& box, const Visit& visit) const {
    const FixedVertex* top = &a_;
    const FixedVertex* middle = &b_;
    const FixedVertex* bottom = &c_;
    if (top->y > middle->y) std::swap(top, middle);
    if (middle->y > bottom->y) std::swap(middle, bottom);
    if (top->y > middle->y) std::swap(top, middle);

    Edge tall(*top, *bottom, box.top);
    int y = box.top;
    for (const auto& [from, to] : {std::pair{top, middle}, {middle, bottom}}) {
      const int end = std::min(first_center(to->y), box.bottom);
      if (y >= end) continue;
      for (Edge other(*from, *to, y); y < end; ++y, tall.step(), other.step()) {
        const int left = std::max(std::min(tall.x(), other.x()), box.left);
        const int right = std::min(std::max(tall.x(), other.x()), box.right);
        if (left < right) visit(y, left, right);
      }
    }
  }

 private:
  struct Quotient {
    std::int64_t whole;
    std::int64_t rest;  ///< From 0 up to the divisor.
  };
  /// The dividends of small triangles fit a double, whose division is several times as fast.
  static Quotient floor_divide(std::int64_t dividend, std::int64_t divisor) {
    constexpr std::int64_t kExact = std::int64_t{1} << 52;
    const std::int64_t whole = dividend > -kExact && dividend < kExact && divisor < kExact
                                   ? static_cast<std::int64_t>(static_cast<double>(dividend) /
                                                               static_cast<double>(divisor))
                                   : dividend / divisor;
    const std::int64_t rest = dividend - whole * divisor;
    return rest < 0 ? Quotient{whole - 1, rest + divisor} : Quotient{whole, rest};
  }

  /// On each row in turn, the first pixel whose centre is on or right of a line. It is exact.
  class Edge {
   public:
    Edge(const FixedVertex& from, const FixedVertex& to, int y) {
      const std::int64_t dx = to.x - from.x;
      const std::int64_t dy = to.y - from.y;
      divisor_ = dy * Mesh::kOne;
      if (dx == 0) {
        x_.whole = first_center(from.x);
        return;
      }
      const std::int64_t down = y * Mesh::kOne + Mesh::kOne / 2 - from.y;
      x_ = floor_divide((from.x - Mesh::kOne / 2) * dy + down * dx + divisor_ - 1, divisor_);
      step_ = floor_divide(dx * Mesh::kOne, divisor_);
    }

    int x() const { return static_cast<int>(x_.whole); }
    void step() {
      const bool carries = (x_.rest += step_.rest) >= divisor_;
      x_.whole += step_.whole + (carries ? 1 : 0);
      x_.rest -= carries ? divisor_ : 0;
    }

   private:
    std::int64_t divisor_;
    Quotient x_{};
    Quotient step_{};
  };

  static int first_center(std::int32_t position) {
    return (position + Mesh::kOne / 2 - 1) >> Mesh::kFractionBits;
  }
  static std::int64_t cross(const FixedVertex& a, const FixedVertex& b, const FixedVertex& c) {
    return std::int64_t{b.x - a.x} * (c.y - a.y) - std::int64_t{b.y - a.y} * (c.x - a.x);
  }
  /// Through values in 24.8 at the three corners.
  FixedPlane plane(std::int32_t at_a, std::int32_t at_b, std::int32_t at_c,
                   std::int32_t bias) const;

  const FixedVertex& a_;
  const FixedVertex& b_;
  const FixedVertex& c_;
};

}  // namespace trapeze::compositor
