#include "sweep_line.h"

#include <trapeze/error.h>
#include <trapeze/limits.h>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace trapeze::tessellation {
namespace {

/// Steps `corner` to the bottom of the next edge that is not horizontal, and returns that edge.
SlopedLine next_edge(const FixedPoint*& corner, int step) {
  while (corner[step].y == corner->y) corner += step;
  corner += step;
  return SlopedLine::through(corner[-step], *corner);
}

/// Crossings deep inside a shape make no trapezoids, so the limit on those does not bound the work.
void check_crossing_count(std::size_t count) {
  constexpr std::size_t kMost = std::size_t{1} << 25;
  if (count <= kMost) return;
  throw Error(fmt::format("an exact outline has more than the limit of {} crossings", kMost));
}

}  // namespace

bool SweepLine::tessellate(const Polygon& polygon, FillRule rule,
                           std::vector<Trapezoid>& trapezoids, const Impatience& gives_up) {
  winding_mask_ = rule == FillRule::evenodd ? 1 : ~0;
  trapezoids_ = &trapezoids;

  corners_.clear();
  corners_.reserve(polygon.corner_count() + polygon.contour_count());  // Chains point into it.
  chains_.clear();
  starts_.clear();
  for (std::size_t i = 0; i < polygon.contour_count(); ++i)
    add_chains(polygon.contour(i), polygon.weight(i));
  std::sort(starts_.begin(), starts_.end(), [](const Start& a, const Start& b) {
    // The ties are settled so that the trapezoids do not depend on the sorting algorithm.
    return std::pair(a.y, a.falling) < std::pair(b.y, b.falling);
  });

  constexpr std::size_t kFewChains = 256;
  order_.reset(end_, chains_.size() <= kFewChains);
  events_.clear();
  free_slots_.clear();
  slots_used_ = 0;
  std::size_t crossings = 0;
  std::size_t next_question = 4096;
  const auto check_limits = [&] {
    check_trapezoid_count(trapezoids.size());
    if (!gives_up) check_crossing_count(crossings);
  };
  starts_.push_back({EventQueue::kNever});
  for (const Start* waiting = starts_.data();
       std::min(waiting->y, events_.first_y()) != EventQueue::kNever;) {
    if (waiting->y < events_.first_y()) {
      now_ = waiting->y;
      start(*waiting++);
      continue;
    }
    now_ = events_.first_y();
    Slot& slot = *slots_[events_.first()];
    if (now_ < slot.edge.b.y) {
      trade_places(slot, slot.right());
      if (++crossings < next_question) continue;
      if (gives_up && gives_up(crossings, now_)) return false;
      check_limits();
      next_question += std::min<std::size_t>(3 * next_question, limits::kTrapezoids / 4);
    } else if (slot.chain->corner != slot.chain->last) {
      turn(slot);
    } else {
      finish(slot);
    }
  }
  check_limits();
  return true;
}

void SweepLine::add_chains(std::span<const FixedPoint> contour, int weight) {
  // A copy that runs from a top corner round to it again has no chain that wraps.
  const auto top = std::ranges::min_element(contour, {}, &FixedPoint::y);
  const FixedPoint* corner = corners_.data() + corners_.size();
  corners_.insert(corners_.end(), top, contour.end());
  corners_.insert(corners_.end(), contour.begin(), top + 1);
  const FixedPoint* const end = &corners_.back();
  const auto skip_level = [&] {
    while (corner != end && corner[1].y == corner->y) ++corner;
  };

  const auto first = static_cast<std::uint32_t>(chains_.size());
  for (skip_level(); corner != end;) {
    const auto falling = static_cast<std::uint32_t>(chains_.size());
    const FixedPoint* const peak = corner;
    while (corner[1].y >= corner->y) ++corner;
    const FixedPoint* last = corner;
    while (last[-1].y == last->y) --last;
    const FixedPoint* const valley = corner;
    while (corner != end && corner[1].y <= corner->y) ++corner;

    chains_.push_back({peak, last, 1, weight, falling + 1});
    chains_.push_back({corner, valley, -1, -weight, falling});
    starts_.push_back({corner->y, falling + 1, corner != end ? falling + 2 : first});
  }
}

void SweepLine::start(const Start& start) {
  Chain* left_chain = &chains_[start.rising];
  Chain* right_chain = &chains_[start.falling];
  SlopedLine left_edge = next_edge(left_chain->corner, left_chain->step);
  SlopedLine right_edge = next_edge(right_chain->corner, right_chain->step);
  if (left_edge.a.x != right_edge.a.x ? left_edge.a.x > right_edge.a.x
                                      : side_of(right_edge, left_edge.b) > 0) {
    std::swap(left_chain, right_chain);
    std::swap(left_edge, right_edge);
  }

  // Side by side the two cancel, so no other winding changes. Swaps then take each to its place.
  auto& before = static_cast<Slot&>(order_.find([&](const Sequence::Node& node) {
    return side_of(static_cast<const Slot&>(node).edge, left_edge.a) >= 0;
  }));
  Slot& left = new_slot(before, *left_chain, left_edge);
  Slot& right = new_slot(left, *right_chain, right_edge);
  if (is_inside(before.winding) != is_inside(left.winding)) bound(left, right);
  reschedule(left);
  reschedule(right);
  reschedule(before);
}

void SweepLine::turn(Slot& slot) {
  cut(slot);
  slot.edge = next_edge(slot.chain->corner, slot.chain->step);
  reschedule(slot);
  reschedule(slot.left());
}

void SweepLine::finish(Slot& slot) {
  Slot* left = &slot;
  Slot* right = chains_[slot.chain->ends_with].slot;
  // Any chains between the two cross a level bottom, or pass through the corner.
  for (const Slot *ahead = &left->right(), *behind = &left->left(); ahead != right;) {
    if (behind == right) {
      std::swap(left, right);
      break;
    }
    if (ahead != &end_) ahead = &ahead->right();
    if (behind != &end_) behind = &behind->left();
  }
  for (; &left->right() != right; left = &left->right()) trade_places(*left, left->right());

  if (left->mate != nullptr) unbound(*left, *right);
  const Slot& before = left->left();
  for (Slot* done : {left, right}) {
    order_.erase(*done);
    events_.set(done->id, EventQueue::kNever);
    free_slots_.push_back(done);
  }
  reschedule(before);
}

void SweepLine::trade_places(Slot& left, Slot& right) {
  const int between = left.left().winding + right.chain->winding;
  const bool hole_changes = is_inside(between) != is_inside(left.winding);
  if (hole_changes && is_inside(between)) unbound(left, right);
  cut(left);
  cut(right);
  std::swap(left.edge, right.edge);
  std::swap(left.chain, right.chain);
  left.chain->slot = &left;
  right.chain->slot = &right;
  left.winding = between;
  if (hole_changes && !is_inside(between)) bound(left, right);

  reschedule(left);
  reschedule(right);
  reschedule(left.left());
}

SweepLine::Slot& SweepLine::new_slot(Slot& after, Chain& chain, const SlopedLine& edge) {
  if (free_slots_.empty()) {
    if (slots_used_ == slots_.size()) {
      slot_memory_.emplace_back().id = slots_used_;
      slots_.push_back(&slot_memory_.back());
    }
    events_.make_room(slots_used_);
    free_slots_.push_back(slots_[slots_used_++]);
  }
  Slot& slot = *free_slots_.back();
  free_slots_.pop_back();
  order_.insert_after(after, slot);
  slot.edge = edge;
  slot.chain = &chain;
  slot.winding = after.winding + chain.winding;
  slot.mate = nullptr;
  chain.slot = &slot;
  return slot;
}

/// A slot's next event is that its edge ends, or passes the one on its right.
[[gnu::always_inline]] inline void SweepLine::reschedule(const Slot& slot) {
  if (&slot == &end_) return;
  Fixed y = slot.edge.b.y;
  if (const Slot& right = slot.right(); &right != &end_) {
    const Fixed shared = std::min(y, right.edge.b.y);
    const Fixed passing = first_passing(slot.edge, right.edge, now_, shared);
    y = passing < shared ? passing : y;
  }
  events_.set(slot.id, y);
}

/// Ends the trapezoid that `slot` is a side of, if any, and begins the next.
void SweepLine::cut(Slot& slot) {
  if (slot.mate == nullptr) return;
  Slot& left = is_inside(slot.winding) ? slot : *slot.mate;
  if (left.top == now_) return;
  trapezoids_->push_back({std::exchange(left.top, now_), now_, left.edge, left.mate->edge});
}

/// Makes sides of two neighbours: of a new stretch, or of a hole in the stretch around them.
void SweepLine::bound(Slot& left, Slot& right) {
  const auto pair = [&](Slot& first, Slot& second) {
    first.mate = &second;
    second.mate = &first;
    first.top = now_;
  };
  if (is_inside(left.winding)) {
    pair(left, right);
  } else {
    auto& outer = static_cast<Slot&>(order_.marked_before(left));
    cut(outer);
    pair(right, *outer.mate);
    pair(outer, left);
  }
  order_.set_marked(left, true);
  order_.set_marked(right, true);
}

/// Closes the stretch or the hole between two neighbours.
void SweepLine::unbound(Slot& left, Slot& right) {
  cut(left);
  cut(right);
  if (left.mate != &right) {
    left.mate->mate = right.mate;
    right.mate->mate = left.mate;
  }
  left.mate = right.mate = nullptr;
  order_.set_marked(left, false);
  order_.set_marked(right, false);
}

}  // namespace trapeze::tessellation
