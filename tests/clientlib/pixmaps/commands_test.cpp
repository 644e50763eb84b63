#include <trapeze/control_points.h>

#include <gmock/gmock.h>

#include "tools/scripted.h"

namespace trapeze {
namespace {

TEST(RegionCommands, AnswerQuestions) {
  std::string printed;
  run(R"(region-rect a 0 0 8 8
         region-fill b M2,2 h2 v9 h-2 z
         region-difference c a b
         region-spans c 4
         region-kind c
         in-region 3 3 c
         region-intersection c a b
         region-transform c c 2 0 0 1 1 0
         region-bounds c
         region-kind c
         region-xor c c c
         region-kind c
         surface s 1 1)",
      &printed);
  EXPECT_EQ(printed, "0 2 4 8\nconcave\nout\n5 2 4 6\nrectangular\nempty\n");
}

TEST(RegionCommands, DrawAsTheCallsDo) {
  expect_calls(R"(region-ellipse a 16 16 14 9
                  clip-region a
                  line-width 9
                  region-stroke b M0,0 L32,32
                  linear-gradient 0 0 1 0  0 red  1 blue
                  name-source ramp
                  material texture ramp
                  control-point 0 0 color rgb(255 255 0) specular #004000
                  control-point 32 32 w 2 texture 1 0
                  interpolate-region b)",
               [](Canvas& canvas) {
                 canvas.clip(Path().add_ellipse({16, 16}, {14, 9}));
                 const std::vector<ControlPoint> points{
                     {{{0, 0}}, Color::rgb(0xFFFF00), Color::rgb(0x004000)},
                     {.at = {{32, 32}, 0, 2}, .texture = {1, 0}}};
                 shade(canvas, points,
                       Region::stroke(Path().move_to({0, 0}).line_to({32, 32}), {.width = 9}),
                       {Source::linear({0, 0}, {1, 0},
                                       {{0, Color::rgb(0xFF0000)}, {1, Color::rgb(0x0000FF)}})});
               });
}

TEST(RegionCommands, ANameOfTheWrongKindIsAnError) {
  const auto fails_with = [](const char* text) {
    return testing::ThrowsMessage<Error>(testing::HasSubstr(text));
  };
  EXPECT_THAT([] { run("surface s 1 1\nfill-region s"); }, fails_with("'s' is not a region"));
  EXPECT_THAT([] { run("surface s 1 1\nregion-rect r 0 0 1 1\nsource r"); },
              fails_with("'r' is a region"));
}

}  // namespace
}  // namespace trapeze
