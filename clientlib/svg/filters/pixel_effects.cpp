#include "pixel_effects.h"

#include <algorithm>

namespace trapeze::svg::filters {

void transfer(const Transfer& effect, Levels levels, Pixels& result) {
  const Transfer::Table* colors = &effect.tables[levels.decodes ? Transfer::kForSrgb : 0];
  change_each(result, [&](Premultiplied pixel) {
    const Color old = unpremultiply(pixel);
    return premultiply({colors[0][old.red], colors[1][old.green], colors[2][old.blue],
                        effect.tables[3][old.alpha]});
  });
}

void mix(const ColorMatrix& matrix, Levels levels, Pixels& result) {
  std::array<Channels, 5> columns{};
  for (std::size_t i = 0; i < matrix.size(); ++i)
    columns[i % 5][i / 5] = static_cast<float>(matrix[i]);
  change_each(result, [&](Premultiplied pixel) {
    const Channels old = levels.straight(pixel);
    Channels sum = 255 * columns[4];
    for (int i = 0; i < 4; ++i) sum += old[i] * columns[i];
    return levels.from_straight(sum);
  });
}

void combine(const Arithmetic& effect, Levels second_levels, const Pixels& second, Levels levels,
             Pixels& result) {
  const auto product = static_cast<float>(effect.k[0] / 255);
  const auto of_first = static_cast<float>(effect.k[1]);
  const auto of_second = static_cast<float>(effect.k[2]);
  const auto constant = static_cast<float>(effect.k[3] * 255);
  const Levels written{levels.decodes || second_levels.decodes};
  const Premultiplied* other = second.all().data();
  for (Premultiplied& pixel : result.all()) {
    const Channels a = levels.premultiplied(pixel);
    const Channels b = second_levels.premultiplied(*other++);
    pixel = written.from_premultiplied(product * a * b + of_first * a + of_second * b + constant);
  }
}

void convolve(const Convolution& effect, Offset stride, Levels levels, const Pixels& input,
              Pixels& result) {
  const auto bias = static_cast<float>(effect.bias);
  const Box box = result.box();
  // Each row of the kernel keeps the row of levels that it read last, which the next often needs.
  std::vector<std::vector<Channels>> rows(effect.order.height,
                                          std::vector<Channels>(input.box().width()));
  std::vector<Channels> sums;
  for (int y = box.top; y < box.bottom; ++y) {
    std::rotate(rows.begin(), rows.begin() + 1, rows.end());
    sums.assign(box.width(), Channels{});
    const double* weight = effect.weights.data();
    for (int row = 0; row < effect.order.height; ++row) {
      if (y == box.top || stride.y != 1 || row + 1 == effect.order.height) {
        const Premultiplied* pixel =
            &input.at(input.box().left, y + (row - effect.target.y) * stride.y);
        for (Channels& level : rows[row])
          level = effect.keeps_alpha ? levels.straight(*pixel++) : levels.premultiplied(*pixel++);
      }
      for (int column = 0; column < effect.order.width; ++column) {
        const auto share = static_cast<float>(*weight++);
        const Channels* level =
            &rows[row][box.left - input.box().left + (column - effect.target.x) * stride.x];
        for (Channels& sum : sums) sum += share * *level++;
      }
    }
    for (int x = box.left; x < box.right; ++x) {
      const Channels sum = sums[x - box.left];
      Channels biased = sum + 255 * bias;
      if (effect.keeps_alpha) {
        biased[3] = input.at(x, y).alpha();
        result.at(x, y) = levels.from_straight(biased);
      } else {
        const float lift = bias * static_cast<float>(color_of(biased).alpha);
        result.at(x, y) = levels.from_premultiplied(sum + Channels{lift, lift, lift, 255 * bias});
      }
    }
  }
}

void displace(const Displacement& effect, const Grid& grid, const Pixels& input, Pixels& result) {
  const Point scale = grid.vector(effect.scale);
  std::array<Offset, 256> moves{};
  for (int level = 0; level <= 255; ++level) {
    const Point move = scale * (level / 255.0 - 0.5);
    moves[level] = {static_cast<int>(std::floor(move.x + 0.5)),
                    static_cast<int>(std::floor(move.y + 0.5))};
  }
  const Box box = result.box();
  for (int y = box.top; y < box.bottom; ++y) {
    for (int x = box.left; x < box.right; ++x) {
      const Color map = unpremultiply(result.at(x, y));
      const Offset from{x + moves[map.*effect.x_channel].x, y + moves[map.*effect.y_channel].y};
      result.at(x, y) =
          input.box().contains(Box::of({1, 1}, from)) ? input.at(from.x, from.y) : Premultiplied{};
    }
  }
}

}  // namespace trapeze::svg::filters
