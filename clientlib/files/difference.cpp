#include "difference.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace trapeze {

Difference::Difference(const Image& first, const Image& second, int tolerance,
                       std::span<const Box> ignored)
    : first_(first),
      second_(second),
      tolerance_(tolerance),
      ignored_(ignored),
      overlap_(intersection(Box::of(first.size()), Box::of(second.size()))) {
  const bool are_words = describe(first.format()).bytes_per_pixel == 4 &&
                         describe(second.format()).bytes_per_pixel == 4;
  for (int y = 0; y < overlap_.bottom; ++y) {
    const std::size_t bytes = std::size_t{4} * overlap_.right;
    if (are_words && std::memcmp(first.view().row(y), second.view().row(y), bytes) == 0) continue;
    for (int x = 0; x < overlap_.right; ++x) {
      const int distance = distance_at(x, y);
      if (distance == 0 || is_ignored(x, y)) continue;
      beyond_ += distance > tolerance ? 1 : 0;
      if (distance <= largest_) continue;
      largest_ = distance;
      worst_ = {x, y};
    }
  }
}

std::string Difference::summary() const {
  const Size size = first_.size();
  if (size != second_.size()) {
    return fmt::format("the size is {}x{}, not {}x{}", second_.size().width, second_.size().height,
                       size.width, size.height);
  }
  if (largest_ == 0) return "identical";
  return fmt::format(
      "{} of {} pixels differ by more than {}; the largest difference is {}, at {},{}", beyond_,
      std::int64_t{size.width} * size.height, tolerance_, largest_, worst_.x, worst_.y);
}

Image Difference::map() const {
  const auto mark = [&](int x, int y) -> Color {
    if (x >= overlap_.right || y >= overlap_.bottom) return Color::rgb(0xFF0000);
    const Premultiplied pixel = first_.pixel(x, y);
    const int darkness = pixel.alpha() - (pixel.red() + pixel.green() + pixel.blue()) / 3;
    const auto grey = static_cast<std::uint8_t>(255 - darkness / 4);
    const auto dimmer = static_cast<std::uint8_t>(grey - 48);
    if (is_ignored(x, y)) return {dimmer, dimmer, 255};
    const int distance = distance_at(x, y);
    if (distance == 0) return {grey, grey, grey};
    return Color::rgb(distance > tolerance_ ? 0xFF0000 : 0xFFD000);
  };
  Image marks(hull(Box::of(first_.size()), Box::of(second_.size())).size());
  for (int y = 0; y < marks.size().height; ++y) {
    for (int x = 0; x < marks.size().width; ++x) marks.set_pixel(x, y, premultiply(mark(x, y)));
  }
  return marks;
}

bool Difference::is_ignored(int x, int y) const {
  return std::ranges::any_of(ignored_, [&](const Box& box) {
    return box.contains(Box::of({1, 1}, {x, y}));
  });
}

int Difference::distance_at(int x, int y) const {
  const Premultiplied a = first_.pixel(x, y);
  const Premultiplied b = second_.pixel(x, y);
  return std::max({std::abs(a.alpha() - b.alpha()), std::abs(a.red() - b.red()),
                   std::abs(a.green() - b.green()), std::abs(a.blue() - b.blue())});
}

}  // namespace trapeze
