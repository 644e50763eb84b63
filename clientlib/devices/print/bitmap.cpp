#include "bitmap.h"

#include <algorithm>
#include <cmath>

namespace trapeze::print {
namespace {

Transform unit_square_onto(const Box& box) {
  const Rect rect = rect_of(box);
  return {rect.width, 0, 0, -rect.height, rect.x, rect.bottom()};
}

/// Around what a command draws, to a fraction of a pixel.
Rect ink_of(const Command& command) {
  const Rect affected = rect_of(command.affected);
  const auto* outline = std::get_if<Outline>(&command.figure);
  if (outline == nullptr) return affected;
  const Rect shape = outline->path.bounds();
  const Point from{std::max(affected.x, shape.x), std::max(affected.y, shape.y)};
  return {from.x, from.y, std::min(affected.right(), shape.right()) - from.x,
          std::min(affected.bottom(), shape.bottom()) - from.y};
}

/// The pixels of an extended surface that lie under `ink`, unless they are far too many.
std::optional<Box> pixels_read(const Paint& paint, bool is_filtered, const Rect& ink) {
  constexpr double kSlack = 0.01;
  const Rect read = paint.operand.to_content.numerator.map_bounds(ink);
  // All of a plain surface is taken where that will do, so that its uses share one image.
  const auto range = [&](Extend extend, double from, double to, int side) {
    const bool is_inside = from > -kSlack && to < side + kSlack;
    if (!is_filtered && (is_inside || extend == Extend::none)) return Point{0, 1.0 * side};
    return Point{std::floor(from + kSlack), std::max(std::ceil(to - kSlack), std::floor(from) + 2)};
  };
  const Point across =
      range(paint.operand.extend_x, read.x, read.right(), paint.surface.size.width);
  const Point down =
      range(paint.operand.extend_y, read.y, read.bottom(), paint.surface.size.height);
  for (const Point ends : {across, down}) {
    if (!(ends.y - ends.x <= limits::kSurfaceSide && std::abs(ends.x) < limits::kOffset)) return {};
  }
  return Box{static_cast<int>(across.x), static_cast<int>(down.x), static_cast<int>(across.y),
             static_cast<int>(down.y)};
}

double pixels_in(const Box& box) {
  return 1.0 * box.width() * box.height();
}

std::string samples(const Image& image, const auto& append) {
  std::string bytes;
  for (int y = 0; y < image.size().height; ++y) {
    for (int x = 0; x < image.size().width; ++x) append(bytes, image.pixel(x, y));
  }
  return bytes;
}

}  // namespace

Bitmap Bitmap::over(Image image, const Box& box) {
  return {std::move(image), unit_square_onto(box)};
}

Transform Bitmap::jpeg_placement() const {
  const auto [transposed, mirrored_x, mirrored_y] = jpeg->orientation;
  // Rows are counted from the top, which in the unit square is at y = 1.
  constexpr Transform kTransposition{0, -1, -1, 0, 1, 1};
  const Transform mirror{mirrored_x ? -1.0 : 1, 0, 0, mirrored_y ? -1.0 : 1, mirrored_x ? 1.0 : 0,
                         mirrored_y ? 1.0 : 0};
  return placement * mirror * (transposed ? kTransposition : Transform{});
}

Bitmap bitmap_of(const Paint& paint, const Command& command, double scale, Replayer& replayer) {
  const Operand& operand = paint.operand;
  const auto* content = std::get_if<SurfaceContent>(&operand.content);
  const std::optional<Transform> to_target = operand.to_content.numerator.inverse();
  if (content != nullptr && operand.to_content.is_affine() && to_target &&
      !paint.drawing_placement(command.affected)) {
    // Viewers each interpolate in their own way, which shows once a pixel is this large.
    constexpr double kCoarse = 8;
    const bool is_smooth = content->quality != Quality::fast;
    if (is_smooth && std::abs(to_target->determinant()) > kCoarse * kCoarse) {
      return {replayer.rasterize(paint, command.affected, 1), unit_square_onto(command.affected),
              true};
    }
    const bool is_filtered = !std::holds_alternative<std::monostate>(content->filter);
    const std::optional<Box> box = pixels_read(paint, is_filtered, ink_of(command));
    const double most = std::max(2 * pixels_in(Box::of(paint.surface.size)),
                                 pixels_in(command.affected) * scale * scale);
    if (box && pixels_in(*box) <= most) {
      Paint in_place = paint;
      in_place.operand.to_content = {};
      in_place.surface.is_drawn = false;
      return {replayer.rasterize(in_place, *box, 1), *to_target * unit_square_onto(*box), is_smooth,
              !is_filtered && *box == Box::of(paint.surface.size) ? paint.surface.jpeg : nullptr};
    }
  }
  return Bitmap::over(replayer.rasterize(paint, command.affected, scale), command.affected);
}

std::string straight_colors(const Image& image) {
  return samples(image, [](std::string& bytes, Premultiplied pixel) {
    const Color color = unpremultiply(pixel);
    for (const int channel : {color.red, color.green, color.blue}) {
      bytes += static_cast<char>(channel);
    }
  });
}

std::string colors_on_white(const Image& image) {
  return samples(image, [](std::string& bytes, Premultiplied pixel) {
    for (const int channel : {pixel.red(), pixel.green(), pixel.blue()}) {
      bytes += static_cast<char>(std::min(255, channel + 255 - pixel.alpha()));
    }
  });
}

std::string alphas(const Image& image) {
  return samples(image, [](std::string& bytes, Premultiplied pixel) {
    bytes += static_cast<char>(pixel.alpha());
  });
}

}  // namespace trapeze::print
