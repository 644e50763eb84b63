// Flex boxes of one row or one column.

#include "layout.h"

#include <algorithm>
#include <numeric>

namespace trapeze::svg::html {
namespace {

/// The room before the first of so many items, and between each two.
std::pair<double, double> spread(Align align, double spare, std::size_t items) {
  const auto count = static_cast<double>(items);
  const double some = std::max(spare, 0.0);
  switch (align) {
    case Align::center:
      return {spare / 2, 0};
    case Align::end:
      return {spare, 0};
    case Align::between:
      return {0, items > 1 ? some / (count - 1) : 0};
    case Align::around:
      return {some / count / 2, some / count};
    case Align::evenly:
      return {some / (count + 1), some / (count + 1)};
    default:
      return {0, 0};
  }
}

/// Hands out the spare room to the items that grow, and returns what is left of it.
double grow(const Part& flex, std::span<double> sizes, double room) {
  const double spare = room - std::accumulate(sizes.begin(), sizes.end(), 0.0);
  double growth = 0;
  for (const Part* item : flex.children) growth += item->box.grow;
  if (spare <= 0 || growth == 0) return spare;
  const double unit = spare / std::max(growth, 1.0);
  for (std::size_t i = 0; i < sizes.size(); ++i) sizes[i] += unit * flex.children[i]->box.grow;
  return spare - unit * growth;
}

double gaps_in(const Part& flex) {
  return flex.measure(flex.box.gap) * std::max(0.0, static_cast<double>(flex.children.size()) - 1);
}

}  // namespace

Widths Layout::measure_flex(const Part& part) {
  Widths all{gaps_in(part), gaps_in(part)};
  for (const Part* item : part.children) {
    const auto [least, most] = outer_widths_of(*item);
    all = {all.least + least, all.most + most};
  }
  return all;
}

Contents Layout::set_flex(const Part& part, const Room& room) {
  const std::span items = part.children;
  const bool is_column = part.box.is_column;
  const auto align_of = [&](const Part& item) {
    return item.box.align_self.value_or(part.box.align_items);
  };
  const auto margins_of = [&](const Part& item) {
    return item.margin(left, room.width) + item.margin(right, room.width);
  };

  // Along the main axis, with margins.
  std::vector<double> sizes;
  double spare = 0;
  if (!is_column) {
    std::vector<Widths> wanted;
    for (const Part* item : items) {
      const double most =
          item->box.width ? width_in(*item, room.width, true) : widths_of(*item).most;
      const double least = measure_contents(*item).least + item->inset(left) + item->inset(right);
      wanted.push_back({std::min(least, most) + margins_of(*item), most + margins_of(*item)});
    }
    sizes = share_out(wanted, room.width - gaps_in(part));
    spare = grow(part, sizes, room.width - gaps_in(part));
  }
  std::vector<Block> blocks;
  double tallest = 0;
  for (const Part* item : items) {
    const double width = is_column ? width_in(*item, room.width, align_of(*item) != Align::stretch)
                                   : sizes[blocks.size()] - margins_of(*item);
    const Block& block = blocks.emplace_back(lay_out(*item, width, room));
    tallest = std::max(tallest, block.outer_height());
    if (is_column) sizes.push_back(block.outer_height());
  }
  if (is_column && room.height) spare = grow(part, sizes, *room.height - gaps_in(part));

  Contents contents{.height = is_column ? std::accumulate(sizes.begin(), sizes.end(), gaps_in(part))
                                        : tallest};
  const double across = is_column ? room.width : room.height.value_or(tallest);
  auto [pen, between] = spread(part.box.justify, spare, items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    const Part& item = *items[i];
    Block& block = blocks[i];
    Rect& rect = block.fragment.rect;
    if (is_column || (align_of(item) == Align::stretch && !item.box.height))
      rect.height += std::max(0.0, (is_column ? sizes[i] : across) - block.outer_height());
    const double size = is_column ? rect.width + margins_of(item) : block.outer_height();
    const double offset = spread(align_of(item), across - size, 1).first;
    const Point margin{item.margin(left, room.width), block.above.width()};
    Point corner = is_column ? Point{offset, pen} : Point{pen, offset};
    if (part.style.right_to_left) corner.x = room.width - corner.x - rect.width - margins_of(item);
    contents.add(std::move(block), corner + margin);
    pen += sizes[i] + between + part.measure(part.box.gap);
  }
  contents.last_baseline = contents.first_baseline;
  return contents;
}

}  // namespace trapeze::svg::html
