#pragma once

#include <trapeze/api.h>
#include <trapeze/error.h>
#include <trapeze/image.h>
#include <trapeze/region.h>

#include <algorithm>
#include <concepts>
#include <span>
#include <type_traits>
#include <vector>

namespace trapeze {

namespace detail {
/// Each throws an `Error` for what is out of range. The first returns the number of pixels.
TRAPEZE_API std::size_t check_pixmap_size(Size size);
TRAPEZE_API void check_pixmap_box(const Box& box);
TRAPEZE_API void check_pixmap_offset(Offset offset);
[[noreturn]] TRAPEZE_API void throw_outside_pixmap(Offset position, Size size);
}  // namespace detail

/// Which sides of a pixmap trade places.
enum class Flip : std::uint8_t { left_right, top_bottom };

/// A value for each pixel of a rectangle, in the application's memory, from (0, 0) at the top left.
///
/// It may be as large as a surface, or have no pixels. No call reaches outside it: a bad size or
/// position throws an `Error`.
template <typename T>
class Pixmap {
  static_assert(!std::is_same_v<T, bool>, "rows are spans, so hold truth in a std::uint8_t");

 public:
  Pixmap() = default;
  explicit Pixmap(Size size, const T& value = {})
      : width_(size.width), values_(detail::check_pixmap_size(size), value) {}

  /// The pixmap that has `value_at(x, y)` at each position, asked in reading order.
  template <std::invocable<int, int> Function>
  static Pixmap generate(Size size, Function value_at) {
    Pixmap made;
    made.width_ = size.width;
    made.values_.reserve(detail::check_pixmap_size(size));
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) made.values_.push_back(value_at(x, y));
    }
    return made;
  }

  /// 0 by 0 if it has no pixels.
  Size size() const {
    return values_.empty() ? Size{} : Size{width_, static_cast<int>(values_.size()) / width_};
  }
  Box bounds() const { return Box::of(size()); }
  bool contains(int x, int y) const {
    return x >= 0 && x < width_ && y >= 0 && index(x, y) < values_.size();
  }

  /// The value at a position inside.
  T& at(int x, int y) { return values_[checked_index(x, y)]; }
  const T& at(int x, int y) const { return values_[checked_index(x, y)]; }
  /// The value at any position, for code that reads past the edges.
  T at_or(int x, int y, const T& outside = {}) const {
    return contains(x, y) ? values_[index(x, y)] : outside;
  }
  /// A row that is inside.
  std::span<T> row(int y) { return {&at(0, y), static_cast<std::size_t>(width_)}; }
  std::span<const T> row(int y) const { return {&at(0, y), static_cast<std::size_t>(width_)}; }
  /// All of them, in reading order.
  std::span<T> values() { return values_; }
  std::span<const T> values() const { return values_; }

  /// Sets every value.
  void fill(const T& value) { std::ranges::fill(values_, value); }
  /// Copies `source` with its top left corner at `to`, as far as it falls inside. The source may be
  /// this pixmap.
  void blit(const Pixmap& source, Offset to = {}) { blit(source, source.bounds(), to); }
  /// The same for the part `from` of the source, as far as that exists.
  void blit(const Pixmap& source, const Box& from, Offset to) {
    detail::check_pixmap_box(from);
    detail::check_pixmap_offset(to);
    const Offset by = to - from.origin();
    const Box part = intersection(intersection(from, source.bounds()), bounds().moved(-by));
    // Working against the movement reads each value of an overlap before it is replaced.
    for (int i = 0; i < part.height(); ++i) {
      const int y = by.y > 0 ? part.bottom - 1 - i : part.top + i;
      const std::span<const T> in = source.row(y).subspan(part.left, part.width());
      const std::span<T> out = row(y + by.y).subspan(part.left + by.x, part.width());
      if (by.x > 0) {
        std::ranges::copy_backward(in, out.end());
      } else if (in.data() != out.data()) {
        std::ranges::copy(in, out.begin());
      }
    }
  }

  /// The part in `box`, with `padding` where that lies outside.
  [[nodiscard]] Pixmap cropped(const Box& box, const T& padding = {}) const {
    detail::check_pixmap_box(box);
    Pixmap part(box.size(), padding);
    part.blit(*this, box, {});
    return part;
  }
  /// With `margin` more pixels of `padding` on every side. `cropped` gives uneven margins.
  [[nodiscard]] Pixmap padded(int margin, const T& padding = {}) const {
    detail::check_pixmap_offset({margin, margin});
    return cropped({-margin, -margin, size().width + margin, size().height + margin}, padding);
  }
  /// With its values moved by `by`, and `padding` where they left.
  [[nodiscard]] Pixmap shifted(Offset by, const T& padding = {}) const {
    Pixmap moved(size(), padding);
    moved.blit(*this, by);
    return moved;
  }
  /// The same, but what leaves at one side enters at the other.
  [[nodiscard]] Pixmap rolled(Offset by) const {
    const Size whole = size();
    return generate(whole, [&](int x, int y) {
      return at((x + whole.width - by.x % whole.width) % whole.width,
                (y + whole.height - by.y % whole.height) % whole.height);
    });
  }
  /// Its mirror image.
  [[nodiscard]] Pixmap flipped(Flip flip) const {
    const Size whole = size();
    return generate(whole, [&](int x, int y) {
      return flip == Flip::left_right ? at(whole.width - 1 - x, y) : at(x, whole.height - 1 - y);
    });
  }
  /// Turned clockwise, or the other way for a negative count.
  [[nodiscard]] Pixmap rotated(int quarter_turns) const {
    const int turns = quarter_turns & 3;
    const Size whole = size();
    return generate(turns % 2 == 0 ? whole : Size{whole.height, whole.width}, [&](int x, int y) {
      if (turns == 1) return at(y, whole.height - 1 - x);
      if (turns == 2) return at(whole.width - 1 - x, whole.height - 1 - y);
      return turns == 3 ? at(whole.width - 1 - y, x) : at(x, y);
    });
  }
  /// The pixmap of `convert(value)` for each value.
  template <std::invocable<const T&> Function>
  [[nodiscard]] auto mapped(Function convert) const {
    using Result = std::remove_cvref_t<std::invoke_result_t<Function, const T&>>;
    return Pixmap<Result>::generate(size(), [&](int x, int y) { return convert(at(x, y)); });
  }

  friend bool operator==(const Pixmap& a, const Pixmap& b) {
    return a.size() == b.size() && a.values_ == b.values_;
  }

 private:
  std::size_t index(int x, int y) const { return static_cast<std::size_t>(y) * width_ + x; }
  std::size_t checked_index(int x, int y) const {
    if (!contains(x, y)) detail::throw_outside_pixmap({x, y}, size());
    return index(x, y);
  }

  int width_ = 0;  ///< The height follows from it, so the two agree even after a move.
  std::vector<T> values_;
};

/// Calls `visit(position, values...)` in reading order, with a reference into each of `pixmaps`,
/// for the pixels that all of them have and that a sharp fill of `region` would draw.
template <typename Visitor, typename... Pixmaps>
requires(sizeof...(Pixmaps) > 0) void for_each_pixel(const Region& region, Visitor visit,
                                                     Pixmaps&... pixmaps) {
  const Box shared{0, 0, std::min({pixmaps.size().width...}), std::min({pixmaps.size().height...})};
  for (const Box& run : region.pixels(shared)) {
    for (int x = run.left; x < run.right; ++x) visit(Offset{x, run.top}, pixmaps.at(x, run.top)...);
  }
}

/// The pixels of an image of any format. a16 is rounded to 8 bits.
TRAPEZE_API Pixmap<Premultiplied> to_pixmap(const Image& image);
/// An image with what `format` keeps of each pixel. Throws an `Error` if there are none.
TRAPEZE_API Image to_image(const Pixmap<Premultiplied>& pixels, Format format = Format::argb32);
/// The same from straight colours in argb32, and from alphas in a8.
TRAPEZE_API Image to_image(const Pixmap<Color>& colors);
TRAPEZE_API Image to_image(const Pixmap<std::uint8_t>& alphas);

}  // namespace trapeze
