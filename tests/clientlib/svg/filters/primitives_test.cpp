#include "filtered.h"

#include <numbers>

namespace trapeze::test {
namespace {

Premultiplied middle(const std::string& primitives, const std::string& fill,
                     const std::string& space = "sRGB") {
  return render(filter(primitives, space) + square("fill='" + fill + "'")).pixel(20, 20);
}

double srgb_level(double light) {
  return 255 * (1.055 * std::pow(light, 1 / 2.4) - 0.055);
}

TEST(FilterPrimitives, ABlurredEdgeFollowsTheErrorFunction) {
  const Image image = render(filter("<feGaussianBlur stdDeviation='3 0'/>") + square());
  for (int x = 2; x < 20; ++x) {
    EXPECT_NEAR(image.pixel(x, 10).alpha(), 127.5 * std::erfc((9.5 - x) / 3 / std::numbers::sqrt2),
                4);
    EXPECT_EQ(image.pixel(x, 9).alpha(), 0);
  }
}

TEST(FilterPrimitives, ColoursMixAsLightUnlessTheFilterSaysOtherwise) {
  const std::string veil =
      "<feFlood flood-color='#fff' flood-opacity='.5'/><feComposite in2='SourceGraphic'/>";
  const double half = srgb_level(0.5);
  EXPECT_THAT(middle(veil, "#000"), is_near(128, 128, 128, 255));
  EXPECT_THAT(middle(veil, "#000", "linearRGB"), is_near(half, half, half, 255));

  const Image blurred = render(filter("<feGaussianBlur stdDeviation='2'/>", "linearRGB") +
                               "<g filter='url(#f)'><path d='M0 0H40V40H0z' fill='#f00'/><path "
                               "d='M20 0H40V40H20z' fill='#0f0'/></g>");
  const double red = std::erfc(0.5 / 2 / std::numbers::sqrt2) / 2;
  EXPECT_THAT(blurred.pixel(20, 20), is_near(srgb_level(red), srgb_level(1 - red), 0, 255, 3));
}

TEST(FilterPrimitives, OneColourIsBlurredWithoutLossInEitherSpace) {
  EXPECT_THAT(middle("<feGaussianBlur stdDeviation='1'/>", "#030507", "linearRGB"),
              is_near(3, 5, 7, 255, 0));
}

TEST(FilterPrimitives, CompositeAndBlendPutTheFirstInputOnTheSecond) {
  const auto with = [](const std::string& primitive) {
    return middle(
        "<feFlood flood-color='#00f' flood-opacity='.4'/><" + primitive + " in2='SourceGraphic'/>",
        "rgba(255,0,0,.8)");
  };
  EXPECT_THAT(with("feComposite"), is_near(122.4, 0, 102, 224.4));
  EXPECT_THAT(with("feComposite operator='in'"), is_near(0, 0, 81.6, 81.6));
  EXPECT_THAT(with("feComposite operator='out'"), is_near(0, 0, 20.4, 20.4));
  EXPECT_THAT(with("feComposite operator='atop'"), is_near(122.4, 0, 81.6, 204));
  EXPECT_THAT(with("feComposite operator='xor'"), is_near(122.4, 0, 20.4, 142.8));
  EXPECT_THAT(with("feComposite operator='lighter'"), is_near(204, 0, 102, 255));
  EXPECT_THAT(with("feComposite operator='arithmetic' k1='1' k2='.5' k3='.25' k4='.1'"),
              is_near(76.5, 25.5, 76.5, 209.1));
  EXPECT_THAT(with("feBlend mode='multiply'"), is_near(122.4, 0, 20.4, 224.4));
}

TEST(FilterPrimitives, NothingLiesInAnEmptyResult) {
  EXPECT_EQ(
      ink(render(
          filter("<feFlood flood-opacity='0'/><feComposite in='SourceGraphic' operator='atop'/>"
                 "<feComposite in='SourceGraphic' operator='in'/>") +
          square())),
      Box{});
}

TEST(FilterPrimitives, MatricesAndTransfersHaveTheValuesOfTheirFormulas) {
  EXPECT_THAT(middle("<feColorMatrix type='saturate' values='0'/>", "#0f0"),
              is_near(182.3, 182.3, 182.3, 255));
  EXPECT_THAT(middle("<feColorMatrix type='hueRotate' values='90'/>", "#f00"),
              is_near(0, 90.8, 0, 255));
  EXPECT_THAT(middle("<feColorMatrix type='luminanceToAlpha'/>", "#f00"), is_near(0, 0, 0, 54.2));
  EXPECT_THAT(
      middle(
          "<feComponentTransfer><feFuncR type='table' tableValues='0 1 0'/>"
          "<feFuncG type='discrete' tableValues='.2 .6 1'/>"
          "<feFuncB type='gamma' exponent='2.5' amplitude='2' offset='.1'/></feComponentTransfer>",
          "#666"),
      is_near(204, 153, 255 * (2 * std::pow(0.4, 2.5) + 0.1), 255, 0.5));
}

TEST(FilterPrimitives, AKernelIsTurnedAroundAboutItsTarget) {
  const auto through = [](const std::string& attributes) {
    return render(
        filter("<feConvolveMatrix order='4 1' kernelMatrix='1 0 0 0' " + attributes + "/>") +
        square());
  };
  EXPECT_EQ(ink(through("targetX='0'")), (Box{7, 10, 27, 30}));
  EXPECT_EQ(ink(through("")), (Box{9, 10, 29, 30}));
  EXPECT_EQ(ink(through("kernelUnitLength='5'")), (Box{5, 10, 25, 30}));
  EXPECT_EQ(through("targetX='1' bias='1e-6'"), through("targetX='1'")) << "on the device or not";
  EXPECT_THAT(through("preserveAlpha='true' bias='.2'").pixel(29, 20), is_near(51, 51, 51, 255));
}

TEST(FilterPrimitives, EdgeModesExtendTheInputsSubregion) {
  const auto beyond = [](const std::string& mode) {
    return render(
        filter("<feOffset x='5' width='20'/><feConvolveMatrix x='0' width='40' order='3 1' "
               "kernelMatrix='0 1 0' edgeMode='" +
               mode + "'/>") +
        square());
  };
  EXPECT_EQ(ink(beyond("none")), (Box{10, 10, 25, 30}));
  EXPECT_EQ(ink(beyond("duplicate")), (Box{10, 10, 40, 30}));
  EXPECT_EQ(beyond("wrap").pixel(27, 20).alpha(), 0);
  EXPECT_EQ(beyond("wrap").pixel(2, 20).alpha(), 255);
}

TEST(FilterPrimitives, ShapesMoveGrowShrinkAndRepeatByWhatIsAsked) {
  const auto ink_of = [](const std::string& primitives) {
    return ink(render(filter(primitives) + square()));
  };
  EXPECT_EQ(ink_of("<feOffset dx='3' dy='-4.5'/>"), (Box{13, 5, 33, 26}));
  EXPECT_EQ(ink_of("<feMorphology operator='dilate' radius='2 5'/>"), (Box{8, 5, 32, 35}));
  EXPECT_EQ(ink_of("<feMorphology radius='3'/>"), (Box{13, 13, 27, 27}));
  EXPECT_EQ(ink_of("<feMorphology operator='dilate' radius='1e6'/>"), (Box{0, 0, 40, 40}));
  EXPECT_EQ(ink_of("<feDropShadow dx='4' dy='-3' stdDeviation='0'/>"), (Box{10, 7, 34, 30}));
  EXPECT_EQ(ink_of("<feFlood flood-color='#f00'/><feDisplacementMap in='SourceGraphic' scale='8' "
                   "xChannelSelector='R' yChannelSelector='G'/>"),
            (Box{6, 14, 26, 34}));
  EXPECT_EQ(ink_of("<feOffset x='8' y='6' width='4' height='8'/><feTile/>"), (Box{2, 2, 40, 38}));
}

TEST(FilterPrimitives, LightsFollowPhongsModel) {
  const auto lit = [](const std::string& element, const std::string& attributes,
                      const std::string& light) {
    return render(filter("<" + element + " " + attributes + "><" + light + "/></" + element + ">") +
                  square());
  };
  const Image distant = lit("feDiffuseLighting", "lighting-color='#ff0'",
                            "feDistantLight azimuth='180' elevation='30'");
  EXPECT_THAT(distant.pixel(0, 0), is_near(127.5, 127.5, 0, 255));
  EXPECT_NEAR(distant.pixel(10, 20).red(), 255 * std::cos(std::numbers::pi / 12), 1)
      << "a slope of 45 degrees";

  const std::string above = "x='20' y='20' z='5'";
  EXPECT_NEAR(lit("feDiffuseLighting", "", "fePointLight " + above).pixel(23, 20).red(), 204, 1);
  const double gloss = 255 * std::pow(std::cos(std::acos(0.8) / 2), 7.5);
  EXPECT_THAT(
      lit("feSpecularLighting", "specularExponent='7.5'", "fePointLight " + above).pixel(23, 20),
      is_near(gloss, gloss, gloss, gloss));

  const Image spot =
      lit("feDiffuseLighting", "",
          "feSpotLight pointsAtX='20' pointsAtY='20' specularExponent='2' limitingConeAngle='40' " +
              above);
  EXPECT_NEAR(spot.pixel(23, 20).red(), 204 * 0.8 * 0.8, 1);
  EXPECT_THAT(spot.pixel(24, 20), is_near(0, 0, 0, 255));
}

TEST(FilterPrimitives, NoiseHasTheNumbersThatLibrsvgGets) {
  const Image noise = render(
      filter(
          "<feTurbulence type='fractalNoise' baseFrequency='.07 .11' numOctaves='3' seed='5'/>") +
      square());
  // From rsvg-convert 2.54.
  EXPECT_THAT(noise.pixel(7, 3), is_near(83, 32, 64, 103));
  EXPECT_THAT(noise.pixel(31, 22), is_near(44, 40, 27, 57));
}

TEST(FilterPrimitives, StitchedNoiseRunsOnAcrossItsTile) {
  const Image noise = render(
      Svg::parse(
          page(filter("<feTurbulence baseFrequency='.06' numOctaves='2' stitchTiles='stitch'/>") +
               square())),
      8);
  for (int y = 0; y < 320; y += 9)
    EXPECT_NEAR(noise.pixel(319, y).alpha(), noise.pixel(0, y).alpha(), 5);
}

TEST(FilterFunctions, EachHasTheValueOfItsFormula) {
  const auto through = [](const std::string& list) {
    return render("<rect x='10' y='10' width='20' height='20' color='#00f' fill='#c63' filter='" +
                  list + "'/>");
  };
  EXPECT_THAT(through("brightness(50%)").pixel(20, 20), is_near(102, 51, 25.5, 255));
  EXPECT_THAT(through("contrast(2)").pixel(20, 20), is_near(255, 76.5, 0, 255));
  EXPECT_THAT(through("invert() opacity(.5)").pixel(20, 20), is_near(25.5, 76.5, 102, 127.5));
  EXPECT_THAT(through("sepia(3)").pixel(20, 20), is_near(168.2, 149.7, 116.6, 255));
  EXPECT_THAT(through("drop-shadow(5px 5px)").pixel(33, 33), is_near(0, 0, 255, 255));
  EXPECT_EQ(through("hue-rotate(.25turn)"), through("hue-rotate(90deg)"));
  EXPECT_EQ(through("invert() blur(-1px)"), through("none")) << "one mistake voids the list";
}

}  // namespace
}  // namespace trapeze::test
