// The commands that test an application, and the examples that they are tried on.

#include <trapeze/trapeze.h>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <csignal>
#include <filesystem>
#include <sstream>

#include "support/running_daemon.h"

namespace trapeze::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

const std::string kExamples = EXAMPLES;

Environment with_programs() {
  return {fmt::format("PATH={}:{}", program(""), std::getenv("PATH")), "TRAPEZE_DISPLAY=/nowhere"};
}

Outcome with(const Command& rest, const std::string& input = {}) {
  Command command{program("trapeze"), "with"};
  command.insert(command.end(), rest.begin(), rest.end());
  return run(command, with_programs(), input);
}

TEST(With, GivesTheCommandADisplayItsWordsAndItsInputAndThenCleansUp) {
  const Outcome outcome = with(
      {"--size", "31x17", "--", "sh", "-c",
       R"(echo "$TRAPEZE_DISPLAY"; trapeze info; echo "$1$2"; cat; exit 7)", "sh", "[a,b]", "--"},
      "typed");
  EXPECT_EQ(outcome.status, 7);
  EXPECT_THAT(outcome.output, AllOf(HasSubstr("width: 31"), HasSubstr("[a,b]--\ntyped")));
  EXPECT_EQ(outcome.errors, "");
  const std::filesystem::path socket = outcome.output.substr(0, outcome.output.find('\n'));
  EXPECT_THAT(socket.string(), HasSubstr("trapeze-with-"));
  EXPECT_FALSE(std::filesystem::exists(socket.parent_path()));
}

TEST(With, HasTheStatusThatAShellWouldGive) {
  EXPECT_EQ(with({"--", "sh", "-c", "kill -PIPE $$"}).status, 128 + SIGPIPE);
  EXPECT_EQ(with({"--", "no-such-program"}).status, 127);
  EXPECT_EQ(with({"--", "/"}).status, 126);
  EXPECT_EQ(with({"--size", "big", "--", "true"}).status, 2);
  EXPECT_EQ(with({"--"}).status, 2);
}

TEST(With, PassesASignalOnAndStillCleansUp) {
  Process process({program("trapeze"), "with", "--", "sh", "-c",
                   R"(echo "$TRAPEZE_DISPLAY ready"; exec sleep 100)"});
  process.wait_for("ready");
  process.signal(SIGTERM);
  const Outcome outcome = process.finish();
  EXPECT_EQ(outcome.status, 128 + SIGTERM);
  EXPECT_FALSE(std::filesystem::exists(outcome.output.substr(0, outcome.output.rfind('/'))));
}

TEST(With, EndsWhatItsCommandLeftRunning) {
  const Outcome outcome = with({"--", "sh", "-c", R"(sleep 100 & echo $!
    setsid sh -c 'trap "" TERM; echo $$; exec sleep 100' & sleep 0.1)"});
  std::istringstream lines(outcome.output);
  int count = 0;
  for (pid_t pid = 0; lines >> pid; ++count) EXPECT_NE(kill(pid, 0), 0);
  EXPECT_EQ(count, 2);
}

TEST(With, TakesASocketUnlessADaemonIsThere) {
  const TemporaryFolder folder;
  EXPECT_EQ(with({"--socket", folder / "here", "--", "sh", "-c",
                  "trapeze wait --idle && echo $TRAPEZE_DISPLAY"})
                .output,
            folder / "here\n");
  const RunningDaemon other;
  EXPECT_THAT(with({"--socket", other.address(), "--", "true"}).errors,
              HasSubstr("already listening"));
}

TEST(With, FixedFontsGiveTheSameTitleBarsWhateverIsInstalled) {
  const TemporaryFolder folder;
  const std::string fonts = "/usr/share/fonts/truetype/";
  write_file(folder / "other.conf", "<fontconfig><dir>" + fonts + "dejavu</dir></fontconfig>");
  const auto screen = [&](Command options, const std::string& installed) {
    options.insert(options.begin(),
                   {"env", "FONTCONFIG_FILE=" + installed, program("trapeze"), "with"});
    options.insert(options.end(),
                   {"--", "sh", "-c",
                    "trapeze-paint & trapeze wait --idle --title Paint >&2; trapeze screenshot -"});
    const Outcome outcome = run(options, with_programs());
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    return outcome.output;
  };
  const Command fixed{"--fonts", fonts + "dejavu/DejaVuSerif.ttf"};
  EXPECT_TRUE(screen({}, "/etc/fonts/fonts.conf") != screen({}, folder / "other.conf"));
  EXPECT_TRUE(screen(fixed, "/etc/fonts/fonts.conf") == screen(fixed, folder / "other.conf"));
  EXPECT_TRUE(screen(fixed, "") != screen({"--fonts", fonts + "dejavu"}, ""));
  EXPECT_THAT(with({"--fonts", folder.path(), "--", "true"}).errors, HasSubstr("no font file"));
}

TEST(With, RunsTheManualsMatcher) {
  const TemporaryFolder folder;
  const auto test = [&](const std::string& variable) {
    return with({"--", "env", "-C", folder.path(), variable + "=1", MANUAL_MATCHER});
  };
  EXPECT_THAT(test("PLAIN").output, HasSubstr("there is no approved picture disc.png"));
  EXPECT_EQ(test("UPDATE_PICTURES").status, 0);
  EXPECT_EQ(read_image(folder / "disc.png").pixel(160, 120), premultiply(Color::rgb(0)));
  EXPECT_EQ(test("PLAIN").status, 0);
}

TEST(With, RunsTheExampleOfAScreenshotTest) {
  const Outcome outcome = with({"--", kExamples + "/screenshot-test.sh"});
  EXPECT_EQ(outcome.status, 0) << outcome.errors;
  EXPECT_EQ(outcome.errors, "");
}

class Driven : public testing::Test {
 protected:
  Outcome attempt(Command command) const {
    command.insert(command.begin(), program("trapeze"));
    return run(command, environment);
  }

  /// Runs a subcommand that must succeed, and returns its output.
  std::string trapeze(const Command& command) const {
    const Outcome outcome = attempt(command);
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    return outcome.output;
  }

  Image window() { return control.screenshot(WindowId{1}); }

  void expect_pixel(Offset at, Color color) {
    wait_until("the window has that pixel",
               [&] { return window().pixel(at.x, at.y) == premultiply(color); });
  }

  void expect_to_end_on_close(Process& application) const {
    trapeze({"close", "1"});
    const Outcome outcome = application.finish();
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
  }

  TemporaryFolder folder;
  RunningDaemon daemon;
  Environment environment{"TRAPEZE_DISPLAY=" + daemon.address()};
  Control control{daemon.address()};
};

TEST_F(Driven, AScriptPrintsWhatTheCommandsInjectAsJson) {
  Process script({program("trapeze"), "run", "-"}, environment);
  script.write("window w 100 80 10 40\ntitle A \"b\"\nresizable\npresent\nevents\n");
  EXPECT_EQ(trapeze({"wait", "--title", "A b"}), "1\n");
  EXPECT_EQ(trapeze({"windows"}), "1\t100x80+10+40\tfocused\tA b\n");
  trapeze({"click", "12.5", "43", "--button", "shift+right"});
  trapeze({"scroll", "5", "6", "-2", "--window", "1"});
  trapeze({"key", "Ctrl++"});
  trapeze({"type", "É\""});
  trapeze({"resize", "1", "120", "90"});
  trapeze({"move", "1", "-5", "7"});
  EXPECT_EQ(nlohmann::json::parse(trapeze({"windows", "--json"})).at(0).at("x"), -5);
  expect_to_end_on_close(script);
  trapeze({"wait", "--closed"});

  std::vector<std::string> events;
  std::istringstream lines(script.output());
  for (std::string line; std::getline(lines, line);) {
    auto event = nlohmann::ordered_json::parse(line);
    EXPECT_EQ(event.at("window"), "w");
    EXPECT_GT(event.at("time"), 0);
    event.erase("window");
    event.erase("time");
    events.push_back(event.dump());
  }
  const std::vector<std::string> expected{
      R"({"event":"focus-in"})",
      R"({"event":"pointer-move","x":2.5,"y":3,"modifiers":["shift"]})",
      R"({"event":"button-down","x":2.5,"y":3,"button":"right","modifiers":["shift"]})",
      R"({"event":"button-up","x":2.5,"y":3,"button":"right","modifiers":["shift"]})",
      R"({"event":"pointer-move","x":5,"y":6,"modifiers":[]})",
      R"({"event":"wheel","x":5,"y":6,"dx":0,"dy":-2,"modifiers":[]})",
      R"({"event":"key-down","key":"+","repeat":false,"modifiers":["control"]})",
      R"({"event":"key-up","key":"+","modifiers":["control"]})",
      R"({"event":"key-down","key":"É","repeat":false,"modifiers":[]})",
      R"({"event":"text","text":"É"})",
      R"({"event":"key-up","key":"É","modifiers":[]})",
      R"({"event":"key-down","key":"\"","repeat":false,"modifiers":[]})",
      R"({"event":"text","text":"\""})",
      R"({"event":"key-up","key":"\"","modifiers":[]})",
      R"({"event":"resize","width":120,"height":90})",
      R"({"event":"close"})"};
  EXPECT_EQ(events, expected);
}

TEST_F(Driven, KeysHaveTheNamesOfX11TooAndPressesLastUntilReleased) {
  Process script({program("trapeze"), "run", "-"}, environment);
  script.write("window w 50 50\npresent\nevents key-down key-up button-down button-up text\n");
  trapeze({"wait"});
  EXPECT_THAT(attempt({"key", "a", "pgdn"}).errors,
              HasSubstr("no key 'pgdn'; the nearest is 'page-down'"));
  EXPECT_THAT(attempt({"key-down", "Retrun"}).errors, HasSubstr("no key 'Retrun'"));
  trapeze({"key", "Page_Down"});
  trapeze({"key-down", "Shift_L", "eacute"});
  trapeze({"button-down", "3", "4", "--window", "1", "--button", "right"});
  trapeze({"key-up", "shift"});
  trapeze({"button-up", "5", "6", "--window", "1", "--button", "right", "--idle"});

  std::istringstream lines(script.output());
  std::string seen;
  for (std::string line; std::getline(lines, line);) {
    const auto event = nlohmann::json::parse(line);
    if (event["event"] == "text") continue;
    seen += fmt::format("{} {}{}, ", event.value("event", ""),
                        event["modifiers"].empty() ? "" : "shift+",
                        event.value("key", event.value("button", "")));
  }
  EXPECT_EQ(seen,
            "key-down page-down, key-up page-down, key-down shift+shift, key-down shift+é, "
            "button-down shift+right, key-up shift, button-up right, ");
}

TEST_F(Driven, ExpectTakesRectanglesToIgnore) {
  Process script({program("trapeze"), "run", "-"}, environment);
  script.write(
      "window w 50 50\npresent\nwait-event key-down\nfill M10 20 h3 v4 h-3 z\npresent\nevents\n");
  trapeze({"wait"});
  const std::string approved = folder / "approved.png";
  trapeze({"expect", approved, "--window", "1", "--update"});
  trapeze({"key", "a", "--idle"});
  const auto ignoring = [&](const std::string& box) {
    return attempt({"expect", approved, "--window", "1", "--timeout", "0", "--ignore", "0,0,1,1",
                    "--ignore", box});
  };
  EXPECT_THAT(ignoring("10,20,3,3").errors,
              AllOf(HasSubstr("3 of"), HasSubstr("approved.diff.png")));
  EXPECT_EQ(ignoring("10,20,3,4").status, 0);
  EXPECT_EQ(ignoring("10,20,3").status, 2);
}

TEST_F(Driven, AScriptWaitsForAKindOrATimeAndResizes) {
  Process script({program("trapeze"), "run", "-"}, environment);
  script.write(
      "window w 10 10\npresent\nrequest-frame\nwait-event frame\nwait-event 0.01\n"
      "resize 30 20\ncolor red\npaint\npresent\nsync\n");
  script.wait_for("synced");
  EXPECT_THAT(
      script.output(),
      testing::MatchesRegex("\\{\"event\":\"frame\".*\n\\{\"event\":\"timeout\"\\}\nsynced\n"));
  EXPECT_EQ(window().pixel(29, 19), premultiply({255, 0, 0}));
}

TEST_F(Driven, WaitsAndActionsThatCannotSucceedSayWhy) {
  Process hello({program("trapeze-hello")}, environment);
  trapeze({"wait"});
  const auto errors_of = [&](const Command& command, int status = 1) {
    const Outcome outcome = attempt(command);
    EXPECT_EQ(outcome.status, status);
    return outcome.errors;
  };
  EXPECT_THAT(errors_of({"wait", "--title", "Nope", "--timeout", "0.01"}), HasSubstr("'Nope'"));
  EXPECT_THAT(errors_of({"wait", "--frame", "--timeout", "0.01"}), HasSubstr("the next frame"));
  EXPECT_THAT(errors_of({"key", "a", "--wait", "--timeout", "0.01"}), HasSubstr("a new frame"));
  EXPECT_THAT(errors_of({"key", "hyper+a"}), HasSubstr("'hyper' is not one of"));
  EXPECT_THAT(errors_of({"click", "1", "1", "--window", "9"}), HasSubstr("no window 9"));
  EXPECT_THAT(errors_of({"click", "nan", "1"}, 2), HasSubstr("not a number"));
}

TEST_F(Driven, DebuggingPrintsEachRequestAsInertText) {
  environment.emplace_back("TRAPEZE_DEBUG=1");
  const Outcome outcome = run({program("trapeze"), "run", "-"}, environment,
                              "window w 3 2\ntitle a\x1b[2Jb\ncolor red\npaint\n");
  EXPECT_THAT(outcome.errors,
              AllOf(HasSubstr("-> 2 (createSurface = (surface = 1, width = 3, height = 2))"),
                    HasSubstr("color = 0xffff0000"), HasSubstr("<- (serial = 1, welcome"),
                    Not(HasSubstr("\x1b"))));
}

TEST_F(Driven, TheClockKeepsMovingAndDamagesLittle) {
  Process clock({program("trapeze-clock")}, environment);
  trapeze({"wait", "--frames", "2"});
  const Image first = window();
  trapeze({"wait", "--frame"});
  EXPECT_FALSE(window() == first);
  wait_until("a frame damages less than half of the window", [&] {
    control.screenshot();
    const DisplayInfo before = control.info();
    control.wait_until(
        [&](const auto& now) { return now.counters.frames > before.counters.frames; },
        std::chrono::seconds(30));
    control.screenshot();
    return control.info().counters.pixels_recomposited - before.counters.pixels_recomposited <
           320 * 320 / 2;
  });
  expect_to_end_on_close(clock);
}

TEST_F(Driven, PaintDrawsWithTheChosenColourAndOperatorUndoesAndSaves) {
  constexpr Color kPaper = Color::rgb(0xFFF9F0);
  constexpr Color kRed = Color::rgb(0xF2545B);
  Process paint({program("trapeze-paint"), folder / "out.png"}, environment);
  trapeze({"wait", "--title", "Paint"});
  trapeze({"click", "50", "20", "--window", "1"});
  trapeze({"drag", "100", "200", "300", "200", "--window", "1"});
  expect_pixel({200, 200}, kRed);
  trapeze({"click", "450", "55", "--window", "1"});
  trapeze({"drag", "200", "150", "200", "250", "--window", "1"});
  expect_pixel({200, 200}, kPaper);
  trapeze({"key", "ctrl+z", "ctrl+s"});
  expect_pixel({200, 200}, kRed);
  expect_to_end_on_close(paint);
  EXPECT_EQ(read_image(folder / "out.png").pixel(200, 200 - 76), premultiply(kRed));
}

TEST_F(Driven, TheViewerPansZoomsAndResizes) {
  constexpr Color kPaper = Color::rgb(0xF1F3F5);
  constexpr Color kBlue = Color::rgb(0x0000FF);
  write_file(folder / "a.svg", R"(<svg xmlns="http://www.w3.org/2000/svg" width="48" height="36">
                                  <rect x="10" y="10" width="4" height="4" fill="blue"/></svg>)");
  Process viewer({program("trapeze-viewer"), folder / "a.svg"}, environment);
  trapeze({"wait", "--title", "a.svg"});
  expect_pixel({100, 100}, kBlue);
  trapeze({"drag", "0", "0", "60", "20", "--window", "1"});
  expect_pixel({199, 159}, kBlue);
  expect_pixel({200, 159}, kPaper);
  trapeze({"scroll", "160", "120", "-1", "--window", "1"});
  expect_pixel({209, 169}, kBlue);
  expect_pixel({210, 169}, kPaper);
  trapeze({"resize", "1", "500", "380", "--wait"});
  expect_pixel({219, 179}, kBlue);
  expect_to_end_on_close(viewer);
}

TEST_F(Driven, TheChartPlotsLinesAsTheyArrive) {
  constexpr Color kLine = Color::rgb(0x38D9A9);
  Process chart({program("trapeze-chart")}, environment);
  chart.write("heading\n0\n  100 ms\n");
  trapeze({"wait", "--title", "Chart"});
  expect_pixel({464, 16}, kLine);
  chart.write("50\n");
  expect_pixel({464, 120}, kLine);
  expect_to_end_on_close(chart);
}

}  // namespace
}  // namespace trapeze::test
