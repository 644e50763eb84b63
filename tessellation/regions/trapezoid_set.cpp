#include "trapezoid_set.h"

#include "boundary.h"
#include "polygon.h"

#include <algorithm>
#include <utility>

namespace trapeze::tessellation {
namespace {

constexpr std::size_t kLargestBundle = 256;

/// With a margin far wider than the error of a corner.
Extent extent_around(std::span<const Trapezoid> trapezoids) {
  Extent extent;
  for (const Trapezoid& trapezoid : trapezoids) {
    for (const Point corner : corners_of(trapezoid)) extent.include(corner);
  }
  return extent.grown(0x1p-8);
}

}  // namespace

TrapezoidSet::TrapezoidSet(std::vector<Trapezoid> trapezoids)
    : count_(trapezoids.size()), all_(std::move(trapezoids)) {}

TrapezoidSet::TrapezoidSet(const TrapezoidSet& first, const TrapezoidSet& second,
                           SetOperation operation) {
  const bool first_is_larger = first.count_ >= second.count_;
  const TrapezoidSet& larger = first_is_larger ? first : second;
  const std::span<const Trapezoid> smaller = (first_is_larger ? second : first).all();
  const bool keeps_distant = operation(first_is_larger, !first_is_larger);
  const Extent reach = extent_around(smaller);

  std::vector<Trapezoid> nearby;
  std::vector<Trapezoid> loose;
  const auto sort_out = [&](std::span<const Trapezoid> trapezoids) {
    for (const Trapezoid& trapezoid : trapezoids) {
      if (!extent_around({&trapezoid, 1}).misses(reach)) {
        nearby.push_back(trapezoid);
      } else if (keeps_distant) {
        loose.push_back(trapezoid);
      }
    }
  };
  if (larger.bundles_.empty() && keeps_distant) {
    // A sweep joins trapezoids that abut, so all that stay of a figure have to go through one.
    nearby = larger.all_;
  } else if (larger.bundles_.empty()) {
    sort_out(larger.all_);
  }
  for (const std::shared_ptr<const Bundle>& bundle : larger.bundles_) {
    // The last bundle grows until it is worth having, or scattered shapes would make one each.
    const bool is_growing =
        bundle == larger.bundles_.back() && bundle->trapezoids.size() < kLargestBundle / 2;
    if (is_growing || !bundle->extent.misses(reach)) {
      sort_out(bundle->trapezoids);
    } else if (keeps_distant) {
      bundles_.push_back(bundle);
      count_ += bundle->trapezoids.size();
    }
  }

  const std::vector<Trapezoid> swept =
      first_is_larger ? combine(nearby, smaller, operation) : combine(smaller, nearby, operation);
  loose.insert(loose.end(), swept.begin(), swept.end());
  count_ += loose.size();
  check_trapezoid_count(count_);
  if (!loose.empty()) add_bundles(loose);
}

/// Halves them across their longer side until they fit.
void TrapezoidSet::add_bundles(std::span<Trapezoid> trapezoids) {
  const Extent extent = extent_around(trapezoids);
  if (trapezoids.size() <= kLargestBundle) {
    bundles_.push_back(
        std::make_shared<const Bundle>(Bundle{extent, {trapezoids.begin(), trapezoids.end()}}));
    return;
  }
  const bool is_wide = extent.rect().width > extent.rect().height;
  // A stable sort leaves the same order with any standard library.
  std::ranges::stable_sort(trapezoids, {}, [is_wide](const Trapezoid& trapezoid) {
    return is_wide ? trapezoid.left.a.x : trapezoid.top;
  });
  add_bundles(trapezoids.first(trapezoids.size() / 2));
  add_bundles(trapezoids.subspan(trapezoids.size() / 2));
}

std::span<const Trapezoid> TrapezoidSet::all() const {
  if (bundles_.size() == 1) return bundles_.front()->trapezoids;
  std::call_once(joined_, [this] {
    all_.reserve(count_);
    for (const std::shared_ptr<const Bundle>& bundle : bundles_)
      all_.insert(all_.end(), bundle->trapezoids.begin(), bundle->trapezoids.end());
  });
  return all_;
}

}  // namespace trapeze::tessellation
