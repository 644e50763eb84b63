#include "morphology.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

namespace trapeze {
namespace {

constexpr std::size_t kPixelBytes = 4;
constexpr int kLines = 16;

/// One pixel from each of several parallel lines, which go through the filter in one vector.
using Slice = std::array<std::uint8_t, kLines * kPixelBytes>;

/// One way through an image.
struct Axis {
  int length;
  std::size_t stride;
};

template <Extreme kExtreme>
Slice pick(Slice a, const Slice& b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    a[i] = kExtreme == Extreme::least ? std::min(a[i], b[i]) : std::max(a[i], b[i]);
  }
  return a;
}

// Van Herk's method. Cut into blocks as long as the window, a line has each window lie over the
// tail of one block and the head of the next, and running extremes give both.
template <Extreme kExtreme>
void slide(std::vector<Slice>& line, std::size_t window) {
  for (std::size_t start = 0; start + window <= line.size(); start += window) {
    Slice* const block = &line[start];
    for (std::size_t i = window - 1; i > 0; --i)
      block[i - 1] = pick<kExtreme>(block[i - 1], block[i]);
    Slice head = block[window - 1];
    for (std::size_t i = 1; i < window && start + window + i <= line.size(); ++i) {
      head = i == 1 ? block[window] : pick<kExtreme>(head, block[window + i - 1]);
      block[i] = pick<kExtreme>(block[i], head);
    }
  }
}

void filter_lines(std::byte* pixels, Axis along, Axis across, Extreme extreme, int radius,
                  Extend extend) {
  if (radius == 0) return;
  radius = std::min(radius, along.length);
  std::vector<Slice> line;
  for (int first = 0; first < across.length; first += kLines) {
    const auto for_each_pixel = [&](const auto& visit) {
      const int lines = std::min(kLines, across.length - first);
      for (int i = 0; i < along.length; ++i) {
        std::byte* const start = pixels + i * along.stride + first * across.stride;
        for (int j = 0; j < lines; ++j) visit(start + j * across.stride, i, j * kPixelBytes);
      }
    };
    line.assign(along.length + 2 * radius, Slice{});
    for_each_pixel([&](const std::byte* pixel, int i, std::size_t lane) {
      std::memcpy(&line[i + radius][lane], pixel, kPixelBytes);
    });
    if (extend == Extend::pad) {
      std::fill_n(line.begin(), radius, line[radius]);
      std::fill_n(line.rbegin(), radius, line.rbegin()[radius]);
    }
    (extreme == Extreme::least ? slide<Extreme::least> : slide<Extreme::greatest>)(line,
                                                                                   2 * radius + 1);
    for_each_pixel([&](std::byte* pixel, int i, std::size_t lane) {
      std::memcpy(pixel, &line[i][lane], kPixelBytes);
    });
  }
}

}  // namespace

void keep_extremes(Image& image, Extreme extreme, Offset radius, Extend extend) {
  const MutableImageView view = image.mutable_view();
  const Axis x{view.size.width, kPixelBytes};
  const Axis y{view.size.height, view.stride};
  filter_lines(view.data, x, y, extreme, radius.x, extend);
  filter_lines(view.data, y, x, extreme, radius.y, extend);
}

}  // namespace trapeze
