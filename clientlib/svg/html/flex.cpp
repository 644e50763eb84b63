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

/// An item along the main axis.
struct Flexible {
  double base;  ///< What it grows from.
  double size;  ///< What it has without growing, which may be more.
  double most;
  double growth;
  bool is_settled = false;
};

/// The sizes of the items once `spare` is handed out, as CSS Flexbox resolves flexible lengths.
std::vector<double> grow(std::vector<Flexible> items, double spare) {
  std::vector<double> sizes;
  std::ranges::transform(items, std::back_inserter(sizes), &Flexible::size);
  const double room = std::accumulate(sizes.begin(), sizes.end(), spare);
  // Each round settles the items that a limit stops, and few labels need a second.
  constexpr int kRounds = 8;
  for (int round = 0; round < kRounds && spare > 0; ++round) {
    double rest = room;
    double growth = 0;
    for (std::size_t i = 0; const Flexible& item : items) {
      rest -= item.is_settled ? sizes[i] : item.base;
      growth += item.is_settled ? 0 : item.growth;
      ++i;
    }
    const auto wish = [&](const Flexible& item) {
      return item.base + rest / std::max(growth, 1.0) * item.growth;
    };
    double excess = 0;
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (items[i].is_settled) continue;
      sizes[i] = std::max(items[i].size, std::min(wish(items[i]), items[i].most));
      excess += sizes[i] - wish(items[i]);
    }
    if (excess == 0) break;
    for (std::size_t i = 0; i < items.size(); ++i)
      items[i].is_settled |= (sizes[i] - wish(items[i])) * excess > 0;
  }
  return sizes;
}

/// `size` is that of the item's border, and `whole` what its percentages are of.
Flexible flexible(const Part& item, double size, bool is_column, double whole) {
  const BoxStyle& box = item.box;
  const double insets = box.sizes_border ? 0
                        : is_column      ? item.inset(top) + item.inset(bottom)
                                         : item.inset(left) + item.inset(right);
  const auto sized = [&](const AutoLength& length, double otherwise) {
    return length ? item.measure(*length, whole) + insets : otherwise;
  };
  return {sized(box.basis, size), size,
          sized(is_column ? box.max_height : box.max_width, limits::kTextLength), box.grow};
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

/// Where an item lies across the main axis.
Align align_of(const Part& item, const Part& flex) {
  const bool is_column = flex.box.is_column;
  const int before = give_of(item, is_column ? left : top);
  const int after = give_of(item, is_column ? right : bottom);
  if (before + after == 0) return item.box.align_self.value_or(flex.box.align_items);
  return before == after ? Align::center : before > after ? Align::end : Align::start;
}

bool stretches(const Part& item, const Part& row) {
  return align_of(item, row) == Align::stretch && !item.box.height;
}

double margins_of(const Part& item, const Room& room) {
  return item.margin(left, room.width) + item.margin(right, room.width);
}

/// How far each item moves along the main axis, when the room that growth leaves goes to `auto`
/// margins, or else where `justify-content` puts it.
std::vector<double> justify(const Part& flex, double spare) {
  const auto [before, after] = flex.box.is_column ? std::pair(top, bottom) : std::pair(left, right);
  int gives = 0;
  for (const Part* item : flex.children) gives += give_of(*item, before) + give_of(*item, after);
  const double given = gives > 0 && spare > 0 ? std::exchange(spare, 0) / gives : 0;
  auto [pen, between] = spread(flex.box.justify, spare, flex.children.size());
  std::vector<double> shifts;
  for (const Part* item : flex.children) {
    pen += given * give_of(*item, before);
    shifts.push_back(pen);
    pen += between + given * give_of(*item, after);
  }
  return shifts;
}

// These three make a box higher, hand the room to its items if it is a flex box, and return how far
// its first baseline moves. No text moves to another line, so nothing is laid out again.
double heighten(Fragment& box, double more);

double heighten_row(const Part& flex, std::span<Fragment> items, double more) {
  std::optional<double> first_drop;
  for (Fragment& item : items) {
    const double shift = spread(align_of(*item.part, flex), more, 1).first;
    item.rect.y += shift;
    const double drop = stretches(*item.part, flex) && more > 0 ? heighten(item, more) : shift;
    first_drop = first_drop.value_or(drop);
  }
  return first_drop.value_or(0);
}

double heighten_column(const Part& flex, std::span<Fragment> items, double more, double height) {
  std::vector<Flexible> wishes;
  for (const Fragment& item : items)
    wishes.push_back(flexible(*item.part, item.rect.height, true, height));
  const std::vector<double> sizes = grow(wishes, more);
  std::optional<double> first_drop;
  double grown = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const double gain = sizes[i] - items[i].rect.height;
    items[i].rect.y += std::exchange(grown, grown + gain);
    const double drop = heighten(items[i], gain);
    first_drop = first_drop.value_or(drop);
  }
  const std::vector<double> shifts = justify(flex, more - grown);
  for (std::size_t i = 0; i < items.size(); ++i) items[i].rect.y += shifts[i];
  return first_drop ? *first_drop + shifts[0] : 0;
}

double heighten(Fragment& box, double more) {
  const Part& part = *box.part;
  box.rect.height += more;
  if (part.box.display.inside != Inside::flex || more == 0) return 0;
  const double inner_height = box.rect.height - part.inset(top) - part.inset(bottom);
  return part.box.is_column ? heighten_column(part, box.children, more, inner_height)
                            : heighten_row(part, box.children, more);
}

}  // namespace

void Block::heighten(double more) {
  const double drop = html::heighten(fragment, more);
  for (std::optional<double>* baseline : {&first_baseline, &last_baseline}) {
    if (*baseline) **baseline += drop;
  }
}

Widths Layout::measure_flex(const Part& part) {
  Widths all{gaps_in(part), gaps_in(part)};
  for (const Part* item : part.children) {
    const auto [least, most] = outer_widths_of(*item);
    all = {all.least + least, all.most + most};
  }
  return all;
}

Contents Layout::set_flex_column(const Part& part, const Room& room) {
  Contents contents;
  for (const Part* item : part.children) {
    const Align align = align_of(*item, part);
    const double width = width_in(*item, room.width, align != Align::stretch);
    const double spare = room.width - width - margins_of(*item, room);
    const double offset = spread(align, spare, 1).first;
    const double x = part.style.right_to_left ? spare - offset : offset;
    const double y = contents.fragments.empty() ? 0 : contents.height + gap_in(part);
    Block block = lay_out(*item, width, room);
    const Point corner{x + item->margin(left, room.width), y + block.above.width()};
    contents.height = y + block.outer_height();
    contents.add(std::move(block), corner);
  }
  contents.last_baseline = contents.first_baseline;
  return contents;
}

Contents Layout::set_flex_row(const Part& part, const Room& room) {
  const std::span items = part.children;
  double spare = room.width - gaps_in(part);
  std::vector<Flexible> wishes;
  std::vector<Widths> ranges;
  for (const Part* item : items) {
    const double width =
        item->box.width ? width_in(*item, room.width, true) : widths_of(*item).most;
    const double least =
        std::min(measure_contents(*item).least + item->inset(left) + item->inset(right), width);
    wishes.push_back(flexible(*item, width, false, room.width));
    ranges.push_back({least, std::max(least, wishes.back().base)});
    spare -= margins_of(*item, room);
  }
  std::vector<double> widths = share_out(ranges, spare);
  for (std::size_t i = 0; i < items.size(); ++i) wishes[i].size = widths[i];
  const auto rest = [&] { return spare - std::accumulate(widths.begin(), widths.end(), 0.0); };
  widths = grow(wishes, rest());

  std::vector<Block> blocks;
  const auto ascent_of = [](const Block& block) {
    return block.above.width() + block.first_baseline.value_or(block.fragment.rect.height);
  };
  double ascent = 0;
  for (const Part* item : items) {
    const Block& block = blocks.emplace_back(lay_out(*item, widths[blocks.size()], room));
    if (align_of(*item, part) == Align::baseline) ascent = std::max(ascent, ascent_of(block));
  }
  const auto drop_of = [&](const Block& block) {
    return align_of(*block.fragment.part, part) == Align::baseline ? ascent - ascent_of(block) : 0;
  };
  double tallest = 0;
  for (const Block& block : blocks)
    tallest = std::max(tallest, drop_of(block) + block.outer_height());

  Contents contents{.height = room.height.value_or(tallest)};
  const std::vector<double> shifts = justify(part, rest());
  double pen = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    Block& block = blocks[i];
    const double outer_width = widths[i] + margins_of(*items[i], room);
    const double x = pen + shifts[i];
    const Align align = align_of(*items[i], part);
    const double slack = contents.height - block.outer_height();
    const Point corner{(part.style.right_to_left ? room.width - x - outer_width : x) +
                           items[i]->margin(left, room.width),
                       drop_of(block) + spread(align, slack, 1).first + block.above.width()};
    if (stretches(*items[i], part) && slack > 0) block.heighten(slack);
    contents.add(std::move(block), corner);
    pen += outer_width + gap_in(part);
  }
  contents.last_baseline = contents.first_baseline;
  return contents;
}

}  // namespace trapeze::svg::html
