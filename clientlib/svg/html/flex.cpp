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

/// Hands out the spare room to the items that grow, and returns what is left of it. Each grows from
/// its base, unless its size is already more than that would give.
double grow(const Part& flex, std::span<const double> bases, std::span<double> sizes, double room) {
  const auto spare = [&] { return room - std::accumulate(sizes.begin(), sizes.end(), 0.0); };
  if (spare() <= 0) return spare();
  // Each round finds more that stay as they are, and few labels need a second.
  constexpr int kRounds = 4;
  double unit = limits::kTextLength;
  const auto grown = [&](std::size_t i) { return bases[i] + unit * flex.children[i]->box.grow; };
  for (int round = 0; round < kRounds; ++round) {
    double rest = room;
    double growth = 0;
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      const bool grows = grown(i) > sizes[i];
      rest -= grows ? bases[i] : sizes[i];
      growth += grows ? flex.children[i]->box.grow : 0;
    }
    unit = rest / std::max(growth, 1.0);
  }
  for (std::size_t i = 0; i < sizes.size(); ++i) sizes[i] = std::max(sizes[i], grown(i));
  return spare();
}

double gap_in(const Part& flex) {
  return flex.measure(flex.box.is_column ? flex.box.row_gap : flex.box.column_gap);
}

double gaps_in(const Part& flex) {
  return gap_in(flex) * std::max(0.0, static_cast<double>(flex.children.size()) - 1);
}

/// 1 for a margin that is `auto`, and so takes spare room, and 0 for any other.
int give_of(const Part& item, Side side) {
  return item.box.margin[side] ? 0 : 1;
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
    const int before = give_of(item, is_column ? left : top);
    const int after = give_of(item, is_column ? right : bottom);
    if (before + after == 0) return item.box.align_self.value_or(part.box.align_items);
    return before == after ? Align::center : before > after ? Align::end : Align::start;
  };
  const auto margins_of = [&](const Part& item) {
    return item.margin(left, room.width) + item.margin(right, room.width);
  };

  // Along the main axis, with margins.
  std::vector<double> sizes;
  double spare = 0;
  if (!is_column) {
    std::vector<Widths> wanted;
    std::vector<double> bases;
    for (const Part* item : items) {
      const double insets = item->inset(left) + item->inset(right);
      double base = item->box.width ? width_in(*item, room.width, true) : widths_of(*item).most;
      const double least =
          std::min(measure_contents(*item).least + insets, base) + margins_of(*item);
      if (const AutoLength& basis = item->box.basis)
        base = item->measure(*basis, room.width) + (item->box.sizes_border ? 0 : insets);
      bases.push_back(base + margins_of(*item));
      wanted.push_back({least, std::max(least, bases.back())});
    }
    sizes = share_out(wanted, room.width - gaps_in(part));
    spare = grow(part, bases, sizes, room.width - gaps_in(part));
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
  if (is_column && room.height) spare = grow(part, sizes, sizes, *room.height - gaps_in(part));

  Contents contents{.height = is_column ? std::accumulate(sizes.begin(), sizes.end(), gaps_in(part))
                                        : tallest};
  const double across = is_column ? room.width : room.height.value_or(tallest);
  const auto [before, after] = is_column ? std::pair(top, bottom) : std::pair(left, right);
  int gives = 0;
  for (const Part* item : items) gives += give_of(*item, before) + give_of(*item, after);
  const double given = gives > 0 && spare > 0 ? std::exchange(spare, 0) / gives : 0;
  auto [pen, between] = spread(part.box.justify, spare, items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    const Part& item = *items[i];
    pen += given * give_of(item, before);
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
    pen += sizes[i] + between + gap_in(part) + given * give_of(item, after);
  }
  contents.last_baseline = contents.first_baseline;
  return contents;
}

}  // namespace trapeze::svg::html
