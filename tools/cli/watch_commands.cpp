#include "watch_commands.h"

#include "recorder.h"
#include "share/share.h"
#include "subcommands.h"
#include "terminal.h"
#include "validators.h"

#include <atomic>
#include <csignal>

namespace trapeze::cli {
namespace {

std::atomic<bool> is_interrupted = false;

class WatchCommands {
 public:
  WatchCommands(CLI::App& app, std::optional<std::string>& display) : app_(app), display_(display) {
    add_share();
    add_record();
  }

 private:
  CLI::App& add(const std::string& name, const std::string& meaning) {
    CLI::App& command = *app_.add_subcommand(name, meaning);
    add_window(command, "--window", window_, "Only this window, with its menus and dialogs");
    add_display(command, display_);
    return command;
  }

  void add_share() {
    CLI::App& command = add("share", "Show the display live in a browser or a VNC viewer");
    command.add_option("--web", share_.web, "Where to serve the page; port 0 takes a free one")
        ->type_name("HOST:PORT")
        ->capture_default_str();
    auto* vnc = command.add_option("--vnc", share_.vnc, "Also serve VNC viewers there")
                    ->type_name("PATH|HOST:PORT");
    command.add_flag("--view-only", share_.scope.view_only,
                     "Take no input, and share no clipboard");
    command
        .add_option("--password-file", share_.password_file, "Holds the password for VNC on TCP")
        ->type_name("FILE")
        ->needs(vnc);
    command
        .add_option("--token-file", share_.token_file, "Holds the URL's token, so that it lasts")
        ->type_name("FILE");
    command.add_option("--credentials", share_.credentials, "With the key and certificate for TLS")
        ->type_name("DIR");
    command.add_option("--host", share_.hosts, "Another name that browsers use; may be repeated")
        ->type_name("NAME")
        ->allow_extra_args(false);
    command.callback([this] {
      share_.scope.display = display_.value_or("");
      share_.scope.window = window_.value_or(WindowId::none);
      module::load<share::ShareModule>().share(
          share_, {.address = [](std::string_view line) { print_line(printable(line)); },
                   .warning = print_warning});
    });
  }

  void add_record() {
    CLI::App& command =
        add("record", "Save what the screen shows as an animated PNG, until Ctrl-C");
    command.add_option("OUT", file_, "A .png or .apng file")->required();
    command.add_option("--seconds", seconds_, "Stop after this long")->check(real_number(0, 1e7));
    command.callback([this] {
      for (const int number : {SIGHUP, SIGINT, SIGTERM})
        std::signal(number, [](int /*number*/) { is_interrupted = true; });
      Recorder recorder(file_, display_.value_or(""), window_.value_or(WindowId::none));
      const auto end = std::chrono::steady_clock::now() + in_milliseconds(seconds_);
      recorder.run([&] { return is_interrupted || std::chrono::steady_clock::now() >= end; });
    });
  }

  CLI::App& app_;
  std::optional<std::string>& display_;
  std::optional<WindowId> window_;
  share::Options share_;
  std::string file_;
  double seconds_ = 1e7;
};

}  // namespace

std::shared_ptr<void> add_watch_commands(CLI::App& app, std::optional<std::string>& display) {
  return std::make_shared<WatchCommands>(app, display);
}

}  // namespace trapeze::cli
