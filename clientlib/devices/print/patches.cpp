#include "patches.h"

#include <algorithm>

namespace trapeze::print {

std::vector<Patch> plan_patches(std::span<const Command* const> commands,
                                const std::function<bool(const Command&)>& is_expressible) {
  std::vector<Patch> patches;
  for (std::size_t i = 0; i < commands.size(); ++i) {
    if (is_expressible(*commands[i])) continue;
    Box box = commands[i]->affected;
    const auto absorb = [&](const Patch& patch) {
      if (intersection(patch.box, box).empty()) return false;
      box = hull(box, patch.box);
      return true;
    };
    // A box that has grown may meet patches that it missed before.
    while (std::erase_if(patches, absorb) > 0) {
    }
    patches.push_back({box, i + 1});
  }
  return patches;
}

bool is_replaced(const Command& command, std::size_t index, std::span<const Patch> patches) {
  return std::ranges::any_of(patches, [&](const Patch& patch) {
    return patch.replaces(index) && patch.box.contains(command.affected);
  });
}

}  // namespace trapeze::print
