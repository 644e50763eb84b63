// What plain sampling and 8 bits would lose: thin fills, small images, dark colours, gentle ramps.

#include <trapeze/image_file.h>

#include "render.h"

namespace trapeze::test {
namespace {

double mean_of(const Image& image, const Box& box, std::uint8_t (Premultiplied::*channel)() const) {
  double sum = 0;
  for (int y = box.top; y < box.bottom; ++y) {
    for (int x = box.left; x < box.right; ++x) sum += (image.pixel(x, y).*channel)();
  }
  return sum / box.width() / box.height();
}

TEST(SvgPrecision, AFillThinnerThanARowOfSamplesWeighsItsAreaWhereverItLies) {
  for (int step = 0; step < 20; ++step) {
    for (const char* shape :
         {"<rect y='{}' width='40' height='.04'/>", "<path d='M{} 0h.04v40h-.04z'/>"}) {
      const Image image = render(fmt::format(fmt::runtime(shape), 10 + step * 0.047));
      EXPECT_NEAR(40 * mean_of(image, Box::of({40, 40}), &Premultiplied::alpha), 0.04 * 255, 1.5)
          << step;
    }
  }
}

TEST(SvgPrecision, AnImageThatShrinksAHundredTimesShowsItsMean) {
  Image stripes({4000, 1});
  for (int x = 0; x < 4000; ++x) stripes.set_pixel(x, 0, {x % 3 == 0 ? 0xFFFFFFFF : 0xFF000000});
  std::string url;
  for (const std::byte byte : encode_png(stripes)) url += fmt::format("%{:02X}", int(byte));
  const Image image =
      render("<image width='40' height='40' preserveAspectRatio='none' href='data:image/png," +
             url + "'/>");
  for (int x = 1; x < 39; ++x) EXPECT_NEAR(image.pixel(x, 20).red(), 255 / 3.0, 3) << x;
}

TEST(SvgPrecision, DarkColoursSurviveFiltersInLinearLight) {
  std::string greys;
  for (int level = 0; level < 20; ++level)
    greys += box(2 * level, 0, 2, 40, fmt::format("fill='rgb({0},{0},{1})'", level, 2 * level));
  const Image expected = render(greys);
  for (const char* unchanging :
       {"<feColorMatrix type='saturate' values='1'/>", "<feGaussianBlur stdDeviation='0 1'/>",
        "<feComponentTransfer><feFuncR type='linear' slope='1'/></feComponentTransfer>",
        "<feConvolveMatrix order='1 3' kernelMatrix='1 1 1'/>",
        "<feComposite operator='arithmetic' k2='.5' k3='.5'/>", "<feMorphology radius='0 1'/>"}) {
    const Image image = render(
        fmt::format("<filter id='f'>{}</filter><g filter='url(#f)'>{}</g>", unchanging, greys));
    for (int x = 0; x < 40; ++x) {
      EXPECT_NEAR(image.pixel(x, 20).red(), expected.pixel(x, 20).red(), 1) << unchanging;
      EXPECT_NEAR(image.pixel(x, 20).blue(), expected.pixel(x, 20).blue(), 1) << unchanging;
    }
  }
}

TEST(SvgPrecision, ADitheredGradientHasTheExactMeanInEachBlock) {
  const std::string svg = page(
      "<linearGradient id='g'><stop stop-color='#646464'/><stop offset='1' "
      "stop-color='#666'/></linearGradient>" +
      box(0, 0, 40, 40, "fill='url(#g)'"));
  const Image image = render(Svg::parse(svg, "a.svg", {.dithers = true}));
  for (int x = 0; x < 40; x += 8)
    EXPECT_NEAR(mean_of(image, Box::of({8, 8}, {x, 8}), &Premultiplied::red),
                100 + 2 * (x + 4) / 40.0, 0.05);
}

TEST(SvgPrecision, DitheringMovesNoPixelOfAnyGradientByMoreThanItsRounding) {
  for (const char* gradient : {"linearGradient x2='.3' y2='.2' spreadMethod='reflect'",
                               "radialGradient fx='.3' fr='.1' gradientTransform='skewX(10)'"}) {
    const std::string svg = page(
        fmt::format("<{} id='g' href='#s'/><linearGradient id='s'><stop stop-color='red'/><stop "
                    "offset='1' stop-color='#08f' stop-opacity='.3'/></linearGradient>"
                    "<circle cx='20' cy='12' r='15' transform='rotate(20)' fill='url(#g)'/>",
                    gradient));
    const Image plain = render(Svg::parse(svg));
    const Image image = render(Svg::parse(svg, "a.svg", {.dithers = true}));
    for (std::size_t i = 0; i < image.bytes().size(); ++i)
      ASSERT_NEAR(int(image.bytes()[i]), int(plain.bytes()[i]), 2) << gradient;
  }
}

}  // namespace
}  // namespace trapeze::test
