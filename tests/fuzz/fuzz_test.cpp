// The fuzzer's targets in any build, on their seeds and on seeded noise.

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>

#include "fuzz/targets.h"
#include "reference/dice.h"
#include "support/temporary_folder.h"

namespace trapeze::fuzz {
namespace {

using Input = std::vector<std::uint8_t>;

Input read_input(const std::filesystem::path& file) {
  const std::string text = test::read_file(TRAPEZE_SOURCE / file);
  return {text.begin(), text.end()};
}

TEST(Fuzz, NoiseFindsNoFaultAndSomeOfItIsDrawn) {
  reference::Dice dice(1);
  for (const auto target : {requests, tessellator, rasterizer, seamless}) {
    int accepted = 0;
    for (int round = 0; round < (target == seamless ? 20 : 100); ++round) {
      Input noise(dice.between(1, 600));
      std::ranges::generate(noise, [&] { return static_cast<std::uint8_t>(dice.between(0, 255)); });
      accepted += target(noise) ? 1 : 0;
    }
    EXPECT_GT(accepted, 10);
  }
}

TEST(Fuzz, EachSeedIsAcceptedAndItsMutantsFindNoFault) {
  reference::Dice dice(2);
  for (const auto& [target, file] : {std::pair{&stream, "tests/compatibility/1.0/requests.bin"},
                                     {script, "tests/fuzz/seeds/small.trap"},
                                     {svg, "tests/fuzz/seeds/css.svg"},
                                     {svg, "tests/fuzz/seeds/filters.svg"},
                                     {svg, "tests/fuzz/seeds/html.svg"},
                                     {svg, "tests/fuzz/seeds/paint.svg"},
                                     {svg, "tests/fuzz/seeds/text.svg"},
                                     {path, "tests/fuzz/seeds/verbs.path"},
                                     {font, TEST_FONTS "/colored.ttf"},
                                     {font, TEST_FONTS "/variable.ttf"},
                                     {image, "docs/gallery/photo.jpg"}}) {
    const Input seed = read_input(file);
    EXPECT_TRUE(target(seed)) << file;
    const auto somewhere = [&] { return dice.between(0, static_cast<int>(seed.size()) - 1); };
    for (int round = 0; round < 30; ++round) {
      Input mutant = seed;
      const std::uint8_t stray = seed[somewhere()];
      mutant[somewhere()] = stray;
      EXPECT_NO_THROW(target(mutant)) << file << ", round " << round;
    }
  }
}

}  // namespace
}  // namespace trapeze::fuzz
