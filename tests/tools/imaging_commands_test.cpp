#include "tools/scripted.h"

#include <trapeze/error.h>
#include <trapeze/trapeze.h>

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace trapeze {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr Color kRed = Color::rgb(0xFF0000);
constexpr Color kBlue = Color::rgb(0x0000FF);
constexpr Color kWhite = Color::rgb(0xFFFFFF);

TEST(ImagingCommands, EveryOperatorAndFormatIsNamedAsInItsTable) {
  for (const OperatorInfo& row : operators()) {
    expect_calls(fmt::format("color #f008\npaint\nclip-boxes 0 0 20 32\noperator {}\n"
                             "color #38ca\nfill M4 4 27 6 9 25",
                             row.name),
                 [&](Canvas& canvas) {
                   canvas.set_source(Color{255, 0, 0, 0x88});
                   canvas.paint();
                   canvas.clip(Path().add_rect({0, 0, 20, 32}));
                   canvas.set_operator(row.op);
                   canvas.set_source(Color{0x33, 0x88, 0xCC, 0xAA});
                   canvas.fill(corner());
                 });
  }
  for (const FormatInfo& row : kFormats)
    EXPECT_EQ(run(fmt::format("surface s 2 2 {}", row.name)).format(), row.format);
}

TEST(ImagingCommands, DepthsStripesAndLinearLightReachTheCanvas) {
  const auto expect = [](const std::string& line, const std::function<void(Canvas&)>& call) {
    expect_calls("paint\ncolor white\n" + line + "\nfill M4 4 27 6 9 25", [&](Canvas& canvas) {
      canvas.paint();
      canvas.set_source(kWhite);
      call(canvas);
      canvas.fill(corner());
    });
  };
  for (int i = 0; const std::string bits : {"1", "4", "8", "16"})
    expect("depth " + bits, [&](Canvas& canvas) { canvas.set_depth(static_cast<Depth>(i++)); });
  for (int i = 0; const std::string order : {"none", "rgb", "bgr", "vertical-rgb", "vertical-bgr"})
    expect("stripes " + order,
           [&](Canvas& canvas) { canvas.set_stripes(static_cast<Stripes>(i++)); });
  expect("linear-light on", [](Canvas& canvas) { canvas.set_linear_light(true); });
}

TEST(ImagingCommands, SweepsProjectionsAndFiltersReachTheSource) {
  const Source sweep = Source::sweep({9, 12}, {{0, kRed}, {1, kBlue}}, 30, 200);
  const std::string set_sweep = "sweep-gradient 9 12 30 200 0 red 1 blue\n";
  const auto expect = [&](const std::string& lines, const std::function<Source(Source)>& adjust) {
    expect_calls(set_sweep + "paint\nsource s\n" + lines + "\npaint", [&](Canvas& canvas) {
      canvas.set_source(sweep);
      canvas.paint();
      canvas.set_source(adjust(canvas.target()));
      canvas.paint();
    });
  };
  expect("blur 1 3", [](const Source& image) { return image.blurred(1, 3); });
  expect("blur 2", [](const Source& image) { return image.blurred(2, 2); });
  expect("kernel 2 1 1 3 divisor 4", [](const Source& image) {
    return image.convolved({2, 1}, {0.25, 0.75});
  });
  expect("quality best\nsource-projection .5 0 .1 .3 4 2 .01 .02 1", [](const Source& image) {
    return image.with_quality(Quality::best)
        .transformed(Projection({0.5, 0, 0.1, 0.3, 4, 2}, 0.01, 0.02, 1));
  });
  expect("source-corners 0 1 32 30  8 2 24 3 30 28 1 29", [](const Source& image) {
    return image.transformed(
        Projection::onto({0, 1, 32, 30}, {8, 2}, {24, 3}, {30, 28}, {1, 29}).value());
  });
  expect_calls(set_sweep + "name-source m\ncolor white\ncomponent-mask m", [&](Canvas& canvas) {
    canvas.set_source(kWhite);
    canvas.mask(sweep, MaskBy::components);
  });
}

TEST(ImagingCommands, EachTopologyFillsShadesAndClips) {
  const std::vector<Point> corners{{2, 2}, {9, 1}, {4, 12}, {15, 14}, {30, 20}, {8, 30}};
  std::vector<Vertex> vertices;
  std::string plain;
  std::string colored;
  for (const Point at : corners) {
    vertices.push_back({at, at.x < 9 ? kRed : kBlue});
    plain += fmt::format(" {} {}", at.x, at.y);
    colored += fmt::format(" {} {} {}", at.x, at.y, at.x < 9 ? "red" : "rgb(0 0 255)");
  }
  for (int i = 0; const char* name : {"triangles", "strip", "fan"}) {
    const auto topology = static_cast<Topology>(i++);
    expect_calls(name + plain, [&](Canvas& canvas) { canvas.fill(corners, topology); });
    expect_calls(fmt::format("shade-{}{}", name, colored),
                 [&](Canvas& canvas) { canvas.shade(vertices, topology); });
    expect_calls(fmt::format("clip-{}{}\npaint", name, plain),
                 [&](Canvas& canvas) { canvas.fill(corners, topology); });
  }
}

TEST(ImagingCommands, ClipsAndKeptShapesCoverWhatTheirPathsDo) {
  for (const char* lines :
       {"clip-boxes 2 3 4 9  4 3 6 9\npaint", "clip-trapezoids 3 12 2 0 2 1 10 0 10 1\npaint",
        "keep-trapezoids k 3 12 2 0 2 1 10 0 10 1\nshape k",
        "scale 2 1\nkeep-fill k M0 0h4v9h-4zh9v9h-9zm4 0h5v9h-5zM0 0h4v9h-4z evenodd\nshape k 2 "
        "3"}) {
    expect_calls(lines, [](Canvas& canvas) { canvas.fill(Path().add_rect({2, 3, 8, 9})); });
  }
  const std::string state =
      "surface s 32 32\nline-width .01\nflatness 2\ndepth 4\nsave\nedges sharp\n";
  for (const std::string more : {"", "restore\n"}) {
    EXPECT_TRUE(run(state + more + "keep-stroke k M2 2Q40 9 5 30\nshape k") ==
                run(state + more + "stroke M2 2Q40 9 5 30"));
  }
}

TEST(ImagingCommands, BrushesStipplesAndCapsReachThePen) {
  expect_calls(
      "line-width 3\nline-cap triangle\nstipple 0110 3\nbrush M0 0h9v9h-9zM1 1h7v7h-7z evenodd\n"
      "stroke M4 4 27 6 9 25\nbrush\nstroke M4 4 27 6 9 25",
      [](Canvas& canvas) {
        Pen pen{3, Cap::triangle, Join::miter, 4, {6, 6}, 9};
        pen.brush = {Path().add_rect({0, 0, 9, 9}).add_rect({1, 1, 7, 7}), FillRule::evenodd};
        canvas.set_pen(pen);
        canvas.stroke(corner());
        pen.brush.reset();
        canvas.set_pen(pen);
        canvas.stroke(corner());
      });
}

TEST(ImagingCommands, QuestionsPrintTheirAnswers) {
  std::string printed;
  run("surface s 9 9\ntranslate 100 0\nline-width 2\n"
      "in-fill 1 1 M0 0h4v4h-4zh4v4h-4z\nin-fill 1 1 M0 0h4v4h-4zh4v4h-4z evenodd\n"
      "in-stroke 2 .9 M0 0h4\nin-stroke 2 1.1 M0 0h4\nstroke-bounds M0 0h4\nstroke-outline M0 0h4",
      &printed);
  EXPECT_EQ(printed, "in\nout\nin\nout\n100 -1 4 2\nM0,-1 4,-1 4,1 0,1 Z\n");
}

TEST(ImagingCommands, MistakesNameTheirCause) {
  for (const auto& mistake : std::vector<std::pair<std::string, std::string>>{
           {"stipple 1021", "not a row of 1s and 0s"},
           {"stipple 000", "needs a bit that is set"},
           {"depth 2", "not one of: 1, 4, 8, 16"},
           {"fan 0 0 1", "each corner takes two numbers"},
           {"triangles 0 0 1 1", "corners"},
           {"clip-boxes 0 0 -1 1", "may not be negative"},
           {"shape s", "'s' is not a kept shape"},
           {"keep-trapezoids k\nsource k", "'k' is a kept shape"},
           {"keep-trapezoids k\nforget k\nshape k", "nothing is named 'k'"},
           {"source s\nkernel 3 3 1 2", "kernel"},
           {"source s\nkernel 1 1 1 divisor 0", "may not be zero"},
           {"source s\nsource-corners 0 0 1 1  0 0 1 1 2 2 3 3", "convex area"}}) {
    EXPECT_THAT([&] { run("surface s 4 4\n" + mistake.first); },
                ThrowsMessage<Error>(HasSubstr(mistake.second)));
  }
}

TEST(ToolkitCommands, EachMakesItsCalls) {
  const Color red = Color::rgb(0xFF0000);
  const Color blue = Color::rgb(0x0000FF);
  for (const auto& [line, texture] :
       {std::pair{"checks 3 red rgb(0 0 255)", Texture::checks(3, red, blue)},
        {"bands 2 red blue", Texture::bands(2, red, blue)},
        {"dots 9 3 red blue", Texture::dots(9, 3, red, blue)},
        {"bricks 9 4 1 red blue", Texture::bricks({9, 4}, 1, red, blue)},
        {"noise 5 red blue 7", Texture::noise(5, red, blue, 7)}}) {
    expect_calls(std::string("scale 1.5\nforce-quality fast\n") + line + "\npaint\nfilter hue 40",
                 [&, pattern = texture](Canvas& canvas) {
                   canvas.scale(1.5, 1.5);
                   canvas.set_quality(Quality::fast);
                   canvas.set_source(pattern);
                   canvas.paint();
                   canvas.apply(ImageFilter::hue(40));
                 });
  }
  expect_calls(
      "checks 5 red blue\npaint\nfilter dilate 2 0\nfilter erode 1\n"
      "filter color-matrix 0 1 0 0 0  0 0 1 0 0  1 0 0 0 0.25  0 0 0 0.5 0",
      [&](Canvas& canvas) {
        canvas.set_source(Texture::checks(5, red, blue));
        canvas.paint();
        canvas.apply(ImageFilter::dilate(2, 0));
        canvas.apply(ImageFilter::erode(1, 1));
        canvas.apply(ImageFilter::color_matrix(
            {0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0.25, 0, 0, 0, 0.5, 0}));
      });
  expect_calls("hsb 30 1 0.5\noperation constant 0.25 one\nmove-to 3 20\nshow a\nline-to 30 9",
               [](Canvas& canvas) {
                 canvas.set_operation(DrawOperation::constant(0.25), DrawOperation::one());
                 canvas.move_to({3, 20});
                 canvas.show(Text("a", Font("default", 16)));
                 canvas.line_to({30, 9});
               });
  expect_calls("hsb 240 1 1 0.2\npaint", [](Canvas& canvas) {
    canvas.set_source(Color{0, 0, 255, 51});
    canvas.paint();
  });
}

TEST(ImagingCommands, MeshTakesIndicesAndATexture) {
  const Color red = Color::rgb(0xFF0000);
  const std::array<MeshVertex, 3> vertices{
      {{{2, 2}, red, {0, 0}}, {{30, 4}, {0, 0, 255, 128}, {4, 0}}, {{8, 28}, red, {0, 4}}}};
  expect_calls("mesh 2 2 red 30 4 #0000ff80 8 28 red", [&](Canvas& canvas) {
    canvas.draw_mesh(vertices, std::array{0U, 1U, 2U});
  });
  expect_calls(
      "surface t 4 4\nclear white\nfill-rect 0 0 2 2\ntarget s\n"
      "mesh texture t 2 2 red 0 0  30 4 #0000ff80 4 0  8 28 red 0 4 indices 0 1 2 2 1 0",
      [&](Canvas& canvas) {
        Canvas texture(Surface(canvas.target().device(), {4, 4}));
        texture.clear(Color::rgb(0xFFFFFF));
        texture.fill_rect({0, 0, 2, 2});
        canvas.draw_mesh(vertices, std::array{0U, 1U, 2U, 2U, 1U, 0U}, texture.target());
      });
}

TEST(ImagingCommands, HalvesOfAPixelAddUpInASeamlessGroupSurfaceOrWindow) {
  const std::string halves = "fill-rect 0 0 0.5 1\nfill-rect 0.5 0 0.5 1\n";
  EXPECT_EQ(run("surface s 1 1\n" + halves).pixel(0, 0).alpha(), 191);
  for (const std::string& script :
       {"surface s 1 1\nbegin-seamless\n" + halves + "end-seamless",
        "surface s 1 1 seamless\n" + halves, "window s 1 1 5 5 seamless\n" + halves})
    EXPECT_EQ(run(script).pixel(0, 0).alpha(), 255) << script;
}

}  // namespace
}  // namespace trapeze
