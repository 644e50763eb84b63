#include "mipmap.h"

#include <algorithm>
#include <cmath>

namespace trapeze {
namespace {

constexpr double kLongestMipmapStep = 3;

Surface resampled(const Surface& image, Size size, const Operand& original) {
  const Size from = image.size();
  // Bilinear samples are exact means of pairs. At an odd size they would drift onto single pixels.
  const bool has_pairs = from.width % size.width == 0 && from.height % size.height == 0;
  const auto beyond = [](Extend extend) { return extend == Extend::none ? Extend::pad : extend; };
  const bool is_coarse = image.format() == Format::a1 || image.format() == Format::a4;
  Surface copy(image.device(), size, is_coarse ? Format::a8 : image.format());
  image.device()->composite(
      {.target = copy.id(),
       .op = Operator::src,
       .area = Box::of(size),
       .source = {
           SurfaceContent{image.id(), has_pairs ? Quality::good : Quality::best},
           Transform::scaling(1.0 * from.width / size.width, 1.0 * from.height / size.height),
           beyond(original.extend_x), beyond(original.extend_y)}});
  return copy;
}

}  // namespace

Surface reduced(const Source& placed) {
  Surface image = placed.surface().value();
  const Operand& operand = placed.operand();
  const auto& content = std::get<SurfaceContent>(operand.content);
  // A filter works on the image's own pixels, and perspective has no one scale.
  if (!std::holds_alternative<std::monostate>(content.filter) || !operand.to_content.is_affine())
    return image;

  const Transform& map = operand.to_content.numerator;
  const Size whole = image.size();
  const auto halved = [](int side, int whole_side, double step, double other_step) {
    const double longest = std::max(std::abs(step), std::abs(other_step)) * side / whole_side;
    return longest > kLongestMipmapStep ? (side + 1) / 2 : side;
  };
  while (true) {
    const Size next{halved(image.size().width, whole.width, map.xx, map.xy),
                    halved(image.size().height, whole.height, map.yx, map.yy)};
    if (next == image.size()) return image;
    image = resampled(image, next, operand);
  }
}

}  // namespace trapeze
