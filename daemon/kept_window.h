#pragma once

#include <map>
#include <utility>

#include "memory_pool.h"
#include "screen/frames.h"

namespace trapeze::daemon {

/// A window that stays on the screen without its client, until this goes or someone claims it.
class KeptWindow {
 public:
  /// What a client has of it.
  struct Core {
    WindowId id = WindowId::none;
    Frames frames;
    Lineage lineage;
  };

  /// It counts against `memory` with its frame and `other_bytes`.
  KeptWindow(Screen& screen, MemoryPool& memory, Core core, std::uint64_t other_bytes)
      : screen_(screen), share_(memory), core_(std::move(core)) {
    share_.overdraw(core_.frames.keep_only_shown(screen.backend()) + other_bytes);
  }
  KeptWindow(const KeptWindow&) = delete;
  KeptWindow& operator=(const KeptWindow&) = delete;
  ~KeptWindow() {
    if (core_.id != WindowId::none) screen_.remove(core_.id);
  }

  const Lineage& lineage() const { return core_.lineage; }
  /// Leaves its memory for the client to count.
  void give_back_memory() { share_.resize(0); }
  Core claim() { return std::exchange(core_, {}); }

 private:
  Screen& screen_;
  MemoryPool::Share share_;
  Core core_;
};

using KeptWindows = std::map<SurfaceId, KeptWindow>;

}  // namespace trapeze::daemon
