#include "icc_module.h"

#include <values/owned.h>

#include <lcms2.h>

#include <algorithm>
#include <bit>

namespace trapeze {
namespace {

/// Converts pixels of four bytes in place, and leaves their last byte.
class Converter {
 public:
  Converter(std::span<const std::byte> bytes, bool takes_inks) {
    const Owned<void, cmsCloseProfile> profile(
        cmsOpenProfileFromMem(bytes.data(), static_cast<cmsUInt32Number>(bytes.size())));
    if (!profile) return;
    const Owned<void, cmsCloseProfile> srgb(cmsCreate_sRGBProfile());
    is_gray_ = cmsGetColorSpace(profile.get()) == cmsSigGrayData;
    constexpr cmsUInt32Number kGrayInFour = TYPE_GRAY_8 | EXTRA_SH(3);
    const cmsUInt32Number format = takes_inks ? TYPE_CMYK_8_REV
                                   : is_gray_ ? kGrayInFour
                                              : TYPE_RGBA_8;
    transform_.reset(cmsCreateTransform(profile.get(), format, srgb.get(), TYPE_RGBA_8,
                                        INTENT_PERCEPTUAL, cmsFLAGS_BLACKPOINTCOMPENSATION));
  }

  explicit operator bool() const { return transform_ != nullptr; }

  void operator()(std::span<Color> colors) const {
    cmsDoTransform(transform_.get(), colors.data(), colors.data(),
                   static_cast<cmsUInt32Number>(colors.size()));
  }

  // Most profiles are sRGB's own, in one of many versions that differ by a rounding.
  bool changes_colors() const {
    constexpr int kStep = 15;
    std::vector<Color> probes;
    for (std::uint32_t red = 0; red <= 255; red += kStep) {
      probes.push_back(Color::rgb(red * 0x010101));
      for (std::uint32_t green = 0; green <= 255 && !is_gray_; green += 255 / 3) {
        for (std::uint32_t blue = 0; blue <= 255; blue += 255 / 3)
          probes.push_back(
              Color::rgb(red << 16 | (green + 2 * kStep) % 256 << 8 | (blue + 2 * kStep) % 256));
      }
    }
    std::vector<Color> results = probes;
    (*this)(results);
    return !std::ranges::equal(probes, results, [](Color a, Color b) {
      return std::max({std::abs(a.red - b.red), std::abs(a.green - b.green),
                       std::abs(a.blue - b.blue)}) <= 2;
    });
  }

 private:
  Owned<void, cmsDeleteTransform> transform_;
  bool is_gray_ = false;
};

bool changes_colors(std::span<const std::byte> profile) {
  const Converter converter(profile, false);
  return converter && converter.changes_colors();
}

void convert_rows(const Converter& converter, Image& image, bool has_inks) {
  const MutableImageView pixels = image.mutable_view();
  std::vector<Color> colors(pixels.size.width);
  for (int y = 0; y < pixels.size.height; ++y) {
    const std::span row(reinterpret_cast<Premultiplied*>(pixels.row(y)), colors.size());
    std::ranges::transform(row, colors.begin(), [&](Premultiplied pixel) {
      return has_inks ? std::bit_cast<Color>(pixel) : unpremultiply(pixel);
    });
    converter(colors);
    std::ranges::transform(colors, row.begin(), [&](Color color) {
      if (has_inks) color.alpha = 255;
      return premultiply(color);
    });
  }
}

void convert(std::span<const std::byte> profile, Image& image) {
  const Converter converter(profile, false);
  if (converter && converter.changes_colors()) convert_rows(converter, image, false);
}

bool convert_inks(std::span<const std::byte> profile, Image& image) {
  const Converter converter(profile, true);
  if (converter) convert_rows(converter, image, true);
  return static_cast<bool>(converter);
}

}  // namespace

extern "C" TRAPEZE_API const IccModule trapeze_module{changes_colors, convert, convert_inks};

}  // namespace trapeze
