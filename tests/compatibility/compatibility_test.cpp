// What was written against a release still works. The files of a release never change.

#include <filesystem>
#include <set>
#include <sstream>

#include "daemon/fixture.h"
#include "daemon/raw_client.h"

namespace trapeze::test {
namespace {

const std::string kFolder = TRAPEZE_SOURCE "/tests/compatibility/";
const std::string kRelease = kFolder + "1.0/";

std::set<std::string> lines_of(const std::string& text) {
  std::set<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.insert(line);
  return lines;
}

class Release1 : public testing::Test {
 protected:
  Command in_folder(const Command& arguments) const {
    Command command{"env", "--chdir", folder.path(), program("trapeze")};
    command.insert(command.end(), arguments.begin(), arguments.end());
    return command;
  }

  const TemporaryFolder folder;
  const RunningDaemon daemon;
  const Environment environment{"TRAPEZE_DISPLAY=" + daemon.address()};
};

TEST_F(Release1, ItsClientStillBuildsAndWorks) {
  EXPECT_EQ(run({program("client_1_0")}, environment).output, "ok\n");
}

TEST_F(Release1, ItsScriptStillDrawsAndPrintsTheSame) {
  std::filesystem::copy(kRelease + "square.svg", folder.path());
  Process script(in_folder({"run", kRelease + "commands.trap"}), environment);
  script.wait_for("timeout");
  Control control(daemon.address());
  control.resize(control.info().windows.at(0).id, {50, 60});
  script.wait_for(R"({"event":"resize","window":"main","width":50,"height":60,"time":)");
  EXPECT_THAT(lines_of(script.output()),
              testing::IsSupersetOf(lines_of(read_file(kRelease + "commands.txt"))));
  EXPECT_TRUE(read_image(folder / "picture.png") == read_image(kRelease + "commands.png"));
}

TEST_F(Release1, ItsRequestsStillDrawWhatTheirScriptDoes) {
  RawClient client(daemon.address());
  EXPECT_THAT(client.ask(read_file(kRelease + "requests.bin")), testing::HasSubstr("version = 1,"));
  for (std::string reply; reply.find("pixels = ") == reply.npos;) {
    reply = client.reply();
    ASSERT_THAT(reply, testing::Not(testing::AnyOf("closed", testing::HasSubstr("error = "))));
  }
  ASSERT_EQ(run(in_folder({"render", kRelease + "requests.trap", "out.png"})).status, 0);
  Control control(daemon.address());
  EXPECT_TRUE(control.screenshot(control.info().windows.at(0).id) ==
              read_image(folder / "out.png"));
}

TEST(Surface, KeepsAllThatWasPublic) {
  const Outcome listing = run({kFolder + "surface", BUILD_FOLDER});
  ASSERT_EQ(listing.status, 0) << listing.errors;
  const std::set<std::string> today = lines_of(listing.output);
  for (const std::string& line : lines_of(read_file(kRelease + "surface.txt")))
    EXPECT_TRUE(today.contains(line)) << line;
}

TEST(Surface, HasNoSymbolOfAnotherLibraryAndNoneOfOurInnerParts) {
  for (const std::string name : {"", "-gl", "-print", "-svg"}) {
    const Outcome symbols = run({"nm", "--dynamic", "--defined-only", "--demangle",
                                 "--just-symbols", BUILD_FOLDER "/lib/libtrapeze" + name + ".so"});
    ASSERT_THAT(symbols.output, testing::HasSubstr("trapeze::"));
    EXPECT_THAT(lines_of(symbols.output),
                testing::Each(testing::ContainsRegex(
                    "^([a-z ]+ for )?trapeze::(detail::|[A-Z]|operator|[a-z_]+[[(<])")));
  }
}

class BinaryInterface : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(run({"cmake", "--install", BUILD_FOLDER, "--prefix", prefix.path()}).status, 0);
  }

  const std::string abi = kFolder + "abi";
  const TemporaryFolder prefix;
};

TEST_F(BinaryInterface, IsThatOfAnyReleaseWithTheSameSoname) {
  const Outcome outcome = run({abi, "check", prefix.path()});
  EXPECT_EQ(outcome.status, 0) << outcome.output << outcome.errors;
}

TEST_F(BinaryInterface, ChangesWithANewVirtualOrANewMemberAndNotWithANewFunction) {
  const TemporaryFolder pins;
  const std::string pin = R"("$0" describe "$1" | gzip >"$2/)" SONAME R"(.xml.gz")";
  ASSERT_EQ(run({"bash", "-ec", pin, abi, prefix.path(), pins.path()}).status, 0);
  const auto check_with = [&](const std::string& header, const std::string& place,
                              const std::string& addition) {
    const std::string path = prefix / "include/trapeze/" + header;
    const std::string text = read_file(path);
    write_file(path, std::string(text).insert(text.find(place), addition));
    const int status = run({abi, "check", prefix.path(), pins.path()}).status;
    write_file(path, text);
    return status;
  };
  EXPECT_EQ(check_with("device.h", " protected:", "void more();"), 0);
  EXPECT_EQ(check_with("device.h", " protected:", "virtual void more() {}"), 1);
  EXPECT_EQ(check_with("event.h", "Modifiers modifiers;", "bool more;"), 1);
}

}  // namespace
}  // namespace trapeze::test
