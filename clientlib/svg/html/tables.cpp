// Tables: the slots of their cells, the widths of their columns, and then their rows.

#include "layout.h"

#include <algorithm>
#include <numeric>

namespace trapeze::svg::html {
namespace {

double sum_of(std::span<const double> lengths) {
  return std::accumulate(lengths.begin(), lengths.end(), 0.0);
}

/// Along one axis.
struct Spacing {
  double around = 0;
  double between = 0;

  double within(std::size_t count) const { return between * (static_cast<double>(count) - 1); }
  double of(std::size_t count) const { return count == 0 ? 0 : 2 * around + within(count); }
  /// Where each of some rows or columns starts, and then where a next one would.
  std::vector<double> starts(std::span<const double> sizes) const {
    std::vector<double> all{around};
    for (const double size : sizes) all.push_back(all.back() + size + between);
    return all;
  }
};

// Cells that share their borders overlap by one, and lie over the table's own.
Spacing spacing_of(const Part& table, Length gap) {
  if (!table.box.joins_borders) return {table.measure(gap), table.measure(gap)};
  const bool has_cell = !table.children.empty() && !table.children[0]->children.empty();
  const double border = has_cell ? table.children[0]->children[0]->border(left) : 0;
  return {-std::min(border, table.border(left)), -border};
}

std::vector<Slot> slots_of(const Part& table) {
  std::vector<Slot> slots;
  std::vector<std::size_t> free_from;  // For each column, the row.
  for (std::size_t row = 0; row < table.children.size(); ++row) {
    for (std::size_t column = 0; const Part* cell : table.children[row]->children) {
      while (column < free_from.size() && free_from[column] > row) ++column;
      const std::size_t rows =
          std::min<std::size_t>(cell->box.row_span, table.children.size() - row);
      const std::size_t columns = cell->box.column_span;
      slots.push_back({cell, row, column, rows, columns});
      free_from.resize(std::max(free_from.size(), column + columns));
      for (std::size_t i = 0; i < columns; ++i) free_from[column++] = row + rows;
    }
  }
  return slots;
}

/// Grows some lengths to a total, each by its part of the weights, or evenly if they have none.
void grow_to(double total, std::span<double> lengths, std::vector<double> weights) {
  if (sum_of(weights) <= 0) weights.assign(lengths.size(), 1);
  const double unit = std::max(0.0, total - sum_of(lengths)) / sum_of(weights);
  for (std::size_t i = 0; i < lengths.size(); ++i) lengths[i] += unit * weights[i];
}

std::vector<double> each_of(std::span<const Column> columns, double Widths::*which) {
  std::vector<double> lengths;
  for (const Column& column : columns) lengths.push_back(column.widths.*which);
  return lengths;
}

/// Columns get their wishes in turn: first those with a share, then the fixed ones, then the rest.
std::vector<double> fit_columns(std::span<const Column> columns, double room) {
  const auto turn_of = [](const Column& it) { return it.share > 0 ? 0 : it.fixed ? 1 : 2; };
  std::vector<double> widths = each_of(columns, &Widths::least);
  std::vector<double> weights(columns.size());
  for (const int turn : {0, 1, 2}) {
    if (std::ranges::count(columns, turn, turn_of) == 0) continue;
    std::vector<Widths> wishes;
    for (std::size_t i = 0; const Column& column : columns) {
      const double wish = turn_of(column) != turn ? 0
                          : turn == 0             ? column.share * room
                                                  : column.widths.most;
      wishes.push_back({widths[i], std::max(widths[i], wish)});
      // The last kind takes what is left, even if its cells are empty.
      weights[i++] = turn_of(column) == turn ? wish + 1e-6 : 0;
    }
    widths = share_out(wishes, room);
  }
  grow_to(room, widths, weights);
  return widths;
}

/// The width at which every column has its most, and those with a share have no more than that.
double unwrapped_width(std::span<const Column> columns) {
  double width = sum_of(each_of(columns, &Widths::most));
  double others = 0;
  double others_share = 1;
  for (const Column& column : columns) {
    if (column.share > 0)
      width = std::max(width, column.widths.most / column.share);
    else
      others += column.widths.most;
    others_share -= column.share;
  }
  constexpr double kLeastShare = 1e-6;
  return bounded(std::max(width, others / std::max(others_share, kLeastShare)));
}

/// Where cells share their borders, the columns, the groups of rows and the rows are boxes, which
/// lie behind the cells in that order.
std::vector<Fragment> bands_of(const Part& table, std::span<const double> xs,
                               std::span<const double> ys, Point gaps) {
  std::vector<Fragment> bands;
  const auto area = [&](std::size_t column, std::size_t end_column, std::size_t row,
                        std::size_t end_row) {
    return Rect{xs[column], ys[row], xs[end_column] - xs[column] - gaps.x,
                ys[end_row] - ys[row] - gaps.y};
  };
  const std::span rows = table.children;
  for (std::size_t i = 0; i < table.columns.size(); ++i)
    bands.push_back({.part = table.columns[i], .rect = area(i, i + 1, 0, rows.size())});
  for (std::size_t first = 0, end = 0; first < rows.size(); first = end) {
    const Part* group = rows[first]->parent;
    while (end < rows.size() && rows[end]->parent == group) ++end;
    if (group->box.display.inside == Inside::group)
      bands.push_back({.part = group, .rect = area(0, xs.size() - 1, first, end)});
  }
  for (std::size_t i = 0; i < rows.size(); ++i)
    bands.push_back({.part = rows[i], .rect = area(0, xs.size() - 1, i, i + 1)});
  return bands;
}

/// Where they do not, those show only their backgrounds, and only behind a cell.
void add_backgrounds(const Part& table, const Slot& slot, const Rect& rect,
                     std::vector<Fragment>& to) {
  const Part* row = table.children[slot.row];
  const Part* group = row->parent->box.display.inside == Inside::group ? row->parent : nullptr;
  const Part* column = slot.column < table.columns.size() ? table.columns[slot.column] : nullptr;
  for (const Part* part : {column, group, row}) {
    if (part != nullptr && part->background().alpha != 0)
      to.push_back({Fragment::Kind::background, part, rect});
  }
}

/// Makes a cell as high as its rows.
void stretch(Block& cell, double height) {
  using enum VerticalAlign::Kind;
  const VerticalAlign::Kind align = cell.fragment.part->box.vertical_align.kind;
  const double spare = height - std::exchange(cell.fragment.rect.height, height);
  const double drop = align == middle ? spare / 2 : align == bottom ? spare : 0;
  for (Fragment& child : cell.fragment.children) child.rect.y += drop;
  if (cell.first_baseline) *cell.first_baseline += drop;
}

double least_height(const Part& part) {
  const double height = part.measure(part.box.height.value_or(Length{}));
  return part.box.sizes_border ? height : height + part.inset(top) + part.inset(bottom);
}

}  // namespace

std::vector<Column> Layout::measure_columns(const Part& table, std::span<const Slot> slots) {
  std::vector<Column> columns(table.columns.size());
  const auto heed = [](const Part& part, Column& column) {
    const AutoLength& width = part.box.width;
    if (width && width->unit == Length::Unit::percent) {
      column.share = std::clamp(width->value / 100, column.share, 1.0);
    } else if (width) {
      const double insets = part.box.sizes_border ? 0 : part.inset(left) + part.inset(right);
      column.fixed = std::max(column.fixed.value_or(0), part.measure(*width) + insets);
    }
  };
  for (std::size_t i = 0; i < columns.size(); ++i) heed(*table.columns[i], columns[i]);

  const bool heeds_contents = !table.box.has_fixed_columns || !table.box.width;
  for (const Slot& slot : slots) {
    columns.resize(std::max(columns.size(), slot.column + slot.columns));
    if (slot.columns > 1) continue;
    Column& column = columns[slot.column];
    heed(*slot.cell, column);
    const auto [least, most] = heeds_contents ? widths_of(*slot.cell) : Widths{};
    column.widths = {std::max(column.widths.least, least), std::max(column.widths.most, most)};
  }
  for (auto& [widths, fixed, share] : columns)
    widths.most = std::max(widths.least, fixed.value_or(widths.most));

  for (const Slot& slot : slots) {
    if (slot.columns == 1 || !heeds_contents) continue;
    const std::span spanned = std::span(columns).subspan(slot.column, slot.columns);
    const double gaps = spacing_of(table, table.box.column_gap).within(slot.columns);
    for (const auto which : {&Widths::least, &Widths::most}) {
      std::vector<double> lengths = each_of(spanned, which);
      grow_to(widths_of(*slot.cell).*which - gaps, lengths, each_of(spanned, &Widths::most));
      for (std::size_t i = 0; i < lengths.size(); ++i) spanned[i].widths.*which = lengths[i];
    }
  }
  return columns;
}

Widths Layout::measure_table(const Part& part) {
  const std::vector<Column> columns = measure_columns(part, slots_of(part));
  const double spacing = spacing_of(part, part.box.column_gap).of(columns.size());
  return {spacing + sum_of(each_of(columns, &Widths::least)), spacing + unwrapped_width(columns)};
}

Contents Layout::set_table(const Part& part, const Room& room) {
  const Spacing across = spacing_of(part, part.box.column_gap);
  const Spacing down = spacing_of(part, part.box.row_gap);
  const std::vector<Slot> slots = slots_of(part);
  const std::vector<Column> columns = measure_columns(part, slots);
  const std::vector<double> xs =
      across.starts(fit_columns(columns, room.width - across.of(columns.size())));

  std::vector<double> heights;
  for (const Part* row : part.children) heights.push_back(least_height(*row));
  std::vector<Block> cells;
  for (const Slot& slot : slots) {
    const double width = xs[slot.column + slot.columns] - xs[slot.column] - across.between;
    cells.push_back(lay_out(*slot.cell, width, {room.width}));
  }
  // A cell of several rows adds only what the others leave wanting.
  for (const bool spans : {false, true}) {
    for (std::size_t i = 0; i < slots.size(); ++i) {
      if ((slots[i].rows > 1) != spans) continue;
      const double height = std::max(cells[i].fragment.rect.height, least_height(*slots[i].cell));
      const std::span rows = std::span(heights).subspan(slots[i].row, slots[i].rows);
      grow_to(height - down.within(rows.size()), rows, {rows.begin(), rows.end()});
    }
  }
  // Rows that have a height of their own grow only if all have.
  std::vector<double> weights = heights;
  for (std::size_t i = 0; i < weights.size(); ++i)
    weights[i] *= part.children[i]->box.height ? 0 : 1;
  for (const Slot& slot : slots) weights[slot.row] *= slot.cell->box.height ? 0 : 1;
  grow_to(room.height.value_or(0) - down.of(heights.size()), heights,
          sum_of(weights) > 0 ? weights : heights);
  const std::vector<double> ys = down.starts(heights);

  Contents contents{
      .height = std::max(sum_of(heights) + down.of(heights.size()), room.height.value_or(0))};
  if (part.box.joins_borders)
    contents.fragments = bands_of(part, xs, ys, {across.between, down.between});
  for (std::size_t i = 0; const Slot& slot : slots) {
    Block& cell = cells[i++];
    stretch(cell, ys[slot.row + slot.rows] - ys[slot.row] - down.between);
    const Rect rect{xs[slot.column], ys[slot.row], cell.fragment.rect.width,
                    cell.fragment.rect.height};
    if (!part.box.joins_borders) add_backgrounds(part, slot, rect, contents.fragments);
    contents.add(std::move(cell), {rect.x, rect.y});
  }
  if (part.style.right_to_left) {
    for (Fragment& box : contents.fragments) box.rect.x = room.width - box.rect.right();
  }
  contents.last_baseline = contents.first_baseline;
  return contents;
}

}  // namespace trapeze::svg::html
