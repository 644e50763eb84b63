#pragma once

#include <trapeze/event.h>

#include <vector>

namespace trapeze::display {

/// What the user has begun and not yet ended: keys, buttons, touches, hovering, composing and the
/// focus. A daemon that has gone will never say that they are over.
class HeldInput {
 public:
  void note(const Event& event);
  /// The events that end them all.
  std::vector<Event> releases() const;

 private:
  std::vector<Event> releases_;
};

}  // namespace trapeze::display
