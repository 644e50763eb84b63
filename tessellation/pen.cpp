#include <trapeze/pen.h>

#include "polygon.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string_view>

namespace trapeze {
namespace {

// Squares and sums of such lengths stay finite.
constexpr double kLargest = 1e100;

void check_range(std::string_view what, double value, double least) {
  if (value >= least && value <= kLargest) return;
  throw Error(fmt::format("{} must be from {} to {}, not {}", what, least, kLargest, value));
}

}  // namespace

double Pen::reach() const {
  const double at_caps = cap == Cap::square ? std::numbers::sqrt2 : 1;
  // The ends of a cut lie up to half a width to the side.
  if (join == Join::miter_clip) return std::sqrt(miter_limit * miter_limit + 1);
  return std::max(at_caps, join == Join::miter ? miter_limit : 1);
}

void Pen::check() const {
  check_range("a pen's width", width, 0);
  check_range("a miter limit", miter_limit, 1);
  for (const double dash : dashes) check_range("the length of a dash", dash, 0);
  check_range("a dash offset", dash_offset, -kLargest);
  if (brush) std::ranges::for_each(brush->shape.points(), tessellation::check_coordinates);
}

void Pen::set_stipple(const std::vector<bool>& bits, double bit_length) {
  if (!(bit_length > 0 && bit_length <= kLargest)) {
    throw Error(fmt::format("a stipple's bits must have a positive length, not {}", bit_length));
  }
  const auto first_set = std::find(bits.begin(), bits.end(), true);
  if (first_set == bits.end()) throw Error("a stipple needs a bit that is set");
  dashes.clear();
  dash_offset = 0;
  const auto gap = std::find(first_set, bits.end(), false);
  if (first_set == bits.begin() && gap == bits.end()) return;

  // The dashes start where a run of set bits does, so that none is empty and none is cut in two.
  const auto start = first_set != bits.begin() ? first_set : std::find(gap, bits.end(), true);
  std::vector<bool> turned(bits.size());
  std::rotate_copy(bits.begin(), start, bits.end(), turned.begin());
  for (auto run = turned.cbegin(); run != turned.cend();) {
    const auto end = std::find(run, turned.cend(), !*run);
    dashes.push_back(static_cast<double>(end - run) * bit_length);
    run = end;
  }
  dash_offset = static_cast<double>(bits.end() - start) * bit_length;
}

}  // namespace trapeze
