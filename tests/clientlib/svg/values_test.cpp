#include "render.h"

#include <gmock/gmock.h>

namespace trapeze::test {
namespace {

std::string styled(const std::string& style) {
  return "<rect x='4' y='6' width='30' height='20' font-size='10' style=\"" + style + "\"/>";
}

bool is_refused(const std::string& style) {
  return !Svg::parse(page(styled(style))).warnings().empty();
}

TEST(SvgValues, APathAndEachTransformMayComeFromAProperty) {
  expect_alike("<path d='M0 0h1v1z' style=\"d:path('M2 3h9v4h-9z')\"/>", box(2, 3, 9, 4));
  expect_alike(box(0, 0, 4, 2,
                   "style='scale:2 300%;rotate:90deg;translate:50% 5px' transform='translate(1)'"),
               box(14, 7, 6, 8));
}

TEST(SvgValues, ColorFunctionsGiveWhatChromiumPaintsOnWhite) {
  const std::pair<const char*, int> cases[] = {
      {"hwb(200 15% 20%)", 0x2695CC},
      {"hwb(10deg 80 60)", 0x929292},
      {"color(from #1f2240 srgb calc(1 - r) calc(1 - g) calc(1 - b) / alpha)", 0xE0DDBF},
      {"rgb(from #10203080 b calc(g*2) r / 1)", 0x304010},
      {"hsl(from red calc(h + 120) s calc(l / 2))", 0x008000},
      {"oklch(from #369 l c h)", 0x336699},
      {"lab(from #0000 l a b)", 0xFFFFFF},
      {"lab(55 40 30)", 0xCA6552},
      {"lab(5% -10% 4%)", 0x001705},
      {"lch(62 40 140)", 0x66A466},
      {"lch(62% 30% 0.5turn)", 0x00AA94},
      {"oklab(0.6 0.08 -0.1)", 0x9669BA},
      {"oklab(60% 20% none)", 0xA86C7E},
      {"oklch(0.75 0.12 70)", 0xDEA052},
      {"oklch(70% 0.3 150)", 0x00CB00},
      {"color(srgb 0.2 40% 0.6)", 0x336699},
      {"color(srgb-linear 0.2 0.4 0.6)", 0x7CAACB},
      {"color(display-p3 0.75 0.35 0.3)", 0xCE5147},
      {"color(a98-rgb 0.5 0.6 0.2)", 0x749A22},
      {"color(prophoto-rgb 0.5 0.4 0.3)", 0xAB735A},
      {"color(rec2020 0.5 0.6 0.7)", 0x76A5BD},
      {"color(xyz 0.3 0.2 0.4)", 0xB659A9},
      {"color(xyz-d50 0.3 0.2 0.4)", 0xAD5AC2},
      {"rgb(calc(50 * 2) none 40%)", 0x640066},
      {"hsl(none 50% 50%)", 0xBF4040},
      {"oklch(0.5 0.1 250 / 50%)", 0x98B2CC},
      {"color-mix(in srgb, #dc9632 30%, #3c5aa0)", 0x6C6C7F},
      {"color-mix(in srgb-linear, #dc9632 30%, #3c5aa0)", 0x88708A},
      {"color-mix(in display-p3, #dc9632 30%, #3c5aa0)", 0x6E6C84},
      {"color-mix(in xyz, #dc9632 30%, #3c5aa0)", 0x88708A},
      {"color-mix(in lab, #dc9632 30%, #3c5aa0)", 0x7C6B84},
      {"color-mix(in oklab, #dc9632 30%, #3c5aa0)", 0x6C718D},
      {"color-mix(in lch, #dc9632 30%, #3c5aa0)", 0x9F55A2},
      {"color-mix(in oklch, #dc9632 30%, #3c5aa0)", 0x8E5AA4},
      {"color-mix(in hsl, #dc9632 30%, #3c5aa0)", 0x7E37B4},
      {"color-mix(in hwb, #dc9632 30%, #3c5aa0)", 0x7E39B2},
      {"color-mix(in lch, teal, white)", 0x93BEBD},
      {"color-mix(in oklch, teal, white)", 0x93BEBE},
      {"color-mix(in hsl, teal, white)", 0x70CFCF},
      {"color-mix(in hwb, teal, white)", 0x80C0C0},
      {"color-mix(in hsl longer hue, #dc9632, #3c5aa0)", 0x33C248},
      {"color-mix(in hsl increasing hue, #dc9632, #3c5aa0)", 0x33C248},
      {"color-mix(in hsl decreasing hue, #dc9632, #3c5aa0)", 0xC233AD},
      {"color-mix(in srgb, 20% red, blue 20%)", 0xCC99CC},
      {"color-mix(in srgb, red 80%, blue 80%)", 0x800080},
      {"color-mix(in oklab, currentColor 40%, transparent)", 0xE6ACBF},
      {"color-mix(in oklch, oklch(0.7 0.1 none), oklch(0.5 0.1 40))", 0xB36B51},
      {"color-mix(in srgb, rgb(255 0 0 / 0.2), color-mix(in lab, blue, lime))", 0xBBAFBA},
  };
  for (const auto& [color, rgb] : cases) {
    const Premultiplied pixel =
        render(box(0, 0, 9, 9, "fill='white'") +
               box(0, 0, 9, 9, fmt::format("color='#c03060' fill='{}'", color)))
            .pixel(4, 4);
    EXPECT_NEAR(pixel.red(), rgb >> 16, 1) << color;
    EXPECT_NEAR(pixel.green(), rgb >> 8 & 255, 1) << color;
    EXPECT_NEAR(pixel.blue(), rgb & 255, 1) << color;
  }
}

TEST(SvgValues, AMixtureWithCurrentColorWaitsForTheElementThatItPaints) {
  expect_alike("<g color='red' fill='color-mix(in srgb, currentColor, black)'>" +
                   box(0, 0, 9, 9, "color='#0000c8'") + "</g>",
               box(0, 0, 9, 9, "fill='#000064'"));
}

TEST(SvgValues, CalculationsEqualWhatTheyComeTo) {
  const std::pair<const char*, const char*> cases[] = {
      {"width: calc(2px + 3 * 4px)", "width: 14px"},
      {"width: calc((2px + 3px) * 4 - 6px / 2)", "width: 17px"},
      {"width: calc(100% - 1em - 5px)", "width: 25px"},
      {"--w: 4px; width: calc(2 * (50vw - var(--w)))", "width: 32px"},
      {"width: min(1in, 12pt, 20px); height: max(10%, 25%)", "width: 16px; height: 10px"},
      {"width: clamp(5px, 1px, 9px); height: clamp(5px, 20px, 9px)", "width: 5px; height: 9px"},
      {"opacity: calc(1 / 4)", "opacity: 0.25"},
      {"transform: rotate(calc(0.25turn - 80deg))", "transform: rotate(10deg)"},
      {"stroke: red; stroke-width: calc(1em - 6px)", "stroke: red; stroke-width: 4px"},
      {"stroke: red; stroke-width: calc(1em - 20px)", ""},
      {"stroke: red; stroke-width: calc(1px - 2px)", ""},
      {"filter: blur(calc(1em - 20px))", ""},
  };
  for (const auto& [calculated, plain] : cases) expect_alike(styled(calculated), styled(plain));
}

TEST(SvgValues, ShapesClipAsTheirPathsDo) {
  const std::pair<const char*, const char*> cases[] = {
      {"circle()", "<circle cx='19' cy='16' r='10'/>"},
      {"circle(farthest-side at 10px top)", "<circle cx='14' cy='6' r='20'/>"},
      {"ellipse(20% 5px at bottom 5px right 10px)", "<ellipse cx='24' cy='21' rx='6' ry='5'/>"},
      {"inset(2px 10%)", "<rect x='7' y='8' width='24' height='16'/>"},
      {"inset(0 round 30px / 10px)", "<rect x='4' y='6' width='30' height='20' rx='15' ry='5'/>"},
      {"rect(2px auto 50% 3px)", "<rect x='7' y='8' width='27' height='8'/>"},
      {"xywh(1px 2px 50% 1em)", "<rect x='5' y='8' width='15' height='10'/>"},
      {"polygon(50% 0, 100% 100%, 0 100%)", "<path d='M19 6L34 26H4z'/>"},
      {"path(evenodd, 'M0 0H9V9H0zM2 2H5V5H2z')",
       "<path clip-rule='evenodd' d='M4 6h9v9h-9zM6 8h3v3h-3z'/>"},
      {"inset(25%) view-box", "<rect x='10' y='10' width='20' height='20'/>"},
  };
  for (const auto& [shape, content] : cases) {
    expect_alike(
        styled(std::string("clip-path: ") + shape),
        fmt::format("<clipPath id='c'>{}</clipPath>", content) + styled("clip-path: url(#c)"));
  }
}

TEST(SvgValues, AShapeLiesInTheStrokeBoxUnlessItNamesAnother) {
  const std::string stroke = "stroke: #000; stroke-width: 4px; clip-path: ";
  expect_alike(styled(stroke + "inset(1px)"), box(3, 5, 32, 22));
  expect_alike(styled(stroke + "fill-box"), box(4, 6, 30, 20));
}

TEST(SvgValues, MistakesGetAWarning) {
  for (const char* style :
       {"width: calc(1px +2px)", "width: calc(1px * 2px)", "width: calc(1px / 0)",
        "width: calc(1px + 2)", "width: calc(1px", "width: min(1px, 2%)", "opacity: calc(1px)",
        "width: calc(1e300px * 1e300)", "fill: lab(1 2)", "fill: color(lab 1 2 3)",
        "fill: srgb(1 0 0)", "fill: color-mix(in srgb, red 0%, blue 0%)",
        "fill: color-mix(in srgb longer hue, red, blue)", "clip-path: circle(-1px)",
        "clip-path: polygon(0 0, 1px)", "clip-path: star()"}) {
    EXPECT_TRUE(is_refused(style)) << style;
  }
  EXPECT_TRUE(is_refused("width: calc" + std::string(100'000, '(')));
  std::string mixtures;
  for (int depth = 0; depth < 10'000; ++depth) mixtures += "color-mix(in srgb, ";
  EXPECT_TRUE(is_refused("fill: " + mixtures));
}

}  // namespace
}  // namespace trapeze::test
