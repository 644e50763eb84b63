// pixman has no tessellator. It gets the convex shapes as finished trapezoids, made before the
// timing.

#include "renderer.h"

#include <trapeze/tessellator.h>

#include <pixman.h>

#include <array>
#include <bit>
#include <cmath>

namespace trapeze::bench {
namespace {

using PixmanImage = std::shared_ptr<pixman_image_t>;

PixmanImage own(pixman_image_t* image) {
  return {image, pixman_image_unref};
}

PixmanImage pixman_view(Image& image) {
  const MutableImageView view = image.mutable_view();
  return own(pixman_image_create_bits(
      view.format == Format::xrgb32 ? PIXMAN_x8r8g8b8 : PIXMAN_a8r8g8b8, view.size.width,
      view.size.height, reinterpret_cast<std::uint32_t*>(view.data),
      static_cast<int>(view.stride)));
}

pixman_color_t widen(std::uint8_t red, std::uint8_t green, std::uint8_t blue, std::uint8_t alpha) {
  const auto wide = [](std::uint8_t channel) { return static_cast<std::uint16_t>(channel * 257); };
  return {wide(red), wide(green), wide(blue), wide(alpha)};
}

pixman_point_fixed_t fixed(Point point) {
  return {Fixed::nearest(point.x).raw, Fixed::nearest(point.y).raw};
}

PixmanImage image_of(const Paint& paint) {
  if (const auto* color = std::get_if<Color>(&paint)) {
    const Premultiplied pixel = premultiply(*color);
    const pixman_color_t wide = widen(pixel.red(), pixel.green(), pixel.blue(), pixel.alpha());
    return own(pixman_image_create_solid_fill(&wide));
  }
  const auto& gradient = std::get<svg::Gradient>(paint);
  std::vector<pixman_gradient_stop_t> stops;
  for (const auto& [offset, color] : *gradient.stops) {
    stops.push_back(
        {Fixed::nearest(offset).raw, widen(color.red, color.green, color.blue, color.alpha)});
  }
  const auto count = static_cast<int>(stops.size());
  PixmanImage image;
  if (const auto* line = std::get_if<svg::Gradient::Linear>(&gradient.geometry)) {
    const std::array ends{fixed(line->start), fixed(line->end)};
    image = own(pixman_image_create_linear_gradient(&ends[0], &ends[1], stops.data(), count));
  } else {
    const auto& [start, end] = std::get<svg::Gradient::Radial>(gradient.geometry);
    const std::array centers{fixed(start.center), fixed(end.center)};
    image = own(pixman_image_create_radial_gradient(
        &centers[0], &centers[1], Fixed::nearest(start.radius).raw, Fixed::nearest(end.radius).raw,
        stops.data(), count));
  }
  pixman_image_set_repeat(image.get(), PIXMAN_REPEAT_PAD);
  return image;
}

class PixmanRun final : public Run {
 public:
  explicit PixmanRun(const Workload& workload)
      : pixels_(blank(workload.surface)), sprite_(workload.image), target_(pixman_view(pixels_)) {}

  static Step step(const Clip& /*clip*/) { return {}; }
  static Step step(const Label& /*label*/) { return {}; }

  Step step(const Figure& figure) {
    if (figure.pen) return {};
    PixmanImage source = image_of(figure.paint);
    if (const auto* box = std::get_if<Box>(&figure.primitive))
      return composite(source, nullptr, *box, box->origin());
    std::vector<pixman_trapezoid_t> trapezoids;
    for (const Trapezoid& trapezoid : tessellator_.fill(figure.path)) {
      trapezoids.push_back(std::bit_cast<pixman_trapezoid_t>(trapezoid));
    }
    return [this, source, trapezoids] {
      pixman_composite_trapezoids(PIXMAN_OP_OVER, source.get(), target_.get(), PIXMAN_a8, 0, 0, 0,
                                  0, static_cast<int>(trapezoids.size()), trapezoids.data());
    };
  }

  Step step(const Mesh& mesh) {
    std::vector<pixman_triangle_t> triangles;
    for (std::size_t i = 0; i < mesh.corners.size(); i += 3) {
      triangles.push_back(
          {fixed(mesh.corners[i]), fixed(mesh.corners[i + 1]), fixed(mesh.corners[i + 2])});
    }
    return [this, source = image_of(mesh.color), triangles] {
      pixman_composite_triangles(PIXMAN_OP_OVER, source.get(), target_.get(), PIXMAN_a8, 0, 0, 0, 0,
                                 static_cast<int>(triangles.size()), triangles.data());
    };
  }

  Step step(const Sprite& sprite) {
    const PixmanImage source = pixman_view(sprite_);
    const PixmanImage mask = sprite.opacity < 1 ? image_of(Color{}.faded(sprite.opacity)) : nullptr;
    if (sprite.blurred) {
      std::vector<pixman_fixed_t> kernel(2 + 9, Fixed::kOne / 9);
      kernel[0] = kernel[1] = 3 * Fixed::kOne;
      pixman_image_set_filter(source.get(), PIXMAN_FILTER_CONVOLUTION, kernel.data(),
                              static_cast<int>(kernel.size()));
    }
    if (sprite.only_moves())
      return composite(source, mask, Box::of(sprite_.size(), sprite.origin()), {});

    const Rect rect = sprite.transform.map_bounds(
        {0, 0, 1.0 * sprite_.size().width, 1.0 * sprite_.size().height});
    const Box box{static_cast<int>(std::floor(rect.x)), static_cast<int>(std::floor(rect.y)),
                  static_cast<int>(std::ceil(rect.right())),
                  static_cast<int>(std::ceil(rect.bottom()))};
    const Transform back = *sprite.transform.inverse() * Transform::translation(box.left, box.top);
    const auto f = [](double value) { return Fixed::nearest(value).raw; };
    const pixman_transform_t matrix{
        {{f(back.xx), f(back.xy), f(back.x0)}, {f(back.yx), f(back.yy), f(back.y0)}, {0, 0, f(1)}}};
    pixman_image_set_transform(source.get(), &matrix);
    pixman_image_set_filter(source.get(), PIXMAN_FILTER_BILINEAR, nullptr, 0);
    return composite(source, mask, box, {});
  }

  Image picture() override { return pixels_; }

 private:
  Step composite(const PixmanImage& source, const PixmanImage& mask, const Box& box, Offset from) {
    return [this, source, mask, box, from] {
      pixman_image_composite32(PIXMAN_OP_OVER, source.get(), mask.get(), target_.get(), from.x,
                               from.y, 0, 0, box.left, box.top, box.width(), box.height());
    };
  }

  Image pixels_;
  Image sprite_;
  PixmanImage target_;
  Tessellator tessellator_;
};

}  // namespace

std::unique_ptr<Run> run_pixman(const Workload& workload) {
  if (workload.group != "composite" && workload.group != "convex" && workload.group != "opaque")
    return nullptr;
  return Run::of<PixmanRun>(workload);
}

}  // namespace trapeze::bench
