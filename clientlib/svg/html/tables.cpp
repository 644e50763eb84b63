// Tables whose cells each have one row and one column.

#include "layout.h"

#include <algorithm>
#include <numeric>

namespace trapeze::svg::html {
namespace {

struct Spacing {
  double around = 0;
  double between = 0;

  double of(std::size_t count) const {
    return count == 0 ? 0 : 2 * around + between * static_cast<double>(count - 1);
  }
};

// Cells that share their borders overlap by one, and lie over the table's own.
Spacing spacing_of(const Part& table) {
  const double gap = table.measure(table.box.gap);
  if (!table.box.joins_borders) return {gap, gap};
  const bool has_cell = !table.children.empty() && !table.children[0]->children.empty();
  const double border = has_cell ? table.children[0]->children[0]->border(left) : 0;
  return {-std::min(border, table.border(left)), -border};
}

/// Makes a cell as high as its row.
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

std::vector<Widths> Layout::measure_columns(const Part& table) {
  std::vector<Widths> columns;
  for (const Part* row : table.children) {
    columns.resize(std::max(columns.size(), row->children.size()));
    for (auto column = columns.begin(); const Part* cell : row->children) {
      const auto [least, most] = widths_of(*cell);
      *column = {std::max(column->least, least), std::max(column->most, most)};
      ++column;
    }
  }
  return columns;
}

Widths Layout::measure_table(const Part& part) {
  const std::vector<Widths> columns = measure_columns(part);
  const double spacing = spacing_of(part).of(columns.size());
  Widths all{spacing, spacing};
  for (const auto [least, most] : columns) all = {all.least + least, all.most + most};
  return all;
}

Contents Layout::set_table(const Part& part, const Room& room) {
  const Spacing spacing = spacing_of(part);
  const std::vector<Widths> columns = measure_columns(part);
  const double inner = room.width - spacing.of(columns.size());
  std::vector<double> widths = share_out(columns, inner);
  const double used = std::accumulate(widths.begin(), widths.end(), 0.0);
  for (double& width : widths)
    width = used > 0 ? width * (inner / used) : inner / static_cast<double>(widths.size());

  std::vector<std::vector<Block>> rows;
  std::vector<double> heights;
  for (const Part* row : part.children) {
    std::vector<Block>& cells = rows.emplace_back();
    double& height = heights.emplace_back(least_height(*row));
    for (const Part* cell : row->children) {
      cells.push_back(lay_out(*cell, widths[cells.size()], {room.width}));
      height = std::max({height, cells.back().fragment.rect.height, least_height(*cell)});
    }
  }

  const double needed = std::accumulate(heights.begin(), heights.end(), spacing.of(rows.size()));
  Contents contents{.height = std::max(needed, room.height.value_or(0))};
  double y = spacing.around;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double height =
        heights[i] + (contents.height - needed) / static_cast<double>(rows.size());
    contents.fragments.push_back(
        {.part = part.children[i],
         .rect = {spacing.around, y, room.width - 2 * spacing.around, height}});
    double x = spacing.around;
    for (Block& cell : rows[i]) {
      stretch(cell, height);
      const double width = cell.fragment.rect.width;
      contents.add(std::move(cell), {part.style.right_to_left ? room.width - x - width : x, y});
      x += width + spacing.between;
    }
    y += height + spacing.between;
  }
  contents.last_baseline = contents.first_baseline;
  return contents;
}

}  // namespace trapeze::svg::html
