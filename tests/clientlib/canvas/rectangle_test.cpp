// `fill_rect`, `clear`, `draw_image` and the getters.

#include "clientlib/sheet.h"

#include <cmath>

namespace trapeze::test {
namespace {

class Rectangles : public Sheet {
 protected:
  /// Red, with a green square from 4 to 8.
  Surface atlas(double scale = 1) const {
    Surface image(surface.device(), {12, 12}, Format::argb32, scale);
    Canvas painter(image);
    painter.clear(kRed);
    painter.set_source(kGreen);
    painter.fill_rect({4, 4, 4, 4});
    return image;
  }

  /// What filling a path with green gives.
  static Image green(const Path& path, const Transform& transform = {}) {
    Canvas painter(Surface(memory_device(), kSize));
    painter.set_transform(transform);
    painter.set_source(kGreen);
    painter.fill(path);
    return painter.target().read();
  }
};

TEST_F(Rectangles, FillAsTheirPathsDo) {
  canvas.set_source(kGreen);
  canvas.rotate(10);
  canvas.fill_rect({20.3, 2.5, -11, 17.25});
  EXPECT_TRUE(surface.read() == green(rect(20.3, 2.5, -11, 17.25), canvas.transform()));
}

TEST_F(Rectangles, ClearReplacesTheClipAndLeavesTheState) {
  canvas.clear(kRed);
  canvas.set_operator(Operator::multiply);
  canvas.clip(rect(0, 0, 32, 8));
  canvas.clear();
  EXPECT_EQ(ink(), (Box{0, 8, 32, 32}));
  EXPECT_EQ(canvas.op(), Operator::multiply);
}

TEST_F(Rectangles, AnImageNeitherBleedsNorFades) {
  for (const double scale : {1.0, 2.0}) {
    for (const Quality quality : {Quality::fast, Quality::good, Quality::best}) {
      for (const Rect to : {Rect{2, 2, 27, 23}, Rect{3, 3, 4, 4}, Rect{3.5, 3.25, 4, 4},
                            Rect{5, 5, 1.5, 2}, Rect{30, 30, -20, -9}}) {
        for (const double degrees : {0, 7}) {
          canvas.clear();
          canvas.set_quality(quality);
          canvas.set_transform(Transform::rotation(degrees));
          canvas.draw_image(atlas(scale), {4, 4, 4, 4}, to);
          EXPECT_TRUE(surface.read() == green(Path().add_rect(to), canvas.transform())) << to.x;
        }
      }
    }
  }
}

TEST_F(Rectangles, WhatLiesBeyondAnImageIsNotDrawn) {
  canvas.draw_image(atlas(), {-4, 0, 16, 16}, {0, 0, 32, 32});
  EXPECT_EQ(ink(), (Box{8, 0, 32, 24}));
  EXPECT_EQ(at(8, 0), premultiply(kRed));
  EXPECT_EQ(at(20, 12), premultiply(kGreen));
}

TEST_F(Rectangles, ANegativeSideMirrorsAnImage) {
  canvas.draw_image(atlas(), {0, 4, 8, 4}, {8, 0, -8, 4});
  EXPECT_EQ(at(0, 0), premultiply(kGreen));
  EXPECT_EQ(at(7, 0), premultiply(kRed));
}

TEST_F(Rectangles, EmptyOnesDrawNothingAndBadOnesAreRefused) {
  canvas.draw_image(atlas(), {4.5, 4.5, 0, 2}, {0, 0, 9, 9});
  canvas.draw_image(atlas(), {4, 4, 0, 0});
  canvas.draw_image(atlas(), {40, 4, 2, 2}, {0, 0, 9, 9});
  EXPECT_THROW(canvas.draw_image(atlas(), {NAN, 0, 1, 1}, {0, 0, 9, 9}), Error);
  EXPECT_THROW(canvas.draw_image(Surface(memory_device(), {1, 1}), {0, 0, 9, 9}), Error);
  EXPECT_THROW(canvas.fill_rect({0, 0, NAN, 1}), Error);
  EXPECT_EQ(ink(), Box{});
}

TEST_F(Rectangles, GettersReturnWhatWasSet) {
  canvas.set_depth(Depth::four);
  canvas.set_edges(Edges::sharp);
  canvas.set_flatness(2);
  EXPECT_EQ(canvas.depth(), Depth::four);
  EXPECT_EQ(canvas.edges(), Edges::sharp);
  EXPECT_EQ(canvas.flatness(), 2);

  canvas.set_source(Source(atlas(), {2, 3}));
  canvas.scale(2, 4);
  canvas.set_source(canvas.source());
  canvas.paint();
  EXPECT_EQ(ink(), (Box{2, 3, 14, 15}));
}

}  // namespace
}  // namespace trapeze::test
