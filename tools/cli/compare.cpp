#include "subcommands.h"
#include "terminal.h"

#include <trapeze/error.h>
#include <trapeze/image_file.h>

#include <fmt/core.h>

#include <cstdlib>

namespace trapeze::cli {
namespace {

int distance(Premultiplied a, Premultiplied b) {
  return std::max({std::abs(a.alpha() - b.alpha()), std::abs(a.red() - b.red()),
                   std::abs(a.green() - b.green()), std::abs(a.blue() - b.blue())});
}

// Red beyond the tolerance and yellow within it, over a pale copy of the picture.
Color mark(Premultiplied pixel, int difference, int tolerance) {
  if (difference > tolerance) return Color::rgb(0xFF0000);
  if (difference > 0) return Color::rgb(0xFFD000);
  const int darkness = pixel.alpha() - (pixel.red() + pixel.green() + pixel.blue()) / 3;
  const auto grey = static_cast<std::uint8_t>(255 - darkness / 4);
  return {grey, grey, grey};
}

}  // namespace

bool compare(const CompareOptions& options) {
  const Image a = read_image(options.first);
  const Image b = read_image(options.second);
  const Size size = a.size();
  if (size != b.size()) {
    throw Error(fmt::format("the sizes differ: {} is {}x{} and {} is {}x{}", options.first,
                            size.width, size.height, options.second, b.size().width,
                            b.size().height));
  }

  Image marks = options.diff ? Image(size) : Image();
  std::int64_t beyond = 0;
  int largest = 0;
  Offset worst;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const int difference = distance(a.pixel(x, y), b.pixel(x, y));
      beyond += difference > options.tolerance ? 1 : 0;
      if (difference > largest) {
        largest = difference;
        worst = {x, y};
      }
      if (options.diff) {
        marks.set_pixel(x, y, premultiply(mark(a.pixel(x, y), difference, options.tolerance)));
      }
    }
  }
  if (options.diff) write_png(marks, *options.diff);

  print_line(largest == 0 ? "identical"
                          : fmt::format("{} of {} pixels differ by more than {}; the largest "
                                        "difference is {}, at {},{}",
                                        beyond, std::int64_t{size.width} * size.height,
                                        options.tolerance, largest, worst.x, worst.y));
  return beyond == 0;
}

}  // namespace trapeze::cli
