#include <trapeze/pen.h>

#include <trapeze/error.h>

#include <fmt/core.h>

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

void Pen::check() const {
  check_range("a pen's width", width, 0);
  check_range("a miter limit", miter_limit, 1);
  for (const double dash : dashes) check_range("the length of a dash", dash, 0);
  check_range("a dash offset", dash_offset, -kLargest);
}

}  // namespace trapeze
