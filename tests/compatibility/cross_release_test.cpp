// Release 1.0, as it was built, against today's build: each side's programs with the other's
// daemon.

#include <fmt/core.h>

#include <filesystem>

#include "clientlib/canvas/seamless_scene.h"
#include "survival/fixture.h"

namespace trapeze::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

const std::string kPinned = TRAPEZE_SOURCE "/tests/compatibility/1.0/";

struct Release {
  std::string folder;
  std::string client;

  std::string bin(const std::string& name) const { return folder + "/bin/" + name; }
};
const Release kOld{RELEASE_FOLDER, "client"};
const Release kNew{BUILD_FOLDER, "client_1_0"};

struct Pairing {
  const char* name;
  const Release& programs;
  const Release& daemon;
  bool is_remote;
};

/// A daemon of one release. Its credentials are always those that release 1.0 made.
class Across : public testing::TestWithParam<Pairing> {
 protected:
  void SetUp() override {
    ASSERT_EQ(run({kOld.bin("trapeze"), "credentials"}, environment).status, 0);
    daemon.emplace(Command{GetParam().daemon.bin("trapezed"), "--headless", "--client-memory", "32",
                           "--listen", "tls:127.0.0.1:0"},
                   environment);
    daemon->wait_for("tls:127.0.0.1:");
    const std::string log = daemon->errors();
    const std::size_t start = log.find("tls:");
    if (GetParam().is_remote)
      environment[0] = "TRAPEZE_DISPLAY=" + log.substr(start, log.find('\n', start) - start);
  }

  std::string address() const { return environment[0].substr(environment[0].find('=') + 1); }

  Command trapeze(const Command& arguments) const {
    Command command{"env", "--chdir", folder.path(), GetParam().programs.bin("trapeze")};
    command.insert(command.end(), arguments.begin(), arguments.end());
    return command;
  }

  const TemporaryFolder folder;
  Environment environment{"TRAPEZE_DISPLAY=" + folder / "display",
                          "TRAPEZE_CREDENTIALS=" + folder / "credentials",
                          "LD_LIBRARY_PATH=" RELEASE_FOLDER "/lib"};
  std::optional<Process> daemon;
};

INSTANTIATE_TEST_SUITE_P(Releases, Across,
                         testing::Values(Pairing{"OldOnNew", kOld, kNew, false},
                                         Pairing{"OldOnNewOverTls", kOld, kNew, true},
                                         Pairing{"NewOnOld", kNew, kOld, false},
                                         Pairing{"NewOnOldOverTls", kNew, kOld, true}),
                         [](const auto& pairing) { return pairing.param.name; });

TEST_P(Across, TheClientDrawsShowsAndGetsInput) {
  const Release& release = GetParam().programs;
  EXPECT_EQ(run({release.bin(release.client)}, environment).output, "ok\n");
}

TEST_P(Across, TheScriptWithEveryCommandDrawsTheSame) {
  std::filesystem::copy(kPinned + "square.svg", folder.path());
  Process script(trapeze({"run", kPinned + "commands.trap"}), environment);
  script.wait_for("timeout");
  const std::string window = run(trapeze({"wait", "--count", "1"}), environment).output;
  const std::string id = window.substr(0, window.find('\n'));
  ASSERT_EQ(run(trapeze({"resize", id, "50", "60"}), environment).status, 0);
  script.wait_for(R"({"event":"resize","window":"main","width":50,"height":60,"time":)");
  EXPECT_TRUE(read_image(folder / "picture.png") == read_image(kPinned + "commands.png"));
}

TEST_P(Across, TheGalleryHasTheBytesOfRelease1InMemory) {
  // Some of its scripts read files that lie beside them.
  const std::string gallery = kOld.folder + "/source/docs/gallery";
  const auto render = [&](const Release& release, const Command& arguments) {
    Command command{"env", "--chdir", gallery, release.bin("trapeze"), "render"};
    command.insert(command.end(), arguments.begin(), arguments.end());
    const Outcome outcome = run(command, environment);
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    return read_image(arguments[1]);
  };
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(gallery)) {
    if (entry.path().extension() != ".trap") continue;
    ++count;
    EXPECT_TRUE(
        render(GetParam().programs, {entry.path(), folder / "a.png", "--display", address()}) ==
        render(kOld, {entry.path(), folder / "b.png"}))
        << entry.path();
  }
  EXPECT_GT(count, 0);
}

TEST_P(Across, TheCommandSeesAndDrivesTheDisplay) {
  Process script(trapeze({"run", "-"}), environment);
  script.write("window main 20 10\ncolor red\npaint\npresent\n");
  const std::string window = run(trapeze({"wait", "--count", "1"}), environment).output;
  const std::string id = window.substr(0, window.find('\n'));
  ASSERT_EQ(run(trapeze({"screenshot", "shot.png", "--window", id}), environment).status, 0);
  EXPECT_EQ(read_image(folder / "shot.png").pixel(19, 9), premultiply(kRed));
  EXPECT_THAT(run(trapeze({"info", "--json"}), environment).output, HasSubstr("\"clients\""));
}

TEST_P(Across, TodaysLibraryTellsTheKindOfARefusal) {
  setenv("TRAPEZE_CREDENTIALS", (folder / "credentials").c_str(), 1);
  const auto display = connect(address());
  const Surface too_large(display, {4000, 4000});
  EXPECT_THAT([&] { display->sync(); }, fails_as(ErrorKind::quota));
  display->destroy_glyph(GlyphId{7});
  EXPECT_THAT([&] { display->sync(); }, fails_as(ErrorKind::bad_argument));
}

TEST(OldDaemon, LeavesOutWhatIsCosmeticAndNamesWhatItLacks) {
  const TemporaryFolder folder;
  Process daemon({kOld.bin("trapezed"), "--headless", "--socket", folder / "display"});
  daemon.wait_for("listening");
  const auto display = connect(folder / "display");
  const Window window(display, {9, 9}, {.application = "new"});
  window.set_cursor({"text"});
  window.set_caret({0, 0, 1, 9});
  display->sync();
  EXPECT_THAT([&] { display->paste(); },
              fails_with("the clipboard needs version 2 of the protocol"));
  EXPECT_THAT(([&] {
                Window(display, {4, 4}, {.role = WindowRole::popup, .parent = window.id()});
              }),
              fails_as(ErrorKind::unsupported));
  expect_to_work(display);
}

TEST(OldDaemon, GetsThePixelsOfMeshesAndSeamlessGroups) {
  const TemporaryFolder folder;
  Process daemon({kOld.bin("trapezed"), "--headless", "--socket", folder / "display"});
  daemon.wait_for("listening");
  const auto display = connect(folder / "display");
  reference::Dice dice(23);
  for (int round = 0; round < 100; ++round) {
    SeamlessScene scene(dice);
    ASSERT_TRUE(scene.drawn_on(display) == scene.drawn_on(memory_device())) << round;
  }
}

TEST(OldDaemon, ASurvivorGoesFromItToTodaysAndBack) {
  Daemons daemons;
  const auto display = connect_for_good(daemons.address());
  const Window window(display, {90, 90}, {.position = Offset{40, 50}, .title = "Old and new"});
  const Surface expected(memory_device(), window.size());
  int count = 0;
  const auto draw = [&] {
    const Path disc = Path().add_circle({{++count * 0.1, 45}, 20});
    for (const Surface& target : {Surface(window), expected})
      Canvas(target).fill(disc, FillRule::nonzero, 0.02);
  };
  for (const Release* release : {&kOld, &kNew, &kOld, &kOld}) {
    for (int frame = 0; frame < 500; ++frame) {
      draw();
      window.present();
    }
    pending_events(*display);
    // This one is made for one daemon, and sent to the next.
    draw();
    daemons.stop(SIGTERM);
    daemons.start({}, release->bin("trapezed"));
    wait_until("it returns", [&] { return !daemons.windows().empty(); });
    window.present();
    wait_until("it shows", [&] {
      EXPECT_THAT(pending_events(*display),
                  Not(Contains(is_event(Event::Kind::close, window.id()))));
      const std::vector<WindowInfo> all = daemons.windows();
      try {
        return all.size() == 1 && daemons.control().screenshot(all[0].id) == expected.read();
      } catch (const Error&) {
        return false;  // It has been restored once more.
      }
    });
    EXPECT_EQ(daemons.windows().at(0).position, (Offset{40, 50}));
  }
  daemons.control().close(daemons.windows().at(0).id);
  events_until(*display, Event::Kind::close);
}

TEST(Upgrade, FromThePackageOfRelease1LeavesItsProgramsRunning) {
  const TemporaryFolder root;
  // Unpacking moves every file that an installation does, and runs no script of the packages'.
  const std::string upgrade = fmt::format(
      "cd " BUILD_FOLDER
      "; cpack -B {0}/new; mkdir -p {0}/var/lib/dpkg; PATH+=:/usr/sbin:/sbin; "
      "unpack() {{ dpkg --root={0} --force-not-root --log=/dev/null --no-triggers --unpack $@; }}; "
      "unpack " RELEASE_FOLDER "/packages/*.deb; unpack {0}/new/*.deb",
      root.path());
  const Outcome outcome = run({"bash", "-ec", upgrade});
  ASSERT_EQ(outcome.status, 0) << outcome.output << outcome.errors;

  const Environment environment{"TRAPEZE_DISPLAY=" + root / "display",
                                "LD_LIBRARY_PATH=" + root / "usr/lib"};
  EXPECT_THAT(run({root / "usr/bin/trapezed", "--version"}).output,
              HasSubstr(std::string(version())));
  Process daemon({root / "usr/bin/trapezed", "--headless"}, environment);
  daemon.wait_for("listening");
  EXPECT_EQ(run({kOld.bin("client")}, environment).output, "ok\n");
}

}  // namespace
}  // namespace trapeze::test
