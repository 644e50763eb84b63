#include "compositor/easel.h"
#include "reference/dice.h"
#include "reference/formula.h"

#include <pixman.h>

namespace trapeze {
namespace {

using Pixman = Easel;
TRAPEZE_ON_BOTH_BACK_ENDS(Pixman);

pixman_op_t their_operator(Operator op) {
  const auto from = [&](Operator first, int theirs) {
    return static_cast<pixman_op_t>(static_cast<int>(op) - static_cast<int>(first) + theirs);
  };
  if (op >= Operator::multiply) return from(Operator::multiply, PIXMAN_OP_MULTIPLY);
  if (op >= Operator::conjoint_clear)
    return from(Operator::conjoint_clear, PIXMAN_OP_CONJOINT_CLEAR);
  if (op >= Operator::disjoint_clear)
    return from(Operator::disjoint_clear, PIXMAN_OP_DISJOINT_CLEAR);
  return from(Operator::clear, PIXMAN_OP_CLEAR);
}

auto wrap(Image& image) {
  return std::unique_ptr<pixman_image_t, decltype(&pixman_image_unref)>(
      pixman_image_create_bits(PIXMAN_a8r8g8b8, image.size().width, image.size().height,
                               reinterpret_cast<std::uint32_t*>(image.mutable_view().data),
                               static_cast<int>(image.view().stride)),
      pixman_image_unref);
}

TEST_P(Pixman, AgreesOnEveryOperator) {
  constexpr Size kSize{32, 32};
  reference::Dice dice(1);
  ASSERT_EQ(operators().size(), 53U);
  for (const OperatorInfo& op : operators()) {
    for (const int masking : {0, 1, 2}) {
      const bool components = masking == 2;
      // pixman 0.42 leaves the destination alone for these with a component mask, and scales the
      // wrong channels of their source by a plain one.
      if (op.op >= Operator::hsl_hue && masking != 0) continue;
      Image source = dice.image(kSize);
      Image mask = dice.image(kSize);
      Image theirs = dice.image(kSize);
      Composite request{
          .op = op.op, .source = {SurfaceContent{upload(source)}}, .component_alpha = components};
      if (masking != 0) request.mask = Operand{SurfaceContent{upload(mask)}};
      const Image ours = draw(theirs, request);

      const auto their_mask = wrap(mask);
      pixman_image_set_component_alpha(their_mask.get(), components ? 1 : 0);
      pixman_image_composite32(their_operator(op.op), wrap(source).get(),
                               masking != 0 ? their_mask.get() : nullptr, wrap(theirs).get(), 0, 0,
                               0, 0, 0, 0, kSize.width, kSize.height);
      double worst = 0;
      for (int i = 0; i < kSize.width * kSize.height; ++i) {
        worst = std::max(worst, reference::distance(reference::to_real(ours, i % 32, i / 32),
                                                    reference::to_real(theirs, i % 32, i / 32)));
      }
      EXPECT_LE(worst, 2.001) << op.name << ", masking " << masking;
    }
  }
}

}  // namespace
}  // namespace trapeze
