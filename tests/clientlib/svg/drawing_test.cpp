#include <trapeze/image_file.h>

#include "render.h"
#include "support/process.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <array>

namespace trapeze {
namespace {

using test::box;
using test::expect_alike;
using test::render;

// The share of pixels that are off by more than antialiasing explains, in a mean over 3 by 3.
double share_that_differs(const Image& a, const Image& b) {
  const Size size = a.size();
  int count = 0;
  for (int y = 1; y + 1 < size.height; ++y) {
    for (int x = 1; x + 1 < size.width; ++x) {
      std::array<int, 4> sums{};
      for (int i = 0; i < 9; ++i) {
        const Premultiplied p = a.pixel(x + i % 3 - 1, y + i / 3 - 1);
        const Premultiplied q = b.pixel(x + i % 3 - 1, y + i / 3 - 1);
        sums = {sums[0] + p.alpha() - q.alpha(), sums[1] + p.red() - q.red(),
                sums[2] + p.green() - q.green(), sums[3] + p.blue() - q.blue()};
      }
      count += std::ranges::any_of(sums, [](int sum) { return std::abs(sum) > 9 * 16; });
    }
  }
  return count / double(size.width * size.height);
}

TEST(SvgDrawing, ShapesAreTheirPaths) {
  expect_alike("<rect x='10%' y='6pt' width='1em' height='5'/>", box(4, 8, 16, 5));
  expect_alike("<polygon points='1,1 9,1 9 9 1'/>", "<path d='M1 1H9V9'/>");
  expect_alike("<line x1='2' y1='5' x2='9' y2='5' stroke='#000' stroke-width='2'/>",
               box(2, 4, 7, 2));
  expect_alike("<ellipse cx='20' cy='20' ry='9'/>", "<circle cx='20' cy='20' r='9'/>");
  expect_alike("<path d='M0 0h9v9h-9 L oops 30 30'/>", box(0, 0, 9, 9));
  expect_alike(
      "<path d='M0 5h14' stroke='#000' stroke-width='2' stroke-dasharray='4'"
      " stroke-dashoffset='1'/>",
      box(0, 4, 3, 2) + box(7, 4, 4, 2));
}

TEST(SvgDrawing, EmbeddedImagesFitTheirViewports) {
  Image pair({2, 1});
  pair.set_pixel(0, 0, {0xFFFF0000});
  pair.set_pixel(1, 0, {0xFF0000FF});
  std::string file;
  std::string escaped;
  for (const std::byte byte : encode_png(pair)) {
    file += static_cast<char>(byte);
    escaped += fmt::format("%{:02x}", std::to_integer<int>(byte));
  }
  const auto halves = [](int x, int y, int width, int height) {
    return box(x, y, width, height, "fill='red'") + box(x + width, y, width, height, "fill='blue'");
  };
  for (const std::string& data :
       {"," + escaped, ";base64," + test::run({"base64"}, {}, file).output}) {
    const auto image = [&](const char* more) {
      return fmt::format("<image href='data:image/png{}' image-rendering='pixelated' {}/>", data,
                         more);
    };
    expect_alike(image("x='3' y='4'"), halves(3, 4, 1, 1));
    expect_alike(image("height='8'"), halves(0, 0, 8, 8));
    expect_alike(image("width='20' height='20'"), halves(0, 5, 10, 10));
    expect_alike(image("width='20' height='20' preserveAspectRatio='xMidYMid slice'"),
                 halves(0, 0, 10, 20));
  }
}

TEST(SvgDrawing, AnImageThatCannotBeReadIsSkippedWithItsCause) {
  for (const auto& [url, cause] : {std::pair{"a.png", "no such file"},
                                   {"data:;base64,!", "not base64"},
                                   {"data:,II", "not a PNG, JPEG"},
                                   {"data:,GIF89a", "damaged GIF"}}) {
    const Svg drawing = Svg::parse(test::page(fmt::format("<image href='{}'/>", url)));
    ASSERT_EQ(drawing.warnings().size(), 1U);
    EXPECT_NE(drawing.warnings().front().find(cause), std::string::npos);
  }
}

TEST(SvgDrawing, BlendModesMixWithWhatTheirIsolatedGroupHolds) {
  const auto square = [](const char* more) { return box(0, 0, 9, 9, more); };
  const std::string yellow = square("fill='yellow'");
  const std::string cyan = square("fill='cyan' style='mix-blend-mode:multiply'");
  expect_alike(yellow + "<g>" + cyan + "</g>", square("fill='lime'"));
  expect_alike(yellow + "<g style='isolation:isolate'><g>" + cyan + "</g></g>",
               square("fill='cyan'"));
  expect_alike(yellow + "<g opacity='.2'>" + cyan + "</g>",
               yellow + square("fill='cyan' opacity='.2'"));
  expect_alike(yellow + square("fill='white' style='mix-blend-mode:luminosity'"),
               square("fill='white'"));
}

TEST(SvgDrawing, TransformsAndViewportsPlaceTheirContent) {
  const std::string unit = box(0, 0, 1, 1);
  const auto viewport = [&](const std::string& fit) {
    return "<svg x='5' width='20' height='10' viewBox='0 0 1 1' preserveAspectRatio='" + fit +
           "'>" + unit + "</svg>";
  };
  expect_alike(box(0, 0, 2, 1, "transform='translate(20,4) scale(3) rotate(90)'"),
               box(17, 4, 3, 6));
  expect_alike(viewport("xMidYMid"), box(10, 0, 10, 10));
  expect_alike(viewport("xMaxYMin meet"), box(15, 0, 10, 10));
  expect_alike(viewport("xMinYMin slice"), box(5, 0, 20, 10));
  expect_alike("<symbol id='s' viewBox='0 0 1 1'>" + unit +
                   "</symbol><use xlink:href='#s' x='3' y='4' width='8' height='8' fill='red'/>",
               box(3, 4, 8, 8, "fill='red'"));
}

TEST(SvgDrawing, TheStrongestValidDeclarationWins) {
  const auto is_green = [](const std::string& sheet, const std::string& attributes) {
    expect_alike("<g color='green' stroke='none' class='outer'><g/>" +
                     box(0, 0, 9, 9, "id='it' class='a b' " + attributes) + "</g><style>" + sheet +
                     "</style>",
                 box(0, 0, 9, 9, "fill='green'"));
  };
  is_green("", "style='/* a;b */ FILL : green' fill='red'");
  is_green("", "fill='green' style='fill:blurple'");
  is_green("g {fill:currentColor}", "fill='red' style='fill:inherit'");
  is_green("* {fill:green}", "fill='red'");
  is_green("#it {fill:green} path.a.b {fill:red}", "");
  is_green(".b {fill:red} .a, circle {fill:green}", "");
  is_green("path {fill:green !important}", "style='fill:red'");
  is_green("svg path[id=it] {fill:green} svg > #it, #it:first-child {fill:red}", "");
  is_green("@media print { path {fill:red} } .outer > g + path {fill:green}", "");
}

TEST(SvgDrawing, HiddenElementsAreLeftOut) {
  const std::string shown = box(0, 0, 9, 9);
  const std::string hidden = box(20, 20, 9, 9);
  expect_alike("<g display='none'>" + hidden + "</g><defs>" + hidden + "</defs>" + shown, shown);
  expect_alike("<g visibility='hidden'>" + hidden + "<g visibility='visible'>" + shown + "</g></g>",
               shown);
  expect_alike("<switch><g systemLanguage='fr'>" + hidden + "</g>" + shown + hidden + "</switch>",
               shown);
}

TEST(SvgDrawing, GradientsFollowTheirFormulas) {
  const std::string ramp =
      "<linearGradient id='ramp' spreadMethod='reflect'><stop stop-color='#000'/>"
      "<stop offset='100%' stop-color='#f00'/></linearGradient>";
  const auto expect_red = [&](const std::string& gradient, auto offset_at) {
    const Image image = render(ramp + gradient + box(8, 0, 32, 40, "fill='url(#g)'"));
    for (int x = 8; x < 40; ++x) {
      const double reflected = 1 - std::abs(std::fmod(offset_at(x + 0.5), 2) - 1);
      EXPECT_NEAR(image.pixel(x, 20).red(), 255 * reflected, 1.5) << gradient << x;
    }
  };
  expect_red("<linearGradient id='g' href='#ramp'/>", [](double x) { return (x - 8) / 32; });
  expect_red(
      "<linearGradient id='g' href='#ramp' gradientUnits='userSpaceOnUse' x2='5'"
      " gradientTransform='scale(2)'/>",
      [](double x) { return x / 10; });
  // Along the line through the focus and the centre, the rim is at 14 and at 34.
  expect_red(
      "<radialGradient id='g' href='#ramp' gradientUnits='userSpaceOnUse' cx='24'"
      " cy='20.5' r='10' fx='20'/>",
      [](double x) { return x < 20 ? (20 - x) / 6 : (x - 20) / 14; });
  expect_alike(box(0, 0, 9, 9, "fill='url(#missing) blue'"), box(0, 0, 9, 9, "fill='blue'"));
}

TEST(SvgDrawing, OpacityFadesAGroupAsAWhole) {
  expect_alike("<g opacity='.4'>" + box(0, 0, 9, 9) + box(5, 0, 9, 9) + "</g>",
               box(0, 0, 14, 9, "fill='#0006'"));
  expect_alike(box(5, 5, 9, 9, "stroke='#000' stroke-width='4' opacity='.4'"),
               box(3, 3, 13, 13, "fill='#0006'"));
  expect_alike("<g opacity='.5'>" + box(0, 0, 9, 9, "opacity='.8'") + "</g>",
               box(0, 0, 9, 9, "fill='#0006'"));
}

TEST(SvgDrawing, ClipPathsUniteTheirChildrenAndIntersectTheirOwnClips) {
  const std::string clipped = box(0, 0, 40, 20, "clip-path='url(#c)'");
  const std::string two = box(0, 0, 9, 9, "fill='none' opacity='0'") + box(20, 0, 9, 9);
  expect_alike("<clipPath id='c'>" + two + "</clipPath>" + clipped,
               box(0, 0, 9, 9) + box(20, 0, 9, 9));
  expect_alike("<clipPath id='d'>" + box(5, 0, 20, 4) +
                   "</clipPath><clipPath id='c' clip-path='url(#d)'>" + two + "</clipPath>" +
                   clipped,
               box(5, 0, 4, 4) + box(20, 0, 5, 4));
  expect_alike(
      "<clipPath id='c' clipPathUnits='objectBoundingBox'><rect width='.5' height='.5'/>"
      "</clipPath>" +
          clipped,
      box(0, 0, 20, 10));
  expect_alike("<clipPath id='c'/>" + clipped + box(0, 30, 5, 5), box(0, 30, 5, 5));
}

TEST(SvgDrawing, AMaskShowsByLuminanceInsideItsRegion) {
  // Green has a luminance of 0.7154, which is 0xb6.
  expect_alike("<mask id='m' width='0.5' x='0'>" + box(0, 0, 40, 10, "fill='lime'") + "</mask>" +
                   box(0, 0, 20, 20, "mask='url(#m)'"),
               box(0, 0, 10, 10, "fill='#000000b6'"));
}

TEST(SvgDrawing, TheCanvasKeepsItsState) {
  const Surface surface(memory_device(), Size{50, 50});
  Canvas canvas(surface);
  canvas.set_source(Color::rgb(0x0000FF));
  Svg::parse(test::page(box(0, 0, 9, 9, "stroke='red' transform='scale(2)'"))).draw(canvas);
  canvas.fill(Path().add_rect({45, 45, 1, 1}));
  EXPECT_EQ(surface.read().pixel(45, 45).argb, 0xFF0000FF);
}

TEST(SvgDrawing, TangoIconsLookAsLibrsvgDrawsThem) {
  const test::TemporaryFolder folder;
  for (const char* icon :
       {"actions/document-open", "actions/edit-cut", "actions/go-home", "apps/internet-web-browser",
        "apps/preferences-desktop-theme", "categories/applications-games", "devices/camera-photo",
        "devices/drive-harddisk", "emotes/face-smile", "mimetypes/package-x-generic",
        "places/folder-remote", "status/weather-storm"}) {
    const std::string file = fmt::format("/usr/share/icons/Tango/scalable/{}.svg", icon);
    ASSERT_EQ(test::run({"rsvg-convert", "--zoom=3", file, "-o", folder / "a.png"}).status, 0);
    const Image expected = read_image(folder / "a.png");
    const Image actual = render(Svg::read(file), 3);
    ASSERT_EQ(actual.size(), expected.size()) << icon;
    if (share_that_differs(actual, expected) < 0.002) continue;

    const std::string stem = testing::TempDir() + std::filesystem::path(icon).filename().string();
    write_png(actual, stem + "-actual.png");
    write_png(expected, stem + "-expected.png");
    ADD_FAILURE() << "see " << stem << "-actual.png and -expected.png";
  }
}

}  // namespace
}  // namespace trapeze
