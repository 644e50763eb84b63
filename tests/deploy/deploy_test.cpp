// What is installed, used as a service manager and a shell use it.

#include <fmt/core.h>

#include <csignal>
#include <filesystem>

#include "daemon/fixture.h"
#include "support/sanitizers.h"

namespace trapeze::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

const TemporaryFolder& prefix() {
  static const TemporaryFolder folder;
  [[maybe_unused]] static const bool installed = [] {
    const Outcome outcome = run({"cmake", "--install", BUILD_FOLDER, "--prefix", folder.path()});
    if (outcome.status != 0) throw std::runtime_error(outcome.errors);
    return true;
  }();
  return folder;
}

class Activation : public testing::Test {
 protected:
  // The daemon, once someone connects to one of `sockets`.
  Command activator(const Command& sockets, const Command& options = {}) const {
    Command command{"systemd-socket-activate", "--setenv=NOTIFY_SOCKET=" + folder / "notify"};
    for (const std::string& socket : sockets) command.push_back("--listen=" + socket);
    command.insert(command.end(), {prefix() / "bin/trapezed", "--headless", "--backend", "cpu"});
    command.insert(command.end(), options.begin(), options.end());
    return command;
  }

  const TemporaryFolder folder;
  const std::string path = folder / "display";
  const std::string control = path + ".control";
};

TEST_F(Activation, TheFirstClientStartsADaemonThatReportsAndLeavesTheSockets) {
  Process manager({"socat", "-u", "UNIX-RECV:" + folder / "notify", "STDOUT"});
  wait_until("the manager listens", [&] { return fs::exists(folder / "notify"); });
  Process daemon(activator({control, path}));
  daemon.wait_for("Listening on " + path + " ");
  expect_to_work(connect(path));
  manager.wait_for("READY=1");
  EXPECT_EQ(Control(path).screenshot().size(), (Size{1280, 800}));

  daemon.signal(SIGTERM);
  EXPECT_EQ(daemon.finish().status, 0);
  manager.wait_for("STOPPING=1");
  EXPECT_TRUE(fs::is_socket(path) && fs::is_socket(control));
}

TEST_F(Activation, TheDaemonMakesAndRemovesTheSocketThatItIsNotGiven) {
  Process daemon(activator({path}));
  daemon.wait_for("Listening on");
  expect_to_work(connect(path));
  EXPECT_EQ(fs::status(control).permissions(), fs::perms::owner_read | fs::perms::owner_write);
  EXPECT_EQ(Control(path).screenshot().size(), (Size{1280, 800}));
  daemon.signal(SIGTERM);
  daemon.finish();
  EXPECT_TRUE(fs::is_socket(path) && !fs::exists(control));
}

TEST_F(Activation, ASocketThatIsOpenToAllOrOfAnotherDisplayIsRefused) {
  for (const auto& [second, cause] :
       {std::pair{"@" + path, "with a path"}, {folder / "other", "does not go with"}}) {
    Process daemon(activator({path, second}));
    daemon.wait_for("Listening on " + second);
    EXPECT_THROW(connect(path), Error);
    const Outcome outcome = daemon.finish();
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.errors, HasSubstr(cause));
  }
}

// A program outside the checkout, which draws through the installed daemon.
class Consumer : public testing::Test {
 protected:
  void SetUp() override {
    if (kSanitized) GTEST_SKIP() << "a plain program cannot load a sanitized library";
    fs::copy(TRAPEZE_SOURCE "/tests/compatibility/1.0/client", folder.path());
  }

  void expect_to_draw_after(const std::string& commands) const {
    const std::string address = folder / "display";
    const Environment environment{"PREFIX=" + prefix().path(), "TRAPEZE_DISPLAY=" + address};
    Process builder({"env", "--chdir", folder.path(), "bash", "-ec", commands}, environment);
    const Outcome built = builder.finish(std::chrono::minutes(40));
    ASSERT_EQ(built.status, 0) << built.output << built.errors;
    Process daemon({prefix() / "bin/trapezed", "--headless"}, environment);
    daemon.wait_for("listening");
    EXPECT_EQ(run({folder / "client"}, environment).output, "ok\n");
  }

  const TemporaryFolder folder;
};

TEST_F(Consumer, BuildsWithFindPackage) {
  expect_to_draw_after("cmake . -G Ninja -DCMAKE_PREFIX_PATH=$PREFIX; ninja");
}

TEST_F(Consumer, BuildsWithPkgConfig) {
  expect_to_draw_after(
      "export PKG_CONFIG_PATH=$PREFIX/" LIBRARY_FOLDER
      "/pkgconfig; "
      "c++ -std=c++20 client.cpp -o client -Wl,-rpath,$(pkg-config --variable=libdir trapeze) "
      "$(pkg-config --cflags --libs trapeze-gl trapeze-print trapeze-svg)");
}

TEST_F(Consumer, BuildsTheLastCommitWithFetchContent) {
  expect_to_draw_after("cmake . -G Ninja -DTRAPEZE_URL='file://" TRAPEZE_SOURCE
                       "' "
                       "-DTRAPEZE_TAG=$(git -C '" TRAPEZE_SOURCE
                       "' rev-parse HEAD); ninja -j$(nproc)");
}

TEST(Installed, SystemdAcceptsTheUnits) {
  const TemporaryFolder runtime;
  for (const std::string kind : {"system", "user"}) {
    Command command{"systemd-analyze", "verify", "--man=no", "--" + kind};
    for (const auto& unit : fs::directory_iterator(prefix() / "lib/systemd/" + kind))
      command.push_back(unit.path());
    const Outcome outcome = run(command, {"XDG_RUNTIME_DIR=" + runtime.path()});
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.errors, testing::Not(HasSubstr("trapeze")));
  }
}

TEST(Installed, TheManPagesNameEveryOption) {
  const auto expect_named = [](const std::string& page, const Command& command) {
    std::string text = read_file(prefix() / "share/man/man1/" + page);
    std::erase(text, '\\');
    const std::string help = run(command).output;
    ASSERT_THAT(help, HasSubstr("\n  --"));
    for (std::size_t at = 0; (at = help.find("\n  --", at)) != help.npos; at += 3) {
      const std::string option = help.substr(at + 3, help.find_first_of(", \n", at + 3) - at - 3);
      EXPECT_NE(text.find(option), text.npos) << page << " lacks " << option;
    }
  };
  expect_named("trapeze.1", {program("trapeze"), "render", "--help"});
  expect_named("trapezed.1", {program("trapezed"), "--help"});
}

TEST(Installed, TheShellCompletesSubcommandsOptionsAndChoices) {
  const auto complete = [](const std::string& words) {
    return run({"bash", "-c",
                fmt::format("PATH={0}/bin:$PATH; . {0}/share/bash-completion/completions/trapeze; "
                            "COMP_WORDS=({1}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); "
                            "_trapeze $COMP_WORDS \"${{COMP_WORDS[-1]}}\" \"${{COMP_WORDS[-2]}}\"; "
                            "echo -n ${{COMPREPLY[@]}}",
                            prefix().path(), words)})
        .output;
  };
  EXPECT_EQ(complete("trapeze scre"), "screenshot screen");
  EXPECT_EQ(complete("trapeze render a.svg --str"), "--strict");
  EXPECT_EQ(complete("trapeze render --format ''"), "png jpg jpeg webp pdf ps");
  EXPECT_EQ(complete("trapeze render ''"), "");
  EXPECT_EQ(complete("trapezed --backend c"), "cpu");
}

}  // namespace
}  // namespace trapeze::test
