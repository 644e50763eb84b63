// Each feature is held to a drawing that spells out what it means.

#include "render.h"

namespace trapeze::test {
namespace {

// A dart of 4 by 2 pixels that points along x from its vertex.
std::string dart(const std::string& attributes = "") {
  return "<marker id='m' markerUnits='userSpaceOnUse' overflow='visible' " + attributes + ">" +
         box(0, -1, 4, 2) + "</marker>";
}

std::string turned_dart(int x, int y, double degrees) {
  return box(0, -1, 4, 2, fmt::format("transform='translate({} {}) rotate({})'", x, y, degrees));
}

std::string marked(const std::string& data, const std::string& which = "marker") {
  return fmt::format("<path d='{}' fill='none' style='{}:url(#m)'/>", data, which);
}

TEST(SvgMarkers, TurnHalfwayBetweenTheWaysInAndOut) {
  expect_alike(dart("orient='auto'") + marked("M10 10H30V30"),
               turned_dart(10, 10, 0) + turned_dart(30, 10, 45) + turned_dart(30, 30, 90));
  expect_alike(dart("orient='auto'") + marked("M10 10H30V30H10Z", "marker-start"),
               turned_dart(10, 10, -45));
  expect_alike(dart("orient='auto'") + marked("M30 20L20 10L10 20", "marker-mid"),
               turned_dart(20, 10, 180));
  expect_alike(dart("orient='auto-start-reverse'") + marked("M10 10H30"),
               turned_dart(10, 10, 180) + turned_dart(30, 10, 0));
  expect_alike(dart("orient='.25turn'") + marked("M10 10H30", "marker-end"),
               turned_dart(30, 10, 90));
}

TEST(SvgMarkers, PointsThatCoincideGiveNoDirection) {
  expect_alike(dart("orient='auto'") + marked("M10 10C10 10 10 30 10 30v0", "marker-end"),
               turned_dart(10, 30, 90));
  expect_alike(dart("orient='auto'") + marked("M10 10h0C10 10 10 30 30 30", "marker-start"),
               turned_dart(10, 10, 90));
}

TEST(SvgMarkers, AnArcHasNoVertexInside) {
  expect_alike(dart() + marked("M10 20A9 9 0 1 1 20 30"),
               turned_dart(10, 20, 0) + turned_dart(20, 30, 0));
}

TEST(SvgMarkers, ScaleWithThePenAndAreCutToTheirViewports) {
  expect_alike(
      "<marker id='m' viewBox='0 0 10 10' refX='5' refY='center' markerWidth='2' "
      "markerHeight='2'>" +
          box(-50, -50, 100, 100) +
          "</marker><path d='M20 20h0' stroke-width='4' marker-end='url(#m)'/>",
      box(16, 16, 8, 8));
}

TEST(SvgMarkers, ComeWhereThePaintOrderSays) {
  const std::string shape = "<path d='M10 10H30V30' fill='red' stroke='blue' stroke-width='4' ";
  expect_alike(
      dart() + shape + "marker-mid='url(#m)' paint-order='stroke markers'/>",
      shape + "style='fill:none'/>" + turned_dart(30, 10, 0) + shape + "style='stroke:none'/>");
}

TEST(SvgContextPaints, AreThoseOfTheUseOrTheMarkedShapeWhereThatLies) {
  const std::string gradient =
      "<linearGradient id='g'><stop stop-color='red'/><stop offset='1' "
      "stop-color='blue'/></linearGradient>";
  expect_alike("<defs>" + box(0, 0, 8, 8, "id='a' fill='context-stroke'") +
                   "</defs><use href='#a' stroke='red' stroke-width='0'/>",
               box(0, 0, 8, 8, "fill='red'"));
  expect_alike(gradient + "<defs><g id='a' fill='context-fill'>" + box(0, 0, 16, 8) +
                   box(0, 0, 8, 4, "transform='translate(16) scale(2)'") +
                   "</g></defs><use href='#a' x='4' fill='url(#g)'/>",
               gradient + box(4, 0, 32, 8, "fill='url(#g)'"));
  expect_alike(
      gradient + "<marker id='m' overflow='visible'>" + box(0, 0, 8, 8, "fill='context-fill'") +
          "</marker><path d='M0 0h8 8M32 8' fill='url(#g)' fill-opacity='0' marker-mid='url(#m)'/>",
      gradient + "<clipPath id='c'>" + box(8, 0, 16, 8) + "</clipPath>" +
          box(0, 0, 32, 8, "fill='url(#g)' clip-path='url(#c)'"));
}

std::string pattern(const std::string& attributes, const std::string& content) {
  return "<pattern id='p' " + attributes + ">" + content + "</pattern>" +
         box(0, 0, 40, 16, "fill='url(#p)'");
}

TEST(SvgPatterns, RepeatTheirTileInAnyUnits) {
  std::string dots;
  for (int i = 0; i < 10; ++i) dots += box(2 + i % 5 * 8, i / 5 * 8, 4, 2);
  const std::string tile = "patternUnits='userSpaceOnUse' x='2' width='8' height='8' ";
  expect_alike(pattern(tile, box(0, 0, 4, 2)), dots);
  expect_alike(pattern("x='5%' width='.2' height='50%'", box(0, 0, 4, 2)), dots);
  expect_alike(pattern(tile + "viewBox='1 1 4 4'", box(1, 1, 2, 1)), dots);
  expect_alike(
      pattern(tile + "patternContentUnits='objectBoundingBox'", "<rect width='.1' height='.125'/>"),
      dots);
  expect_alike(pattern("href='#q' x='1' patternTransform='scale(2)'", "") +
                   "<pattern id='q' patternUnits='userSpaceOnUse' x='3' width='4' height='4'>" +
                   box(0, 0, 2, 1) + "</pattern>",
               dots);
}

TEST(SvgPatterns, LargeTilesAreDrawnInPlaceWithNoSeam) {
  const std::string circle = "<circle cx='9' cy='8' r='5.3'/>";
  expect_alike(pattern("patternUnits='userSpaceOnUse' width='1e6' height='1e6'", circle), circle);
  expect_alike(pattern("patternUnits='userSpaceOnUse' x='20.4' y='8.3' width='1e5' height='1e5'",
                       box(-9, -9, 200000, 200000, "opacity='.5'")),
               box(0, 0, 40, 16, "opacity='.5'"));
}

TEST(SvgStrokes, ThoseThatDoNotScaleKeepTheirWidthOnThePage) {
  expect_alike(
      "<path d='M2 1V4' stroke='#000' stroke-width='2' transform='scale(5 3)' "
      "vector-effect='non-scaling-stroke'/>",
      box(9, 3, 2, 9));
}

TEST(SvgStrokes, DashesAreInTheUnitsOfTheStatedLength) {
  expect_alike(
      "<path d='M0 5h40' stroke='#000' stroke-width='2' stroke-dasharray='1' pathLength='4'/>",
      box(0, 4, 10, 2) + box(20, 4, 10, 2));
}

TEST(SvgTransforms, AnOriginMayLieInTheElementsOwnBox) {
  expect_alike(
      box(10, 10, 8, 4,
          "style='transform:rotate(90deg);transform-origin:center;transform-box:fill-box'"),
      box(12, 8, 4, 8));
}

TEST(SvgPainting, AClipPathOfAbuttingShapesIsTheirUnion) {
  const auto clipped = [](const std::string& shapes) {
    return "<clipPath id='c'>" + shapes + "</clipPath>" + box(0, 0, 40, 40, "clip-path='url(#c)'");
  };
  expect_alike(clipped("<path d='M2.5 2H30V30.5z'/><path d='M2.5 2V30.5H30z'/>"),
               clipped("<path d='M2.5 2H30V30.5H2.5z'/>"));
}

TEST(SvgPainting, AnOpaquePatternHasNoSeamsBetweenItsTiles) {
  for (const char* transform : {"", "translate(3.4 -1.5)", "rotate(20 27 31)", "scale(0.2)"}) {
    expect_alike(fmt::format("<pattern id='p' width='27.3' height='31.6' patternTransform='{}' "
                             "patternUnits='userSpaceOnUse'>"
                             "<rect width='27.3' height='31.6' fill='teal'/></pattern>",
                             transform) +
                     box(10, 10, 30, 30, "fill='url(#p)'"),
                 box(10, 10, 30, 30, "fill='teal'"));
  }
}

}  // namespace
}  // namespace trapeze::test
