#include "flatten.h"

#include "walk.h"

namespace trapeze::tessellation {
namespace {

class Flattener {
 public:
  Flattener(const View& view, FlattenScratch& scratch, Polygon& polygon)
      : view_(view), scratch_(scratch.points), arc_(scratch.arc), polygon_(polygon) {}

  void move(Point point) {
    count_ = 0;
    line(point);
  }
  void line(Point end) { *add(1) = end; }

  template <typename Curve>
  void curve(const Curve& whole) {
    const auto is_hidden = [&](const auto& hull) {
      Extent extent;
      for (const Point point : hull) extent.include(point);
      return extent.misses(view_.extent);
    };
    divide(whole, view_.flatness, is_hidden,
           [&](const Curve piece, int chords) { add_chords(piece, std::max(chords, 1)); });
  }

  void end_contour(bool /*closed*/) {
    if (count_ > 1 && scratch_[count_ - 1] == scratch_.front()) --count_;
    polygon_.add_contour({scratch_.data(), count_}, view_.extent);
  }

 private:
  void add_chords(const Cubic& cubic, int chords) {
    const double step = 1.0 / chords;
    Point* out = add(chords);
    for (int i = 1; i < chords; ++i) *out++ = cubic.at((chords - i) * step, i * step);
    *out = cubic.end;
  }

  void add_chords(const Conic& conic, int chords) {
    if (chords != arc_.chords || conic.weight != arc_.weight) {
      arc_.chords = chords;
      arc_.weight = conic.weight;
      const double step = 1.0 / chords;
      for (int i = 1; i < chords; ++i)
        arc_.shares[i] = conic.shares_at((chords - i) * step, i * step);
    }
    Point* out = add(arc_.chords);
    for (int i = 1; i < arc_.chords; ++i) *out++ = conic.at(arc_.shares[i]);
    *out = conic.end;
  }

  /// Returns room for so many more points.
  Point* add(std::size_t count) {
    if (scratch_.size() < count_ + count) [[unlikely]]
      scratch_.resize(count_ + count + 256);
    return scratch_.data() + std::exchange(count_, count_ + count);
  }

  const View& view_;
  std::vector<Point>& scratch_;
  FlattenScratch::Arc& arc_;
  Polygon& polygon_;
  std::size_t count_ = 0;
};

}  // namespace

[[gnu::flatten]] void flatten(const Path& path, const View& view, FlattenScratch& scratch,
                              Polygon& polygon) {
  Flattener flattener(view, scratch, polygon);
  // Stores to the points cannot alias a copy.
  walk(path, Transform(view.transform), flattener);
}

}  // namespace trapeze::tessellation
