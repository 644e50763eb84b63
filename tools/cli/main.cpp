#include "subcommands.h"
#include "terminal.h"
#include "test_commands.h"
#include "validators.h"

#include <trapeze/error.h>
#include <trapeze/limits.h>
#include <trapeze/svg.h>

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
    app_.set_version_flag("--version", "trapeze " TRAPEZE_VERSION);
    app_.require_subcommand(0, 1);
    add_display(app_, display_);
    add_render();
    add_run();
    add_show();
    add_screenshot();
    add_compare();
    add_info();
    add_credentials();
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

  void add_fonts(CLI::App& command) {
    FontSources& fonts = render_.picture.fonts;
    const auto add_folder = [&fonts](const std::string& text) { fonts.folders.emplace_back(text); };
    const auto add_alias = [&fonts](const std::string& text) {
      const std::size_t sign = text.find('=');
      if (sign == text.npos || sign == 0 || sign + 1 == text.size()) {
        throw CLI::ValidationError("'" + text + "' is not GENERIC=FAMILY");
      }
      fonts.aliases[text.substr(0, sign)] = text.substr(sign + 1);
    };
    command.add_option("--font-dir", "More fonts; may be repeated")
        ->type_name("DIR")
        ->take_all()
        ->check(CLI::ExistingDirectory)
        ->each(add_folder);
    command.add_flag_callback(
        "--no-system-fonts", [&fonts] { fonts.system = false; }, "Only those");
    command
        .add_option("--font-alias", "What a family such as serif or default means; may be repeated")
        ->type_name("GENERIC=FAMILY")
        ->take_all()
        ->each(add_alias);
  }

  void add_picture(CLI::App& command, const std::string& name) {
    Picture& picture = render_.picture;
    command.add_option(name, picture.file, "SVG, PNG, JPEG or a .trap script")->required();
    command.add_option("--width", picture.width, "In pixels; alone, it keeps the aspect ratio")
        ->transform(whole_number(1, limits::kSurfaceSide));
    command.add_option("--height", picture.height, "The same for the height")
        ->transform(whole_number(1, limits::kSurfaceSide));
    const auto set_background = [&picture](const std::string& text) {
      try {
        picture.background = parse_color(text);
      } catch (const Error& error) {
        throw CLI::ValidationError("--background", error.what());
      }
    };
    command.add_option_function<std::string>("--background", set_background, "Else transparent")
        ->type_name("COLOR");
    add_fonts(command);
  }

  void add_render() {
    CLI::App& command = *app_.add_subcommand("render", "Draw a file to PNG, PDF or PostScript");
    add_picture(command, "IN");
    command
        .add_option("OUT", render_.output,
                    "A .png, .pdf or .ps file, or - for PNG on standard output")
        ->required();
    command.add_option("--backend", render_.backend, "What draws")
        ->check(CLI::IsMember({"cpu", "gl"}));
    command.add_option("--threads", render_.threads, "How many may draw; 0 is one for each core")
        ->transform(whole_number(0, 1024));
    command
        .add_option("--resolution", render_.print.resolution,
                    "Pixels to the inch where PDF or PostScript must rasterize; 300 by default")
        ->transform(whole_number(24, 2400));
    command.add_flag("--trapezoids", render_.print.trapezoids,
                     "Print shapes as the screen's trapezoids");
    CLI::Option* grey = command.add_flag_callback(
        "--grey", [this] { render_.tones = Tones::grey; }, "A grey PNG, on white");
    command
        .add_flag_callback(
            "--one-bit", [this] { render_.tones = Tones::one_bit; },
            "A PNG dithered to black and white")
        ->excludes(grey);
    command.add_option("--display", display_, "Draw through this daemon, not in this process")
        ->type_name("ADDRESS");

    command.add_option("--resource-dir")
        ->take_all()
        ->group("Without effect, since SVG's linked files are not drawn");
    command.callback([this, &command] {
      if (is_for_print(render_.output)) {
        refuse(command, {"--grey", "--one-bit", "--backend", "--display"}, "is for PNG only");
      } else {
        refuse(command, {"--resolution", "--trapezoids"}, "is for PDF and PostScript only");
      }
      render(render_, display_);
    });
  }

  static void refuse(const CLI::App& command, std::initializer_list<const char*> options,
                     const std::string& cause) {
    for (const char* option : options) {
      if (command.count(option) > 0) throw CLI::ValidationError(option + (' ' + cause));
    }
  }

  void add_run() {
    CLI::App& command = *app_.add_subcommand("run", "Run a script on the display, line by line");
    command.add_option("SCRIPT", file_, "A file, or - for standard input")->required();
    add_fonts(command);
    add_display(command, display_);
    command.callback([this] { run(file_, render_.picture.fonts, address()); });
  }

  void add_show() {
    CLI::App& command = *app_.add_subcommand("show", "Show a file in a window until that closes");
    add_picture(command, "FILE");
    add_display(command, display_);
    command.callback([this] { show(render_.picture, address()); });
  }

  void add_screenshot() {
    CLI::App& command = *app_.add_subcommand("screenshot", "Save the screen or one window");
    command.add_option("OUT", file_, "A .png file, or - for standard output")->required();
    add_window(command, "--window", window_, "A window, as `trapeze windows` lists it");
    add_display(command, display_);
    command.callback([this] { screenshot(file_, window_, address()); });
  }

  void add_compare() {
    CLI::App& command = *app_.add_subcommand("compare", "Compare two pictures; 1 if they differ");
    command.add_option("A", compare_.first, "A PNG or JPEG file")->required();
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

  void add_credentials() {
    CLI::App& command =
        *app_.add_subcommand("credentials", "Make the key, certificate and tokens for TLS");
    command
        .add_option("DIR", folder_,
                    "Where; by default TRAPEZE_CREDENTIALS, else ~/.config/trapeze/credentials")
        ->check([](const std::string& text) { return text.empty() ? "the name is empty" : ""; });
    command.callback([this] { credentials(folder_); });
  }

  void add_with() {
    CLI::App& command =
        *app_.add_subcommand("with", "Run a command against a private headless daemon");
    command.group("Testing")->allow_extras()->footer(
        "trapeze with [OPTION...] -- COMMAND...\nThe options are those of trapezed.");
    command.callback([this, &command] {
      if (command_.empty()) throw CLI::RequiredError("A command after --");
      status_ = with(command.remaining(), command_);
    });
  }

  CLI::App app_{"Draws files, and talks to a Trapeze display.", "trapeze"};
  std::optional<std::string> display_;
  RenderOptions render_;
  CompareOptions compare_;
  std::string file_;
  std::optional<std::string> folder_;
  std::optional<WindowId> window_;
  bool as_json_ = false;
  std::vector<std::string> command_;
  std::shared_ptr<void> test_commands_;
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
