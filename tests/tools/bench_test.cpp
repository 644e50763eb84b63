#include "support/process.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <regex>
#include <set>
#include <string>

namespace trapeze {
namespace {

test::Outcome bench(const test::Command& options, const test::Environment& environment = {}) {
  test::Command command{test::program("trapeze-bench"), "--quick"};
  command.insert(command.end(), options.begin(), options.end());
  return test::run(command, environment);
}

std::set<std::string> values_of(const test::Outcome& outcome, const char* key) {
  std::set<std::string> values;
  for (const auto& row : nlohmann::json::parse(outcome.output))
    values.insert(row.at(key).get<std::string>());
  return values;
}

// The benchmark fails if any picture is not cairo's, so this holds every kind of work to a peer.
TEST(Bench, EveryRendererDrawsTheSamePictures) {
  const test::Outcome outcome = bench({"--json", "--filter", "/16"});
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  for (const auto& row : nlohmann::json::parse(outcome.output)) {
    EXPECT_EQ(row.at("size"), 16);
    EXPECT_TRUE(row.at("workload").is_string());
    EXPECT_GT(row.at("us_per_op").get<double>(), 0);
  }
  EXPECT_THAT(
      values_of(outcome, "renderer"),
      testing::IsSupersetOf({"trapeze", "trapeze-daemon", "cairo", "xrender", "pixman", "imlib2"}));
  EXPECT_THAT(values_of(outcome, "group"),
              testing::ElementsAre("complex", "composite", "convex", "opaque"));
}

TEST(Bench, PrintsATableForTextAndScenes) {
  for (const std::string filter : {"text/run/12", "scene/Tango/1024"}) {
    const test::Outcome outcome = bench({"--filter", filter, "--renderers", "trapeze,cairo"});
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    EXPECT_THAT(outcome.output,
                testing::HasSubstr("**" + filter.substr(0, filter.find('/')) + "**"));
  }
}

TEST(Bench, TheFrameIsTheSameInMemoryAndInBothServersWindows) {
  const test::Outcome outcome = bench({"--json", "--filter", "frame/"});
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  EXPECT_THAT(values_of(outcome, "renderer"),
              testing::ElementsAre("cairo", "trapeze", "trapeze-daemon", "xrender"));
}

TEST(Bench, EveryStyleAndMotifOfTheMatrixGivesTheSamePictures) {
  const test::Outcome outcome = bench({"--matrix", "--json", "--filter", "/16"});
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  EXPECT_THAT(values_of(outcome, "group"), testing::SizeIs(6));
  EXPECT_THAT(values_of(outcome, "workload"), testing::SizeIs(29));
  EXPECT_THAT(values_of(outcome, "renderer"), testing::IsSupersetOf({"cairo", "trapeze"}));
}

TEST(Bench, TheMatrixCountsItsCellsAndNamesTheVectorTarget) {
  const test::Outcome outcome =
      bench({"--matrix", "--filter", "color/fill_triangle/"}, {"TRAPEZE_SIMD=scalar"});
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  EXPECT_THAT(outcome.output, testing::StartsWith("Vector target: scalar\n"));
  for (const std::string line : {"color .* of 6", "256 px .* of 1", "fill_triangle .* of 6"})
    EXPECT_TRUE(std::regex_search(outcome.output, std::regex(line))) << outcome.output;
}

TEST(Bench, UnderLoadPixelsAreRightAndKilledClientsLeaveNoDescriptorOrThread) {
  const test::Outcome outcome = bench({"--load"});
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  for (const char* part : {"20 clients at once", "| Tiny requests |", "| Half a message |"})
    EXPECT_THAT(outcome.output, testing::HasSubstr(part));

  const auto descriptors_and_threads = [&](const std::string& row) {
    std::smatch cells;
    const std::regex pattern(row + R"( \| \d+ \| \d+ \| (\d+ \| \d+) \|)");
    EXPECT_TRUE(std::regex_search(outcome.output, cells, pattern)) << outcome.output;
    return cells.str(1);
  };
  EXPECT_EQ(descriptors_and_threads("After 20 kills"), descriptors_and_threads("At the start"));
}

TEST(Bench, EveryKeyTypedIntoALongFileGetsAFrame) {
  const test::Outcome outcome = bench({"--typing"});
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  EXPECT_THAT(outcome.output, testing::HasSubstr("\n| 50 | "));
}

TEST(Bench, TheClockCostsAFifthOfItsPixelsOrLess) {
  const test::TemporaryFolder folder;
  test::write_file(folder / "a.svg",
                   R"(<svg width="9" height="9"><circle cx="4" cy="4" r="3"/></svg>)");
  const test::Outcome outcome = bench({"--traffic", folder / "a.svg"});
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  EXPECT_THAT(outcome.output, testing::HasSubstr("| a.svg: zoomed |"));
  std::smatch cells;
  ASSERT_TRUE(std::regex_search(outcome.output, cells,
                                std::regex(R"(Clock \| \d+ \| ([1-9]\d*) \| (\d+) )")));
  EXPECT_LE(5 * std::stoi(cells.str(1)), std::stoi(cells.str(2))) << outcome.output;
}

TEST(Bench, ComparesTheExamplesWithAndWithoutReconnecting) {
  const test::Outcome outcome = bench({"--survival", TRAPEZE_SOURCE "/tools/examples/logo.svg"});
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  EXPECT_THAT(outcome.output, testing::ContainsRegex(R"(\| 3 \| [0-9.]+ \|)"));
  EXPECT_THAT(outcome.output,
              testing::ContainsRegex(R"(Viewer: logo.svg \| [1-9][0-9.]+ \| [1-9])"));
}

TEST(Bench, CountsTheDrawCallsOfBothOpenGlModes) {
  const test::Outcome outcome = bench({"--gl", "--filter", "convex/circle/16"});
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  EXPECT_THAT(
      outcome.output,
      testing::ContainsRegex(
          R"(circle 16 \| 1333 \| [0-9.]+ \|( [0-9.]+ \| [1-9][0-9]* \| [1-9][0-9]* \| 0 \|){2})"));
}

TEST(Bench, NamesWhatIsWrongWithItsOptions) {
  EXPECT_THAT(bench({"--filter", "nothing"}).errors, testing::HasSubstr("no workload matches"));
  EXPECT_THAT(bench({"--matrix", "--filter", "nothing"}).errors,
              testing::HasSubstr("no workload matches"));
  EXPECT_THAT(bench({"--renderers", "skia"}).errors, testing::HasSubstr("no renderer skia"));
  EXPECT_EQ(bench({"--scene", "/no/such.svg"}).status, 2);
}

}  // namespace
}  // namespace trapeze
