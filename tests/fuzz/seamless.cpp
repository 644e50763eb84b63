#include "clientlib/canvas/seamless_scene.h"
#include "fuzz/targets.h"

namespace trapeze::fuzz {

bool seamless(Bytes input) {
  reference::Dice dice(input);
  test::SeamlessScene scene(dice);
  require(scene.drawn_on(memory_device()) == scene.expected(),
          "a seamless pixel is the mean of its samples");
  return true;
}

}  // namespace trapeze::fuzz
