#include "filtered.h"
#include "support/running_daemon.h"

#include <trapeze/display.h>
#include <trapeze/error.h>
#include <trapeze/print.h>

#include <fmt/core.h>

namespace trapeze::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Has every kind of step that reads its neighbours.
const std::string kBusy =
    filter(
        "<feTurbulence baseFrequency='.2'/><feDisplacementMap in='SourceGraphic' scale='6'/>"
        "<feMorphology operator='dilate' radius='1'/><feGaussianBlur stdDeviation='1.5' "
        "result='soft'/>"
        "<feSpecularLighting surfaceScale='4'><fePointLight z='20'/></feSpecularLighting>"
        "<feConvolveMatrix kernelMatrix='1 2 0 0 1 0 0 0 -1'/><feOffset dx='2.5'/>"
        "<feBlend in2='soft' mode='screen'/><feDropShadow/>",
        "linearRGB") +
    square("fill='#c63' stroke='#08f'");

Image draw_on(const Surface& surface, const std::string& body, const Box& clip = {0, 0, 40, 40}) {
  Canvas canvas(surface);
  canvas.clip(std::span(&clip, 1));
  Svg::parse(page(body)).draw(canvas);
  return surface.read();
}

TEST(FilterRegions, AreRelativeToTheBoundingBoxUnlessInUserSpace) {
  EXPECT_EQ(ink(render("<filter id='f'><feFlood/></filter>" + square())), (Box{8, 8, 32, 32}));
  EXPECT_EQ(ink(render("<filter id='f' primitiveUnits='objectBoundingBox'><feFlood x='.5' "
                       "height='50%'/></filter>" +
                       square())),
            (Box{20, 8, 32, 18}));
  EXPECT_EQ(
      ink(render("<filter id='g' filterUnits='userSpaceOnUse' x='1' width='50%'><feFlood/></filter>"
                 "<filter id='f' href='#g' x='3' y='2' height='5'/>" +
                 square())),
      (Box{3, 2, 23, 7}));
}

TEST(FilterRegions, ASubregionDefaultsToThoseOfTheInputs) {
  EXPECT_EQ(ink(render(filter("<feFlood x='5' y='5' width='10' height='10'/><feOffset dx='4'/>") +
                       square())),
            (Box{9, 5, 15, 15}));
}

TEST(FilterRegions, AnElementWithAnEmptyOrMissingFilterIsNotDrawn) {
  for (const char* broken :
       {"", "<filter id='f'/>", "<filter id='f' width='0'><feFlood/></filter>"}) {
    EXPECT_EQ(ink(render(broken + square())), Box{}) << broken;
  }
}

TEST(FilterInputs, ANameMeansTheLatestResultBeforeIt) {
  const std::string floods =
      "<feFlood flood-color='#f00' result='a'/><feFlood flood-color='#0f0' result='a'/><feFlood "
      "flood-color='#00f'/>";
  EXPECT_THAT(render(filter(floods + "<feOffset in='a' result='a'/>") + square()).pixel(0, 0),
              is_near(0, 255, 0, 255));
  EXPECT_THAT(render(filter(floods + "<feOffset in='b'/>") + square()).pixel(0, 0),
              is_near(0, 0, 255, 255));
}

TEST(FilterInputs, TheStandardOnesComeFromTheElement) {
  const auto input = [](const std::string& name) {
    return Svg::parse(
        page(filter("<feOffset in='" + name + "'/>") + square("fill='#f00' stroke='#00f'")));
  };
  EXPECT_THAT(render(input("SourceAlpha")).pixel(20, 20), is_near(0, 0, 0, 255));
  EXPECT_THAT(render(input("FillPaint")).pixel(0, 0), is_near(255, 0, 0, 255));
  EXPECT_THAT(render(input("StrokePaint")).pixel(20, 20), is_near(0, 0, 255, 255));
}

TEST(FilterInputs, TheBackgroundIsWhatItsGroupHoldsSoFar) {
  const auto moved = [](const std::string& input, const std::string& group) {
    return filter("<feOffset in='" + input + "' dx='20'/>") + box(0, 0, 4, 4) + "<g " + group +
           ">" + box(0, 8, 4, 4, "fill='red'") + square() + box(0, 16, 4, 4) + "</g>";
  };
  const std::string plain = box(0, 0, 4, 4) + box(0, 8, 4, 4, "fill='red'") + box(0, 16, 4, 4);
  expect_alike(moved("BackgroundImage", "enable-background='new'"),
               plain + box(20, 8, 4, 4, "fill='red'"));
  expect_alike(moved("BackgroundAlpha", ""), plain + box(20, 0, 4, 4) + box(20, 8, 4, 4));
}

TEST(FilterInputs, AnImageOfAnElementStartsAtItsSubregionAndEndsAtACycle) {
  EXPECT_EQ(ink(render("<defs><rect id='r' x='1' width='4' height='4'/></defs>" +
                       filter("<feImage href='#r' x='20' y='5'/>") + square())),
            (Box{21, 5, 25, 9}));
  EXPECT_THAT(Svg::parse(page(filter("<feImage href='#r'/>") + square("id='r'"))).warnings(),
              ElementsAre(HasSubstr("leads back")));
}

TEST(Filters, WorkAlongTheElementsOwnAxes) {
  const std::string offset = filter("<feOffset dx='4'/>");
  EXPECT_EQ(ink(render(offset + square("transform='rotate(90 20 20)'"))), (Box{10, 14, 30, 34}));
  EXPECT_EQ(ink(render(offset + square("transform='matrix(-.5 0 0 1 30 0)'"))),
            (Box{13, 10, 23, 30}));

  const Image turned = render(filter("<feGaussianBlur stdDeviation='3 0'/>") +
                              square("transform='rotate(45 20 20)'"));
  EXPECT_NEAR(turned.pixel(28, 28).alpha(), 127.5 * std::erfc((8.5 - 10 / std::sqrt(2)) / 3), 6);
  EXPECT_EQ(turned.pixel(28, 11).alpha(), 0);
}

TEST(Filters, AClipChangesNoPixelInsideIt) {
  for (const std::string& body : {kBusy, "<g transform='skewX(10)'>" + kBusy + "</g>"}) {
    const Surface whole(memory_device(), Size{40, 40});
    draw_on(whole, body);
    for (const Box& clip : {Box{0, 0, 12, 12}, Box{27, 15, 31, 19}, Box{33, 0, 40, 40}}) {
      const Surface part(memory_device(), Size{40, 40});
      draw_on(part, body, clip);
      EXPECT_EQ(part.read(clip), whole.read(clip));
    }
  }
}

TEST(Filters, GiveTheSameBytesThroughADaemon) {
  const RunningDaemon daemon;
  EXPECT_EQ(draw_on(Surface(connect(daemon.address()), Size{40, 40}), kBusy), render(kBusy));
}

TEST(Filters, LookTheSameOnAPage) {
  Document document;
  const Image printed =
      draw_on(document.add_page(40, 40),
              filter("<feDropShadow dx='6' dy='6' stdDeviation='1'/>") + square());
  EXPECT_THAT(printed.pixel(20, 20), is_near(255, 0, 0, 255));
  EXPECT_THAT(printed.pixel(32, 32), is_near(0, 0, 0, 255));
}

TEST(FilterLimits, AVastRegionCostsOnlyWhatShows) {
  const Image image = render(
      "<filter id='f' x='-1e9' y='-1e9' width='2e9' height='2e9'><feFlood/><feGaussianBlur "
      "stdDeviation='5'/></filter>" +
      square());
  EXPECT_THAT(image.pixel(0, 39), is_near(0, 0, 0, 255));
}

TEST(FilterLimits, HugeNumbersAreDrawnAsLargeOnes) {
  EXPECT_EQ(ink(render(filter("<feOffset dx='1e308'/>") + square())), Box{});
  EXPECT_EQ(ink(render(filter("<feGaussianBlur stdDeviation='1e308'/>") + square())), Box{});
  EXPECT_THAT(
      render(filter("<feColorMatrix type='saturate' values='1e308'/>") + square()).pixel(20, 20),
      is_near(255, 0, 0, 255));
  EXPECT_EQ(render(filter("<feTurbulence baseFrequency='.1' numOctaves='1e308'/>") + square()),
            render(filter("<feTurbulence baseFrequency='.1' numOctaves='12'/>") + square()));
}

}  // namespace
}  // namespace trapeze::test
