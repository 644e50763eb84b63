#include "pixel_effects.h"

#include "svg/tree/tint.h"

namespace trapeze::svg::filters {
namespace {

// Drawings are mostly runs of one colour, and a run is changed once.
template <typename Change>
void change_each(Pixels& pixels, const Change& change) {
  Premultiplied from;
  Premultiplied to = change(from);
  for (Premultiplied& pixel : pixels.all()) {
    if (pixel != from) to = change(from = pixel);
    pixel = to;
  }
}

// With straight channels in the places of premultiplied ones.
Premultiplied straightened(Premultiplied pixel) {
  return {premultiply(opaque(unpremultiply(pixel))).argb & (pixel.argb | 0x00FFFFFF)};
}

void add_row(float weight, const Premultiplied* row, std::span<Channels> sums) {
  for (Channels& sum : sums) sum += weight * channels_of(*row++);
}

}  // namespace

void transfer(const Transfer& effect, Pixels& result) {
  change_each(result, [&tables = effect.tables](Premultiplied pixel) {
    const Color old = unpremultiply(pixel);
    return premultiply(
        {tables[0][old.red], tables[1][old.green], tables[2][old.blue], tables[3][old.alpha]});
  });
}

void combine(const Arithmetic& effect, const Pixels& second, Pixels& result) {
  const auto product = static_cast<float>(effect.k[0] / 255);
  const auto of_first = static_cast<float>(effect.k[1]);
  const auto of_second = static_cast<float>(effect.k[2]);
  const auto constant = static_cast<float>(effect.k[3] * 255);
  const Premultiplied* other = second.all().data();
  for (Premultiplied& pixel : result.all()) {
    const Channels a = channels_of(pixel);
    const Channels b = channels_of(*other++);
    pixel = pixel_of(color_of(product * a * b + of_first * a + of_second * b + constant));
  }
}

void convolve(const Convolution& effect, Offset stride, Pixels input, Pixels& result) {
  if (effect.keeps_alpha) change_each(input, straightened);
  const auto bias = static_cast<float>(effect.bias);
  const Box box = result.box();
  std::vector<Channels> sums;
  for (int y = box.top; y < box.bottom; ++y) {
    sums.assign(box.width(), Channels{});
    const double* weight = effect.weights.data();
    for (int row = 0; row < effect.order.height; ++row) {
      for (int column = 0; column < effect.order.width; ++column) {
        add_row(static_cast<float>(*weight++),
                &input.at(box.left + (column - effect.target.x) * stride.x,
                          y + (row - effect.target.y) * stride.y),
                sums);
      }
    }
    for (int x = box.left; x < box.right; ++x) {
      const Channels sum = sums[x - box.left];
      Color color = color_of(sum + 255 * bias);
      if (effect.keeps_alpha) {
        color.alpha = input.at(x, y).alpha();
        result.at(x, y) = premultiply(color);
      } else {
        const float lift = bias * static_cast<float>(color.alpha);
        result.at(x, y) = pixel_of(color_of(sum + Channels{lift, lift, lift, 255 * bias}));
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
