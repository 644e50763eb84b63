#pragma once

#include <trapeze/fixed.h>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace trapeze::tessellation {

/// The next y at which each of some numbered things needs attention: a binary heap in which any
/// entry can be moved.
class EventQueue {
 public:
  /// Allows the numbers below `count`.
  void make_room(std::size_t count) { places_.resize(count); }

  void clear() { heap_.clear(); }
  bool empty() const { return heap_.empty(); }
  std::uint32_t first() const { return heap_.front().id; }
  Fixed first_y() const { return heap_.front().y; }

  void insert(std::uint32_t id, Fixed y) {
    heap_.emplace_back();
    rise(heap_.size() - 1, {y, id});
  }

  void move(std::uint32_t id, Fixed y) { settle(places_[id], {y, id}); }

  void erase(std::uint32_t id) {
    const Event last = heap_.back();
    heap_.pop_back();
    if (last.id != id) settle(places_[id], last);
  }

 private:
  struct Event {
    Fixed y;
    std::uint32_t id;
  };

  void put(std::size_t place, Event event) {
    heap_[place] = event;
    places_[event.id] = static_cast<std::uint32_t>(place);
  }

  void settle(std::size_t place, Event event) {
    if (event.y < heap_[place].y) return rise(place, event);
    for (std::size_t child = 2 * place + 1; child < heap_.size(); child = 2 * place + 1) {
      child +=
          static_cast<std::size_t>(heap_[std::min(child + 1, heap_.size() - 1)].y < heap_[child].y);
      if (event.y <= heap_[child].y) break;
      put(place, heap_[child]);
      place = child;
    }
    put(place, event);
  }

  void rise(std::size_t place, Event event) {
    for (; place > 0 && event.y < heap_[(place - 1) / 2].y; place = (place - 1) / 2) {
      put(place, heap_[(place - 1) / 2]);
    }
    put(place, event);
  }

  std::vector<Event> heap_;
  std::vector<std::uint32_t> places_;
};

}  // namespace trapeze::tessellation
