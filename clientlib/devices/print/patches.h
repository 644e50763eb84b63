#pragma once

#include "recording.h"

#include <functional>
#include <span>
#include <vector>

namespace trapeze::print {

/// A box that is rasterized. It stands for all that the first `count` commands draw in it, and the
/// rest are drawn on top as they are.
struct Patch {
  Box box;
  std::size_t count;

  bool replaces(std::size_t index) const { return index < count; }
};

/// Patches over the commands that a format cannot express. They do not overlap, and are in the
/// order of their counts.
std::vector<Patch> plan_patches(std::span<const Command* const> commands,
                                const std::function<bool(const Command&)>& is_expressible);

/// Whether a patch stands for all of the command with that index.
bool is_replaced(const Command& command, std::size_t index, std::span<const Patch> patches);

}  // namespace trapeze::print
