#include "tangle_mask.h"

#include <values/grid.h>

#include <cstring>
#include <vector>

namespace trapeze {
namespace {

/// `value · to / from`, rounded to nearest.
std::uint32_t rescale(std::uint64_t value, std::uint32_t to, std::uint32_t from) {
  return static_cast<std::uint32_t>((value * to + from / 2) / from);
}

/// The weight for each count of samples, with the roundings of `docs/pixels.md`.
std::vector<std::uint32_t> weights_for(const Weighing& how, bool is_striped, Format format) {
  const auto full = static_cast<std::uint32_t>(grid_of(how.depth).full());
  // A device multiplies in the target's units, from which an a16 mask comes back unchanged.
  const std::uint32_t deep_unit = how.target == Format::a16 ? 0xFFFF : 255 * 255;
  std::vector<std::uint32_t> weights(full + 1);
  for (std::uint32_t count = 0; count <= full; ++count) {
    const std::uint32_t byte = rescale(count, 255, full);
    if (format == Format::a16) {
      const std::uint32_t coverage =
          is_striped ? rescale(byte, deep_unit, 255) : rescale(count, deep_unit, full);
      weights[count] = rescale(rescale(coverage, how.opacity, 255), 0xFFFF, deep_unit);
    } else {
      weights[count] = rescale(byte, how.opacity, 255);
    }
  }
  return weights;
}

/// Adds the weights of the tangle, moved by `offset`, to the bytes of each pixel in which
/// `channels` has a 1.
template <typename Pixel>
void add_weights(tessellation::Cutter& cutter, FixedPoint offset,
                 std::span<const std::uint32_t> weights, std::uint32_t channels, Image& image) {
  const int top = cutter.tangle_bounds().top;
  cutter.count_tangle(offset, [&](int y, std::span<const int> counts) {
    std::byte* bytes = image.mutable_view().row(y - top);
    for (const int count : counts) {
      Pixel pixel;
      std::memcpy(&pixel, bytes, sizeof pixel);
      pixel |= static_cast<Pixel>(weights[count] * channels);
      std::memcpy(bytes, &pixel, sizeof pixel);
      bytes += sizeof pixel;
    }
  });
}

/// Moves a shape so that the samples of a pixel count for its red stripe.
FixedPoint offset_for_red(Stripes stripes) {
  const bool is_first = stripes == Stripes::rgb || stripes == Stripes::vertical_rgb;
  const Fixed third{is_first ? Fixed::kOne / 3 : -(Fixed::kOne / 3)};
  return stripes >= Stripes::vertical_rgb ? FixedPoint{{}, third} : FixedPoint{third, {}};
}

}  // namespace

Layer tangle_mask(tessellation::Cutter& cutter, const std::shared_ptr<Device>& device,
                  const Weighing& how) {
  const Box box = cutter.tangle_bounds();
  const bool is_striped = how.stripes != Stripes::none && how.depth != Depth::one;
  Format format = is_striped ? Format::argb32 : Format::a8;
  if (how.target == Format::a16 || (how.depth == Depth::sixteen && !is_striped))
    format = Format::a16;

  const std::vector<std::uint32_t> weights = weights_for(how, is_striped, format);
  Image image(box.size(), format);
  if (format == Format::a8) {
    add_weights<std::uint8_t>(cutter, {}, weights, 1, image);
  } else if (format == Format::a16) {
    add_weights<std::uint16_t>(cutter, {}, weights, 1, image);
  } else {
    const FixedPoint red = offset_for_red(how.stripes);
    add_weights<std::uint32_t>(cutter, red, weights, 0x00010000, image);
    add_weights<std::uint32_t>(cutter, {}, weights, 0x01000100, image);
    add_weights<std::uint32_t>(cutter, {{-red.x.raw}, {-red.y.raw}}, weights, 1, image);
  }
  return {Surface(device, image), box.origin()};
}

}  // namespace trapeze
