#include "screen/damage.h"

#include <algorithm>
#include <cstdint>

namespace trapeze::daemon {
namespace {

std::int64_t area(const Box& box) {
  return std::int64_t{box.width()} * box.height();
}

}  // namespace

void Damage::add(Box box) {
  const auto covers = [&](const Box& other) { return other.contains(box); };
  if (box.empty() || std::ranges::any_of(boxes_, covers)) return;

  const auto overlaps = [&](const Box& other) { return !intersection(box, other).empty(); };
  const auto growth = [&](const Box& other) { return area(hull(box, other)) - area(other); };
  // A box that swallows one may reach others, so this goes on until it lies apart and has room.
  while (true) {
    auto swallowed = std::ranges::find_if(boxes_, overlaps);
    if (swallowed == boxes_.end()) {
      if (boxes_.size() < kMostBoxes) break;
      swallowed = std::ranges::min_element(boxes_, {}, growth);
    }
    box = hull(box, *swallowed);
    boxes_.erase(swallowed);
  }
  boxes_.push_back(box);
}

Damage DamageLog::read(std::uint64_t& place, const Box& all) const {
  Damage damage;
  if (count_ - place > boxes_.size()) {
    damage.add(all);
    place = count_;
  }
  for (; place < count_; ++place) damage.add(intersection(boxes_[place % boxes_.size()], all));
  return damage;
}

}  // namespace trapeze::daemon
