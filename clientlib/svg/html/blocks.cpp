// The box model, and boxes that stand one below another.

#include "layout.h"

#include <algorithm>

namespace trapeze::svg::html {
namespace {

/// Turns the sizes that a box asks for along one axis into sizes of its border.
struct Sizer {
  const Part& part;
  double insets;
  std::optional<double> whole;  ///< What percentages are of. Without it they count as `auto`.

  std::optional<double> operator()(const AutoLength& length) const {
    if (!length || (length->unit == Length::Unit::percent && !whole)) return {};
    const double size = part.measure(*length, whole.value_or(0));
    return part.box.sizes_border ? std::max(size, insets) : size + insets;
  }
  double clamp(double size, const AutoLength& least, const AutoLength& most) const {
    return std::max(std::min(size, (*this)(most).value_or(size)), (*this)(least).value_or(insets));
  }
};

// Nothing makes these smaller than their contents.
bool grows_to_fit(const Part& part) {
  return part.box.display.inside == Inside::table || part.box.display.inside == Inside::cell;
}

}  // namespace

void Contents::add(Block block, Point corner) {
  if (!first_baseline && block.first_baseline) first_baseline = corner.y + *block.first_baseline;
  if (block.last_baseline) last_baseline = corner.y + *block.last_baseline;
  block.fragment.rect.x = corner.x;
  block.fragment.rect.y = corner.y;
  fragments.push_back(std::move(block.fragment));
}

std::vector<double> share_out(std::span<const Widths> items, double room) {
  Widths all;
  for (const Widths& item : items) all = {all.least + item.least, all.most + item.most};
  const double share =
      all.most > all.least ? (all.fitted_to(room) - all.least) / (all.most - all.least) : 0;
  std::vector<double> widths;
  for (const Widths& item : items) widths.push_back(item.least + (item.most - item.least) * share);
  return widths;
}

Fragment Layout::lay_out(const Part& root, Point size) {
  const Room room{size.x, size.y};
  Contents contents =
      root.phrases.empty() ? set_blocks(root, room, false, false) : set_lines(root, room);
  return {.part = &root, .rect = {0, 0, size.x, size.y}, .children = std::move(contents.fragments)};
}

Widths Layout::measure_contents(const Part& part) {
  if (const auto known = contents_widths_.find(&part); known != contents_widths_.end())
    return known->second;
  Widths widths;
  if (part.box.display.inside == Inside::table) {
    widths = measure_table(part);
  } else if (part.box.display.inside == Inside::flex && !part.box.is_column) {
    widths = measure_flex(part);
  } else if (!part.phrases.empty()) {
    widths = measure_lines(part);
  } else {
    for (const Part* child : part.children) {
      const auto [least, most] = outer_widths_of(*child);
      widths = {std::max(widths.least, least), std::max(widths.most, most)};
    }
  }
  return contents_widths_[&part] = widths;
}

Widths Layout::widths_of(const Part& part) {
  const Sizer sizer{part, part.inset(left) + part.inset(right), {}};
  const Widths contents = measure_contents(part);
  const auto limited = [&](double width) {
    const double wanted = sizer.clamp(sizer(part.box.width).value_or(width + sizer.insets),
                                      part.box.min_width, part.box.max_width);
    return grows_to_fit(part) ? std::max(wanted, contents.least + sizer.insets) : wanted;
  };
  Widths widths{limited(contents.least), limited(contents.most)};
  if (part.box.display.inside == Inside::cell) widths.least = contents.least + sizer.insets;
  return widths;
}

Widths Layout::outer_widths_of(const Part& part) {
  const double margins = part.margin(left) + part.margin(right);
  const auto [least, most] = widths_of(part);
  return {least + margins, most + margins};
}

double Layout::width_in(const Part& part, double room, bool shrinks) {
  const Sizer sizer{part, part.inset(left, room) + part.inset(right, room), room};
  double width = room - part.margin(left, room) - part.margin(right, room);
  if (const auto given = sizer(part.box.width)) {
    width = *given;
  } else if (shrinks || part.box.fits_content || grows_to_fit(part)) {
    width = measure_contents(part).fitted_to(width - sizer.insets) + sizer.insets;
  }
  width = sizer.clamp(width, part.box.min_width, part.box.max_width);
  return grows_to_fit(part) ? std::max(width, measure_contents(part).least + sizer.insets) : width;
}

Block Layout::lay_out(const Part& part, double width, const Room& outer, bool is_in_flow) {
  const BoxStyle& box = part.box;
  const auto inset = [&](Side side) { return part.inset(side, outer.width); };
  const Sizer sizer{part, inset(top) + inset(bottom), outer.height};
  const auto limited = [&](double height) {
    return sizer.clamp(height, box.min_height, box.max_height);
  };
  Room room{std::max(0.0, width - inset(left) - inset(right))};
  if (const auto given = sizer(box.height); given && box.display.inside != Inside::cell)
    room.height = limited(*given) - sizer.insets;

  // The margins of a plain block's children pass through its edges, unless something is in the way.
  const bool is_open =
      is_in_flow && box.display.inside == Inside::flow && !part.style.clips_overflow;
  const bool is_flex = box.display.inside == Inside::flex;
  Contents contents = box.display.inside == Inside::table ? set_table(part, room)
                      : is_flex && box.is_column          ? set_flex_column(part, room)
                      : is_flex                           ? set_flex_row(part, room)
                      : !part.phrases.empty()
                          ? set_lines(part, room)
                          : set_blocks(part, room, is_open && inset(top) == 0,
                                       is_open && inset(bottom) == 0 && !room.height);
  if (box.display.has_marker) {
    const double baseline = contents.first_baseline.value_or(part.font.metrics().ascent);
    if (auto marker = list_marker(part, {0, baseline}))
      contents.fragments.push_back(std::move(*marker));
  }

  const double needed = contents.height + sizer.insets;
  const double height =
      grows_to_fit(part) ? needed : limited(room.height.value_or(contents.height) + sizer.insets);
  for (Fragment& fragment : contents.fragments) {
    fragment.rect.x += inset(left);
    fragment.rect.y += inset(top);
  }
  const auto lowered = [&](std::optional<double> y) {
    return y ? std::optional(*y + inset(top)) : y;
  };
  Block block{{.part = &part,
               .rect = {0, 0, width, is_flex ? needed : height},
               .children = std::move(contents.fragments)},
              lowered(contents.first_baseline),
              lowered(contents.last_baseline),
              contents.above.with(Margins::of(part.margin(top, outer.width))),
              contents.below.with(Margins::of(part.margin(bottom, outer.width)))};
  if (is_flex) block.heighten(height - needed);
  return block;
}

Contents Layout::set_blocks(const Part& part, const Room& room, bool opens_above,
                            bool opens_below) {
  Contents contents;
  Margins pending;
  for (const Part* child : part.children) {
    const double width = width_in(*child, room.width, false);
    Block block = lay_out(*child, width, room, true);
    const double height = block.fragment.rect.height;
    const Margins below = block.below;
    pending = pending.with(block.above);
    if (height > 0 && std::exchange(opens_above, false))
      contents.above = std::exchange(pending, {});

    const double spare =
        room.width - width - child->margin(left, room.width) - child->margin(right, room.width);
    const bool frees_left = !child->box.margin[left] && spare > 0;
    const bool frees_right = !child->box.margin[right] && spare > 0;
    const double share = frees_left                                 ? (frees_right ? 0.5 : 1)
                         : part.style.right_to_left && !frees_right ? 1
                                                                    : 0;
    const double y = contents.height + pending.width();
    contents.add(std::move(block), {child->margin(left, room.width) + spare * share, y});
    // The margins above and below an empty box overlap too.
    if (height > 0) contents.height = y + height;
    pending = height > 0 ? below : pending.with(below);
  }
  if (opens_below)
    contents.below = pending;
  else
    contents.height += pending.width();
  return contents;
}

}  // namespace trapeze::svg::html
