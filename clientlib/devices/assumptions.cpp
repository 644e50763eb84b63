#include "assumptions.h"

#include <limits>
#include <utility>

namespace trapeze {

void Assumptions::make(const std::function<void()>& issue, Verdict verdict) {
  // Replies may arrive while the commands are still being sent, and settle it early.
  constexpr Serial kOpenEnd = std::numeric_limits<Serial>::max();
  open_.push_back({last_request_ + 1, kOpenEnd, std::move(verdict)});
  const auto is_open = [&] { return !open_.empty() && open_.back().last == kOpenEnd; };
  try {
    issue();
  } catch (...) {
    if (is_open()) {
      open_.back().verdict(true);
      open_.pop_back();
    }
    throw;
  }
  if (is_open()) open_.back().last = last_request_;
  if (last_request_ == 0) settle_oldest(false);
}

void Assumptions::reach(Serial serial) {
  while (!open_.empty() && open_.front().last < serial) settle_oldest(false);
}

void Assumptions::refuse(Serial serial) {
  reach(serial);
  if (!open_.empty() && open_.front().first <= serial) settle_oldest(true);
}

void Assumptions::settle_oldest(bool refused) {
  const Verdict verdict = std::move(open_.front().verdict);
  open_.pop_front();
  verdict(refused);
}

}  // namespace trapeze
