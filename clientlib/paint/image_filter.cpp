#include <trapeze/image_filter.h>

#include "aligned.h"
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
  Source moved = source.transformed(Transform::translation(-box.left, -box.top));
  const auto* image = std::get_if<SurfaceContent>(&moved.operand().content);
  if (image != nullptr && image->quality == Quality::mipmap)
    moved = moved.with_quality(Quality::best);
  const Composite request{copy.id(), Operator::src, Box::of(box.size()), moved.operand()};
  TextureStore::prepare(*device, request);
  device->composite(request);
  return copy;
}

// A filter is given a copy of its box and of its whole reach around that, which may dwarf the box.
// These two kinds know what they read, and can do with less.

/// A kernel or a blur.
struct Convolution {
  std::function<Source(const Source&)> filtered;
  bool is_symmetric = false;

  Surface operator()(const Surface& pixels) const {
    return copy_of(filtered(pixels), Box::of(pixels.size()), pixels.device());
  }

  /// Whether the device can filter a source as it reads it. Along an axis that reflects, it would
  /// mirror a kernel too, and it filters nothing further out than a surface's side.
  bool reads_in_place(const Source& source, const Box& grown) const {
    const Operand& operand = source.operand();
    const std::optional<Box> image = aligned_box(source);
    if (!image) return false;
    const Box all = hull(*image, grown);
    return std::max(all.width(), all.height()) <= limits::kSurfaceSide &&
           (is_symmetric || std::max(operand.extend_x, operand.extend_y) != Extend::reflect);
  }
};

struct Morphology {
  Extreme extreme;
  Offset radius;

  Surface operator()(const Surface& pixels, Extend extend = Extend::none) const {
    const Box all = Box::of(pixels.size());
    const auto filter = [&](const Box& part, Offset reach) {
      Image image = pixels.read(intersection(part, all));
      keep_extremes(image, extreme, reach, extend);
      pixels.write(image.view(), part.origin());
    };
    // A large surface is read back in strips: of rows to go across, then of columns to go down.
    constexpr int kStrip = 512;
    if (all.width() * all.height() <= kStrip * 8192) {
      filter(all, radius);
      return pixels;
    }
    for (int top = 0; radius.x > 0 && top < all.bottom; top += kStrip)
      filter({0, top, all.right, top + kStrip}, {radius.x, 0});
    for (int left = 0; radius.y > 0 && left < all.right; left += kStrip)
      filter({left, 0, left + kStrip, all.bottom}, {0, radius.y});
    return pixels;
  }

  /// Holds `box`, and enough around it that padding brings no level that the source lacks, and
  /// lacks none that it has.
  Box input_for(const Source& source, const Box& box) const {
    const Operand& operand = source.operand();
    if (std::holds_alternative<Premultiplied>(operand.content)) return box;
    Box grown{box.left - radius.x, box.top - radius.y, box.right + radius.x, box.bottom + radius.y};
    const std::optional<Box> image = aligned_box(source);
    if (!image) return grown;
    const auto trim = [&](Extend extend, int Box::*first, int Box::*end) {
      const int tile = (*image).*end - (*image).*first;
      const int rim = extend == Extend::none ? 1 : 0;
      const bool repeats = extend >= Extend::repeat;
      grown.*first = std::max(grown.*first, repeats ? box.*first - 2 * tile
                                                    : std::min(box.*first, (*image).*first - rim));
      grown.*end = std::min(
          grown.*end, repeats ? box.*end + 2 * tile : std::max(box.*end, (*image).*end + rim));
    };
    trim(operand.extend_x, &Box::left, &Box::right);
    trim(operand.extend_y, &Box::top, &Box::bottom);
    return grown;
  }
};

ImageFilter kernel(const std::vector<double>& weights) {
  return ImageFilter(Convolution{[weights](const Source& source) {
                       return source.convolved({3, 3}, weights);
                     }},
                     1);
}

ImageFilter morphology(Extreme extreme, Offset radius) {
  for (const int side : {radius.x, radius.y}) check_range("radius", side, 0, limits::kSurfaceSide);
  return ImageFilter(Morphology{extreme, radius}, std::max(radius.x, radius.y));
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
  const Convolution blur{[sigma](const Source& source) { return source.blurred(sigma, sigma); },
                         true};
  // Each of its three boxes reads at most sigma and one pixel more.
  return ImageFilter(blur, 3 * (static_cast<int>(sigma) + 1));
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
  return ImageFilter([degrees](const Surface& pixels) {
    const Point middle{pixels.size().width / 2.0, pixels.size().height / 2.0};
    const Transform turn =
        Transform::translation(middle.x, middle.y) * Transform::rotation(degrees);
    return copy_of(Source(pixels, -middle).transformed(turn), Box::of(pixels.size()),
                   pixels.device());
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
  return ImageFilter([matrix](const Surface& pixels) {
    Image image = pixels.read();
    mix_all(matrix, image);
    pixels.write(image.view());
    return pixels;
  });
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
  if (const auto* convolution = apply_.target<Convolution>();
      convolution != nullptr && convolution->reads_in_place(source, grown)) {
    return copy_of(convolution->filtered(source), box, device);
  }
  if (const auto* extremes = apply_.target<Morphology>()) {
    const Box input = extremes->input_for(source, box);
    const Surface all = (*extremes)(copy_of(source, input, device), Extend::pad);
    return input == box ? all : copy_of(all, box.moved(-input.origin()), device);
  }
  Surface result = apply_(copy_of(source, grown, device));
  if (result.size() != grown.size() || result.device() != device) {
    throw Error("a filter must return pixels of the size that it was given, on the same device");
  }
  if (reach_ == 0) return result;
  return copy_of(result, box.moved(-grown.origin()), device);
}

}  // namespace trapeze
