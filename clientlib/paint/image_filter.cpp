#include <trapeze/image_filter.h>

#include "morphology.h"
#include "texture_store.h"

#include <trapeze/error.h>
#include <trapeze/hsb.h>
#include <trapeze/limits.h>

#include <fmt/core.h>

#include <cmath>
#include <cstring>
#include <utility>

namespace trapeze {
namespace {

constexpr double kStrongest = 15;
constexpr double kLargestWeight = 1e9;

void check_range(std::string_view name, double value, double least, double most) {
  if (!(value >= least && value <= most)) {
    throw Error(
        fmt::format("a filter's {} must be from {} to {}, not {}", name, least, most, value));
  }
}

void check_angle(double degrees) {
  if (!std::isfinite(degrees)) throw Error("a filter's angle must be finite");
}

/// `box` of a source, as a new surface.
Surface copy_of(const Source& source, const Box& box, const std::shared_ptr<Device>& device) {
  Surface copy(device, box.size());
  if (source.surface() && source.surface()->device() != device)
    throw Error("a filter's source must be on the device that runs the filter");
  const Source moved = source.transformed(Transform::translation(-box.left, -box.top));
  const Composite request{copy.id(), Operator::src, Box::of(box.size()), moved.operand()};
  TextureStore::prepare(*device, request);
  device->composite(request);
  return copy;
}

/// A filter that is one way for the device to read a surface.
template <typename Read>
ImageFilter reading(int reach, Read read) {
  return ImageFilter(
      [read](const Surface& pixels) {
        return copy_of(read(pixels), Box::of(pixels.size()), pixels.device());
      },
      reach);
}

ImageFilter kernel(const std::vector<double>& weights) {
  return reading(1, [weights](const Surface& pixels) {
    return Source(pixels).convolved({3, 3}, weights);
  });
}

/// A filter that changes the pixels that are read back, and writes them to where they came from.
template <typename Change>
ImageFilter changing(int reach, Change change) {
  return ImageFilter(
      [change](const Surface& pixels) {
        Image image = pixels.read();
        change(image);
        pixels.write(image.view());
        return pixels;
      },
      reach);
}

ImageFilter morphology(Extreme extreme, Offset radius) {
  for (const int side : {radius.x, radius.y}) check_range("radius", side, 0, limits::kSurfaceSide);
  return changing(std::max(radius.x, radius.y),
                  [=](Image& image) { keep_extremes(image, extreme, radius); });
}

Premultiplied mix(const ColorMatrix& matrix, Premultiplied pixel) {
  const double to_straight = pixel.alpha() == 0 ? 0 : 1.0 / pixel.alpha();
  const auto row = [&](std::size_t index) {
    const double* const weights = &matrix[5 * index];
    const double color =
        weights[0] * pixel.red() + weights[1] * pixel.green() + weights[2] * pixel.blue();
    return color * to_straight + weights[3] * (pixel.alpha() * (1.0 / 255)) + weights[4];
  };
  return premultiply(
      {to_channel(row(0)), to_channel(row(1)), to_channel(row(2)), to_channel(row(3))});
}

// Drawings are mostly runs of one colour, and a run is mixed once.
void mix_all(const ColorMatrix& matrix, Image& image) {
  Premultiplied from;
  Premultiplied to = mix(matrix, from);
  std::byte* const bytes = image.mutable_view().data;
  for (std::size_t at = 0, end = image.bytes().size(); at < end; at += sizeof from) {
    if (std::memcmp(&from.argb, bytes + at, sizeof from) != 0) {
      std::memcpy(&from.argb, bytes + at, sizeof from);
      to = mix(matrix, from);
    }
    std::memcpy(bytes + at, &to.argb, sizeof to);
  }
}

}  // namespace

ImageFilter::ImageFilter(std::function<Surface(const Surface&)> apply, int reach)
    : apply_(std::move(apply)), reach_(reach) {
  if (!apply_) throw Error("a filter's function is empty");
  check_range("reach", reach, 0, limits::kSurfaceSide);
}

ImageFilter ImageFilter::on_image(std::function<Image(const Image&)> apply, int reach) {
  if (!apply) throw Error("a filter's function is empty");
  return ImageFilter(
      [apply = std::move(apply)](const Surface& pixels) {
        return Surface(pixels.device(), apply(pixels.read()));
      },
      reach);
}

ImageFilter ImageFilter::on_colors(std::function<Color(Color)> apply) {
  if (!apply) throw Error("a filter's function is empty");
  return on_image([apply = std::move(apply)](const Image& old) {
    Image image(old.size());
    for (int y = 0; y < image.size().height; ++y) {
      for (int x = 0; x < image.size().width; ++x) {
        image.set_pixel(x, y, premultiply(apply(unpremultiply(old.pixel(x, y)))));
      }
    }
    return image;
  });
}

ImageFilter ImageFilter::blur(double sigma) {
  check_range("sigma", sigma, 0, limits::kBlurSigma);
  // Each of its three boxes reads at most sigma and one pixel more.
  return reading(3 * (static_cast<int>(sigma) + 1),
                 [sigma](const Surface& pixels) { return Source(pixels).blurred(sigma, sigma); });
}

ImageFilter ImageFilter::sharpen(double amount) {
  check_range("amount", amount, 0, kStrongest);
  return kernel({0, -amount, 0, -amount, 1 + 4 * amount, -amount, 0, -amount, 0});
}

ImageFilter ImageFilter::emboss(double depth) {
  check_range("depth", depth, 0, kStrongest);
  return kernel({-2 * depth, -depth, 0, -depth, 1, depth, 0, depth, 2 * depth});
}

ImageFilter ImageFilter::rotate(double degrees) {
  check_angle(degrees);
  return reading(0, [degrees](const Surface& pixels) {
    const Point middle{pixels.size().width / 2.0, pixels.size().height / 2.0};
    return Source(pixels, -middle)
        .transformed(Transform::translation(middle.x, middle.y) * Transform::rotation(degrees));
  });
}

ImageFilter ImageFilter::contrast(double factor) {
  check_range("contrast", factor, 0, 255);
  return on_colors([factor](Color color) {
    const auto spread = [&](int level) { return to_channel((level / 255.0 - 0.5) * factor + 0.5); };
    return Color{spread(color.red), spread(color.green), spread(color.blue), color.alpha};
  });
}

ImageFilter ImageFilter::hue(double degrees) {
  check_angle(degrees);
  return on_colors([turn = std::fmod(degrees, 360)](Color color) {
    Hsb hsb = Hsb::of(color);
    hsb.hue += turn;
    return hsb.color();
  });
}

ImageFilter ImageFilter::color_matrix(const ColorMatrix& matrix) {
  for (const double weight : matrix) check_range("weight", weight, -kLargestWeight, kLargestWeight);
  return changing(0, [matrix](Image& image) { mix_all(matrix, image); });
}

ImageFilter ImageFilter::dilate(int radius_x, int radius_y) {
  return morphology(Extreme::greatest, {radius_x, radius_y});
}

ImageFilter ImageFilter::erode(int radius_x, int radius_y) {
  return morphology(Extreme::least, {radius_x, radius_y});
}

ImageFilter ImageFilter::then(const ImageFilter& next) const {
  return ImageFilter([first = apply_, second = next.apply_](
                         const Surface& pixels) { return second(first(pixels)); },
                     reach_ + next.reach_);
}

Texture ImageFilter::operator()(const Texture& texture, Size size) const {
  check_size(size);
  return Texture::made_by([filter = *this, texture, size] {
    const std::shared_ptr<Device> device = memory_device();
    return filter(texture.on(device), Box::of(size), device).read();
  });
}

Surface ImageFilter::operator()(const Source& source, const Box& box,
                                const std::shared_ptr<Device>& device) const {
  for (const int side : {box.left, box.top, box.right, box.bottom}) {
    check_range("box", side, -limits::kOffset, limits::kOffset);
  }
  const Box grown{box.left - reach_, box.top - reach_, box.right + reach_, box.bottom + reach_};
  Surface result = apply_(copy_of(source, grown, device));
  if (result.size() != grown.size() || result.device() != device) {
    throw Error("a filter must return pixels of the size that it was given, on the same device");
  }
  if (reach_ == 0) return result;
  return copy_of(result, box.moved(-grown.origin()), device);
}

}  // namespace trapeze
