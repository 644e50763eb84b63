#include "gl/filter.h"

#include "affected_area.h"
#include "filter_weights.h"

#include <algorithm>
#include <utility>

namespace trapeze::compositor::gl {
namespace {

const Texture& convolve(const Operand& operand, const View& view, const Kernel& kernel,
                        const Box& box, Batch& batch) {
  const auto [width, height] = kernel.size;
  Pass pass{.variant = {Stage::convolve}, .target = &batch.temporary(box.size())};
  Record record{.head = {.settings = {Texel{width, height}}}};
  part_of(*view.texture, view.deep, operand.extend_x, operand.extend_y,
          box.origin() - Offset{width / 2, height / 2})
      .serve_as_source(pass, record);
  const std::vector<std::int32_t> weights = fixed_weights(kernel);
  record.details.resize((weights.size() + 3) / 4);
  for (std::size_t i = 0; i < weights.size(); ++i) record.details[i / 4][i % 4] = weights[i];
  batch.add(pass, record, Box::of(box.size()));
  return *pass.target;
}

Size longer(Size size, Offset axis, int by) {
  return {size.width + axis.x * by, size.height + axis.y * by};
}

/// Blurs along one axis. The result has `size`, and `input` starts the box's reach before it.
const Texture& blur_along(Offset axis, const SoftBox& box, const Input& input, Size size,
                          Batch& batch) {
  const int window = 2 * box.radius + 1;
  // Summing blocks costs as much as reading one.
  const int blocks = window >= 2 * kBlurBlock ? window / kBlurBlock : 0;
  Record record{.head = {.settings = {Texel{axis.x, axis.y, window, blocks},
                                      Texel{box.end_weight, box.total_weight()}}}};

  Size valid = longer(size, axis, 2 * box.reach());
  const auto temporary = [&] { return &batch.temporary(valid, Texture::Kind::shorts); };
  const Texture* values = temporary();
  const Texture* spare = temporary();
  const Texture* block_sums = blocks > 0 ? temporary() : nullptr;
  const Texture& result = batch.temporary(size);

  Pass start{.variant = {Stage::blur_start}, .target = values};
  input.serve_as_source(start, record);
  batch.add(start, record, Box::of(valid));
  for (int left = SoftBox::kPasses; left > 0; --left) {
    if (blocks > 0) {
      batch.add({{Stage::blur_blocks}, block_sums, {nullptr, values}}, record,
                Box::of(longer(valid, axis, 1 - kBlurBlock)));
    }
    valid = longer(valid, axis, -(window + 1));
    batch.add({{left > 1 ? Stage::blur_box : Stage::blur_end},
               left > 1 ? spare : &result,
               {nullptr, values, block_sums}},
              record, Box::of(valid));
    std::swap(values, spare);
  }
  return result;
}

const Texture& blur(const Operand& operand, const View& view, const Blur& sigmas, const Box& box,
                    Batch& batch) {
  const SoftBox across(sigmas.sigma_x);
  const SoftBox down(sigmas.sigma_y);
  const auto [left, right] =
      blurred_columns(operand.extend_x, view.texture->size().width, box, across.reach());
  const Input rows = part_of(*view.texture, view.deep, operand.extend_x, operand.extend_y,
                             {left, box.top - down.reach()});
  const Texture& columns = blur_along({0, 1}, down, rows, {right - left, box.height()}, batch);
  return blur_along({1, 0}, across,
                    part_of(columns, false, operand.extend_x, Extend::none,
                            {box.left - left - across.reach(), 0}),
                    box.size(), batch);
}

}  // namespace

View apply_filter(const Operand& operand, const View& view, const Box& area, Batch& batch) {
  const Filter& filter = std::get<SurfaceContent>(operand.content).filter;
  const Box box = filtered_part(operand, view.texture->size(), view.placement, area);
  const auto* kernel = std::get_if<Kernel>(&filter);
  return {kernel != nullptr ? &convolve(operand, view, *kernel, box, batch)
                            : &blur(operand, view, std::get<Blur>(filter), box, batch),
          false, view.placement.from(box.origin())};
}

}  // namespace trapeze::compositor::gl
