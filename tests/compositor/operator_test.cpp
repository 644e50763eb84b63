#include "compositor/easel.h"
#include "reference/coverage.h"
#include "reference/dice.h"
#include "reference/formula.h"

#include <vector>

namespace trapeze {
namespace {

using reference::Dice;
using reference::Real;
using reference::to_real;

constexpr Size kPatch{37, 5};
constexpr double kRounding = 1e-6;

/// What a format keeps of a colour.
Real stored(Real color, Format format) {
  if (format == Format::xrgb32) color[3] = 1;
  if (describe(format).bytes_per_pixel < 4) color = {0, 0, 0, color[3]};
  return color;
}

Real all(double alpha) {
  return {alpha, alpha, alpha, alpha};
}

class Operators : public Easel {
 protected:
  /// The largest error in `actual`, where `expected(x, y)` gives the real value.
  template <typename Expected>
  static double worst_error(const Image& actual, Expected expected) {
    double worst = 0;
    for (int y = 0; y < kPatch.height; ++y) {
      for (int x = 0; x < kPatch.width; ++x) {
        worst = std::max(worst, reference::distance(to_real(actual, x, y),
                                                    stored(expected(x, y), actual.format())));
      }
    }
    return worst;
  }

  Operand operand(const Image& image) { return {SurfaceContent{upload(image)}}; }

  Dice dice{1};
};
TRAPEZE_ON_EVERY_TARGET(Operators);

enum class Masking { none, alpha, components };

TEST_P(Operators, AreWithinTheirBoundOfTheFormulaOnEveryFormat) {
  for (const OperatorInfo& op : operators()) {
    for (const FormatInfo& source_format : kFormats) {
      for (const FormatInfo& dest_format : kFormats) {
        // A level is the target's own where that is finer, and rounding to a coarser one costs
        // half.
        const double level =
            dest_format.alpha_bits == 0 ? 1 : 255.0 / ((1 << dest_format.alpha_bits) - 1);
        const double bound = level > 1 ? 1 + level / 2 : level < 1 ? 3 * level : op.blends ? 2 : 1;
        for (const Masking masking : {Masking::none, Masking::alpha, Masking::components}) {
          const Image source = dice.image(kPatch, source_format.format);
          const Image dest = dice.image(kPatch, dest_format.format);
          const Image mask = dice.image(kPatch, masking == Masking::components
                                                    ? Format::argb32
                                                    : kFormats[dice.between(0, 5)].format);
          Composite request{.op = op.op,
                            .source = operand(source),
                            .component_alpha = masking == Masking::components};
          if (masking != Masking::none) request.mask = operand(mask);
          const double error = worst_error(draw(dest, request), [&](int x, int y) {
            Real weights = masking == Masking::none ? all(1) : to_real(mask, x, y);
            if (masking == Masking::alpha) weights = all(weights[3]);
            return reference::composite(op.op, to_real(source, x, y), weights, to_real(dest, x, y));
          });
          ASSERT_LE(error, bound + kRounding)
              << op.name << " of " << source_format.name << " on " << dest_format.name;
        }
      }
    }
  }
}

TEST_P(Operators, WorkInLinearLight) {
  for (const Operator op : {Operator::over, Operator::src, Operator::atop, Operator::add,
                            Operator::disjoint_over, Operator::multiply}) {
    const Image source = dice.image(kPatch);
    const Image mask = dice.image(kPatch, Format::a8);
    const Image dest = dice.image(kPatch, Format::xrgb32);
    const Image actual = draw(
        dest, {.op = op, .source = operand(source), .mask = operand(mask), .linear_light = true});
    const double error = worst_error(actual, [&](int x, int y) {
      const Real light = reference::composite(op, reference::to_light(to_real(source, x, y)),
                                              all(to_real(mask, x, y)[3]),
                                              reference::to_light(to_real(dest, x, y)));
      return reference::to_srgb(stored(light, Format::xrgb32));
    });
    EXPECT_LE(error, 1) << describe(op).name;
  }
  const Image dest = dice.image(kPatch);
  EXPECT_EQ(draw(dest, {.op = Operator::dst, .linear_light = true}), dest);
}

TEST_P(Operators, ApplyOverTheWholeAreaAndBlendByTheClip) {
  for (const OperatorInfo& op : operators()) {
    for (const bool mask_blends : {false, true}) {
      const Premultiplied color = premultiply(dice.color());
      const Image dest = dice.image(kPatch);
      const Image clip = dice.image({30, 20}, Format::a8);
      const std::vector shape{dice.trapezoid(kPatch)};
      const reference::Counts coverage = reference::count_samples(shape, Box::of(kPatch));
      const Box area{3, 1, 36, 5};
      const Offset clip_origin{1, -4};

      const Image actual = draw(dest, {.op = op.op,
                                       .area = area,
                                       .source = {color},
                                       .geometry = shape,
                                       .mask_blends = mask_blends,
                                       .clip = ClipMask{upload(clip), clip_origin}});
      const double error = worst_error(actual, [&](int x, int y) {
        const Real before = to_real(dest.pixel(x, y));
        const Box pixel{x, y, x + 1, y + 1};
        if (!area.contains(pixel) || !Box::of(clip.size(), clip_origin).contains(pixel))
          return before;
        const double covered = coverage[y * kPatch.width + x] / 255.0;
        const double share = clip.pixel(x - clip_origin.x, y - clip_origin.y).alpha() / 255.0;
        return reference::mix(
            before,
            reference::composite(op.op, to_real(color), all(mask_blends ? 1 : covered), before),
            mask_blends ? share * covered : share);
      });
      // Coverage times clip is one more rounding.
      ASSERT_LE(error, op.blends ? 2 : 1.5) << op.name;
    }
  }
}

TEST_P(Operators, OverRoundsToNearest) {
  Image source({256, 256});
  Image dest({256, 256});
  for (std::uint32_t i = 0; i < 256 * 256; ++i) {
    source.set_pixel(i % 256, i / 256, {i / 256 << 24});
    dest.set_pixel(i % 256, i / 256, {0xFF000000 | i % 256});
  }
  const Image result = draw(dest, {.source = operand(source)});
  for (int i = 0; i < 256 * 256; ++i) {
    ASSERT_EQ(result.pixel(i % 256, i / 256).blue(), (2 * (i % 256) * (255 - i / 256) + 255) / 510);
  }
}

// An argb32 mask means the same as an a8 one, but only the general path reads it.
TEST_P(Operators, GiveTheSameBytesOnTheFastPathAndTheGeneralOne) {
  const std::vector<Stop> stops{
      {0, {255, 0, 9, 200}}, {0.4, {0, 200, 0, 255}}, {1, {5, 5, 255, 0}}};
  for (int round = 0; round < 300; ++round) {
    Image luminous = dice.image(kPatch);
    luminous.set_pixel(5, 2, {0x10FFFFFF});
    const std::array sources{
        Operand{premultiply(dice.color())}, operand(luminous),
        Operand{SurfaceContent{upload(luminous)}, Transform::rotation(20), Extend::repeat},
        Operand{LinearGradient{{}, {30, 5}, stops}}};
    const std::vector shape{dice.trapezoid(kPatch), dice.trapezoid(kPatch)};
    const Image dest = dice.image(kPatch, kFormats[round % 3].format);
    Composite request{
        .op = dice.pick({Operator::over, Operator::over, Operator::src, Operator::clear}),
        .area = {dice.between(0, 18), 1, dice.between(19, 37), 4},
        .source = sources[dice.between(0, 3)]};
    request.mask_blends = request.op != Operator::over;
    if (dice.one_in(2)) request.geometry = shape;
    if (dice.one_in(2)) request.clip = ClipMask{upload(dice.image(kPatch, Format::a8))};

    const Premultiplied opacity{dice.one_in(2) ? 0xFF000000 : std::uint32_t{dice.channel()} << 24};
    const bool uniform = dice.one_in(2);
    Image narrow = dice.image(kPatch, Format::a8);
    Image wide(kPatch);
    for (int i = 0; i < kPatch.width * kPatch.height; ++i) {
      const Offset at{i % kPatch.width, i / kPatch.width};
      wide.set_pixel(at.x, at.y, uniform ? opacity : narrow.pixel(at.x, at.y));
    }
    request.mask = uniform ? Operand{opacity} : operand(narrow);
    const Image fast = draw(dest, request);
    request.mask = operand(wide);
    ASSERT_EQ(fast, draw(dest, request)) << "round " << round;
  }
}

}  // namespace
}  // namespace trapeze
