#include "clientlib/sheet.h"

namespace trapeze::test {
namespace {

using Op = DrawOperation;

class Operations : public Sheet {
 protected:
  /// Premultiplied, they are (120, 60, 30, 153) and (40, 80, 160, 204).
  static constexpr Color kSource{200, 100, 50, 153};
  static constexpr Color kDest{50, 100, 200, 204};

  void prepare(Color dest = kDest) {
    canvas.set_operator(Operator::src);
    canvas.set_source(dest);
    canvas.paint();
    canvas.set_source(kSource);
  }

  std::array<int, 4> result_of(const Op& color, const Op& alpha) {
    prepare();
    canvas.set_operation(color, alpha);
    canvas.fill(Path().add_circle({{8, 8}, 5}));
    EXPECT_EQ(at(12, 12), premultiply(kDest)) << "beside the shape";
    const Premultiplied pixel = at(8, 8);
    return {pixel.red(), pixel.green(), pixel.blue(), pixel.alpha()};
  }
};

TEST_F(Operations, EachHasTheValueOfItsFormula) {
  using Levels = std::array<int, 4>;
  const auto with_full_alpha = [&](const Op& color) { return result_of(color, Op::one()); };
  EXPECT_EQ(with_full_alpha(Op::source()), (Levels{120, 60, 30, 255}));
  EXPECT_EQ(with_full_alpha(Op::destination()), (Levels{40, 80, 160, 255}));
  EXPECT_EQ(with_full_alpha(Op::zero()), (Levels{0, 0, 0, 255}));
  EXPECT_EQ(with_full_alpha(Op::one()), (Levels{255, 255, 255, 255}));
  EXPECT_EQ(with_full_alpha(Op::constant(0.2)), (Levels{51, 51, 51, 255}));
  EXPECT_EQ(with_full_alpha(Op::add()), (Levels{160, 140, 190, 255}));
  EXPECT_EQ(with_full_alpha(Op::accumulate()), (Levels{160, 140, 190, 255}));
  EXPECT_EQ(with_full_alpha(Op::blend()), (Levels{136, 92, 94, 255}));
  EXPECT_EQ(with_full_alpha(Op::blend_premultiplied()), (Levels{136, 92, 94, 255}));
  EXPECT_EQ(with_full_alpha(Op::modulate()), (Levels{19, 19, 19, 255}));
  EXPECT_EQ(with_full_alpha(Op::glass()), (Levels{133, 73, 43, 255}));
  EXPECT_EQ(with_full_alpha(Op::mask()), (Levels{200, 100, 50, 255}));
  EXPECT_EQ(with_full_alpha(Op::invert_source()), (Levels{55, 155, 205, 255}));
  EXPECT_EQ(with_full_alpha(Op::invert_destination()), (Levels{205, 155, 55, 255}));
  EXPECT_EQ(with_full_alpha(Op::blend_constant_alpha(0.2)), (Levels{56, 76, 134, 255}));
  EXPECT_EQ(with_full_alpha(Op::blend_constant_color(kRed)), (Levels{169, 32, 64, 255}));

  EXPECT_EQ(result_of(Op::invert_destination(), Op::destination()), (Levels{164, 124, 44, 204}));
  EXPECT_EQ(result_of(Op::destination(), Op::invert_source()), (Levels{40, 80, 102, 102}))
      << "colour never passes alpha";
  EXPECT_THROW(Op::constant(1.5), Error);
}

TEST_F(Operations, ThoseThatAreOperatorsAgreeWithTheirFormulas) {
  for (const auto& [operation, op] : {std::pair{Op::source(), Operator::src},
                                      {Op::destination(), Operator::dst},
                                      {Op::zero(), Operator::clear},
                                      {Op::add(), Operator::add},
                                      {Op::blend(), Operator::over}}) {
    EXPECT_EQ(as_operator(operation, operation), op);
    EXPECT_EQ(as_operator(operation, Op::dont_care()), op);
    const Op by_hand([same = operation](const Channel& c) { return same.combine(c); });
    EXPECT_EQ(result_of(operation, operation), result_of(by_hand, by_hand));
  }
  EXPECT_EQ(as_operator(Op::blend(), Op::destination()), std::nullopt);
}

TEST_F(Operations, TheResultBlendsByCoverageOpacityAndClipForEveryKindOfShape) {
  const Text text("Wo", Font("DejaVu Sans", 14));
  const Path disc = Path().add_circle({{9, 20}, 7.3});
  const Shape kept(surface.device(), Tessellator().fill(disc));
  const auto drawn = [&](const std::function<void()>& choose) {
    prepare(kBlue);
    const auto guard = canvas.scope();
    canvas.clip(Path().add_circle({{16, 16}, 14}));
    canvas.begin_group(Rect{3, 2, 28, 28});
    canvas.set_source(kRed);
    canvas.paint();
    choose();
    canvas.fill(disc, FillRule::nonzero, 0.5);
    canvas.fill(text, {4, 13});
    canvas.fill(kept, {14, 1});
    canvas.end_group();
    return surface.read();
  };
  const Image inverted = drawn([&] {
    canvas.set_source(kRed);
    canvas.set_operation(Op::invert_source(), Op::destination());
  });
  EXPECT_EQ(inverted, drawn([&] {
              canvas.set_source(Color::rgb(0x00FFFF));
              canvas.set_operator(Operator::src);
            }));
}

TEST_F(Operations, AGroupAndAShadingMeetTheOperationOnceAsAWhole) {
  prepare(kWhite);
  canvas.set_operation(Op::invert_source(), Op::one());
  canvas.group(1, [&] {
    canvas.set_source(kRed);
    canvas.paint();
  });
  EXPECT_EQ(at(1, 1), premultiply(Color::rgb(0x00FFFF)));

  const std::array corners{Vertex{{0, 0}, kGreen}, Vertex{{20, 0}, kGreen},
                           Vertex{{0, 20}, kGreen}};
  canvas.shade(corners, Topology::triangles);
  EXPECT_EQ(at(1, 1), premultiply(Color::rgb(0xFF00FF)));
  EXPECT_EQ(at(19, 19), premultiply(Color::rgb(0x00FFFF)));
}

TEST_F(Operations, AGlyphInColourMeetsTheOperationWhereItHasInk) {
  prepare(kBlue);
  canvas.translate(2, 2);
  canvas.set_operation(Op::invert_destination(), Op::destination());
  canvas.fill_text("\U0001F7E2", {0, 20}, Font("Noto Color Emoji", 20));
  EXPECT_EQ(at(14, 15), premultiply(Color::rgb(0xFFFF00)));
  EXPECT_EQ(at(2, 3), premultiply(kBlue));
}

TEST(Groups, StartWithNoOperationOfTheirOwn) {
  const auto group_after = [](const std::function<void(Canvas&)>& prepare) {
    Canvas canvas(Surface(memory_device(), {8, 8}));
    prepare(canvas);
    canvas.begin_group();
    const Color blue = Color::rgb(0x0000FF);
    canvas.shade(std::array<Vertex, 3>{{{{4.5, -50}, blue}, {{4.5, 50}, blue}, {{-50, 0}, blue}}},
                 Topology::triangles);
    return canvas.take_group().surface().value().read();
  };
  const Image group =
      group_after([](Canvas& canvas) { canvas.set_operation(DrawOperation::modulate()); });
  // 8 of the pixel's 17 columns of samples lie left of its middle.
  EXPECT_EQ(group.pixel(4, 4).alpha(), 8 * 15);
  EXPECT_TRUE(group == group_after([](Canvas& /*canvas*/) {}));
}

}  // namespace
}  // namespace trapeze::test
