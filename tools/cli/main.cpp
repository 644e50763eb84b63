#include "picture_commands.h"
#include "subcommands.h"
#include "terminal.h"
#include "test_commands.h"
#include "validators.h"
#include "watch_commands.h"

#include <trapeze/error.h>
#include <trapeze/version.h>

#include <algorithm>
#include <csignal>
#include <iostream>

namespace trapeze::cli {
namespace {

constexpr int kFailure = 1;
constexpr int kWrongUsage = 2;

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "trapeze " + std::string(version()));
    app_.require_subcommand(0, 1);
    add_display(app_, display_);
    picture_commands_ = add_picture_commands(app_, display_);
    add_screenshot();
    watch_commands_ = add_watch_commands(app_, display_);
    add_compare();
    add_info();
    add_migrate();
    add_credentials();
    add_token();
    add_with();
    test_commands_ = add_test_commands(app_, display_);
  }

  int execute(int argc, char** argv) {
    try {
      // CLI11 would take apart the command's own words, such as [a,b].
      char** const end = argv + argc;
      char** const dashes = argc > 1 && argv[1] == std::string_view("with")
                                ? std::find(argv, end, std::string_view("--"))
                                : end;
      if (dashes != end) command_.assign(dashes + 1, end);
      app_.parse(static_cast<int>(dashes - argv), argv);
      if (app_.get_subcommands().empty()) throw CLI::RequiredError("A subcommand");
      return status_;
    } catch (const CLI::Success& help_or_version) {
      return app_.exit(help_or_version);
    } catch (const CLI::ParseError& error) {
      print_error(std::string(error.what()) + " (see trapeze --help)");
      return kWrongUsage;
    }
  }

 private:
  std::string address() const { return display_.value_or(""); }

  void add_screenshot() {
    CLI::App& command = *app_.add_subcommand("screenshot", "Save the screen or one window");
    command.add_option("OUT", file_, "A .png file, or - for standard output")->required();
    add_window(command, "--window", window_, "A window, as `trapeze windows` lists it");
    add_display(command, display_);
    command.callback([this] { screenshot(file_, window_, address()); });
  }

  void add_compare() {
    CLI::App& command = *app_.add_subcommand("compare", "Compare two pictures; 1 if they differ");
    command.add_option("A", compare_.first, "An image file")->required();
    command.add_option("B", compare_.second, "Another")->required();
    command.add_option("--tolerance", compare_.tolerance, "Levels that a channel may be off by")
        ->transform(whole_number(0, 255));
    command.add_option("--diff", compare_.diff, "Save a map of the differences")
        ->type_name("OUT.png");
    add_display(command, display_);
    command.get_option("--display")->group("");
    command.callback([this] { status_ = compare(compare_) ? 0 : kFailure; });
  }

  void add_info() {
    CLI::App& command = *app_.add_subcommand("info", "Describe the daemon and what it holds");
    command.add_flag("--json", as_json_, "Print JSON");
    add_display(command, display_);
    command.callback([this] { info(as_json_, address()); });
  }

  void add_migrate() {
    CLI::App& command =
        *app_.add_subcommand("migrate", "Move a running application of yours to another display");
    command.add_option("PID", pid_, "Its process, which runs with TRAPEZE_RECONNECT")
        ->required()
        ->transform(whole_number(1, INT32_MAX));
    command.add_option("ADDRESS", name_, "A socket or tls:HOST:PORT")->required();
    command.callback([this] { migrate(pid_, name_); });
  }

  void add_credentials() {
    CLI::App& command =
        *app_.add_subcommand("credentials", "Make the key, certificate and tokens for TLS");
    command
        .add_option("DIR", folder_,
                    "Where; by default TRAPEZE_CREDENTIALS, else ~/.config/trapeze/credentials")
        ->check([](const std::string& text) { return text.empty() ? "the name is empty" : ""; });
    command.callback([this] { credentials(folder_); });
  }

  void add_token() {
    CLI::App& command =
        *app_.add_subcommand("token", "Make one remote application's token, and print its file");
    command.add_option("NAME", name_, "Also that of its place in a layout")->required();
    command.add_flag("--revoke", revokes_, "Remove it, which disconnects the application");
    command.add_option("--credentials", folder_, "As for `trapeze credentials`")->type_name("DIR");
    command.callback([this] { token(name_, revokes_, folder_); });
  }

  void add_with() {
    CLI::App& command =
        *app_.add_subcommand("with", "Run a command against a private headless daemon");
    command.group("Testing")->allow_extras()->footer(
        "trapeze with [OPTION...] -- COMMAND...\nOther options go to trapezed.");
    command
        .add_option("--socket", with_.socket, "Where it listens; by default in a private folder")
        ->type_name("PATH");
    command
        .add_option("--record", with_.recording, "Save what the screen shows as an animated PNG")
        ->type_name("FILE");
    command
        .add_option("--fonts", with_.fonts,
                    "A file or a folder with the only fonts to use; may be repeated")
        ->type_name("PATH")
        ->allow_extra_args(false);
    command.callback([this, &command] {
      if (command_.empty()) throw CLI::RequiredError("A command after --");
      with_.daemon = command.remaining();
      status_ = with(with_, command_);
    });
  }

  CLI::App app_{"Draws files, and talks to a Trapeze display.", "trapeze"};
  std::optional<std::string> display_;

  CompareOptions compare_;
  WithOptions with_;
  std::string file_;
  std::string name_;
  int pid_ = 0;
  bool revokes_ = false;
  std::optional<std::string> folder_;
  std::optional<WindowId> window_;
  bool as_json_ = false;
  std::vector<std::string> command_;
  std::shared_ptr<void> picture_commands_;
  std::shared_ptr<void> test_commands_;
  std::shared_ptr<void> watch_commands_;
  int status_ = 0;
};

}  // namespace
}  // namespace trapeze::cli

int main(int argc, char** argv) {
  using namespace trapeze::cli;
  // With these ignored, a write that fails reports its cause and cleans up after itself.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // Gives standard input a buffer.
  std::ios::sync_with_stdio(false);
  try {
    return CommandLine().execute(argc, argv);
  } catch (const std::bad_alloc&) {
    print_error("out of memory");
  } catch (const std::exception& error) {
    print_error(error.what());
  }
  return kFailure;
}
