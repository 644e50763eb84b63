#include "picture_commands.h"

#include "subcommands.h"
#include "validators.h"

#include <trapeze/error.h>
#include <trapeze/limits.h>
#include <wire/patience.h>

namespace trapeze::cli {
namespace {

class PictureCommands {
 public:
  PictureCommands(CLI::App& app, std::optional<std::string>& display)
      : app_(app), display_(display) {
    add_render();
    add_run();
    add_show();
  }

 private:
  // Once the options are parsed.
  const Picture& picture() {
    render_.picture.resources.fonts = FontSet(fonts_);
    return render_.picture;
  }

  void add_resources(CLI::App& command) {
    FontSources& fonts = fonts_;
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
    command
        .add_option("--resource-dir", "Another folder that SVG files may link to; may be repeated")
        ->type_name("DIR")
        ->take_all()
        ->check(CLI::ExistingDirectory)
        ->each([this](const std::string& text) {
          render_.picture.resources.resource_folders.emplace_back(text);
        });
    command.add_flag("--strict", render_.picture.strict, "Fail if anything gets a warning");
  }

  void add_picture(CLI::App& command) {
    Picture& picture = render_.picture;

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
    command.add_flag("--seamless", picture.seamless, "Leave no hairlines where shapes abut");
    add_resources(command);
  }

  void add_reconnect(CLI::App& command) {
    const auto set_patience = [this](const std::string& text) {
      try {
        render_.connection.reconnect = wire::parse_patience(text, "--reconnect");
      } catch (const Error& error) {
        throw CLI::ValidationError(error.what());
      }
    };
    command
        .add_option_function<std::string>(
            "--reconnect", set_patience, "Outlive the daemon for that long; else TRAPEZE_RECONNECT")
        ->type_name("SECONDS|forever");
  }

  void add_render() {
    CLI::App& command = *app_.add_subcommand("render", "Draw files to PNG, PDF or PostScript");
    command.footer(
        "trapeze render IN OUT        OUT is a .png, .pdf or .ps file, or - for PNG on standard "
        "output\n"
        "trapeze render IN... DIR/    Draws them in parallel, each to a file of its name");
    command.add_option("FILES", batch_.inputs, "SVG, images or .trap scripts, and last the output")
        ->required();
    add_picture(command);
    command.add_option("--format", batch_.format, "What goes into a folder; png by default")
        ->check(CLI::IsMember({"png", "pdf", "ps"}));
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
        "--gray,--grey", [this] { render_.tones = Tones::gray; }, "A grey PNG, on white");
    command
        .add_flag_callback(
            "--one-bit", [this] { render_.tones = Tones::one_bit; },
            "A PNG dithered to black and white")
        ->excludes(grey);
    command.add_option("--display", display_, "Draw through this daemon, not in this process")
        ->type_name("ADDRESS");
    add_reconnect(command);

    command.callback([this, &command] { run_render(command); });
  }

  void run_render(const CLI::App& command) {
    if (batch_.inputs.size() < 2) throw CLI::RequiredError("OUT");
    const std::string output = batch_.inputs.back();
    batch_.inputs.pop_back();
    std::error_code missing;
    const bool is_folder =
        output.ends_with('/') || (output != "-" && std::filesystem::is_directory(output, missing));
    if (!is_folder && batch_.inputs.size() > 1) {
      throw CLI::ValidationError(
          "with several inputs, the last name must be a folder; end a new one in /");
    }
    if (!is_folder)
      refuse(command, {"--format"}, "is for a folder; a file's extension picks its format");
    if (!display_) refuse(command, {"--reconnect"}, "needs --display");
    if (is_folder ? batch_.format != "png" : is_for_print(output)) {
      refuse(command, {"--gray", "--one-bit", "--backend", "--display"}, "is for PNG only");
    } else {
      refuse(command, {"--resolution", "--trapezoids"}, "is for PDF and PostScript only");
    }
    render_.picture = picture();
    render_.picture.file = batch_.inputs.front();
    batch_.folder = render_.output = output;
    is_folder ? render_all(batch_, render_, display_) : render(render_, display_);
  }

  static void refuse(const CLI::App& command, std::initializer_list<const char*> options,
                     const std::string& cause) {
    for (const char* option : options) {
      if (command.count(option) > 0) throw CLI::ValidationError(option + (' ' + cause));
    }
  }

  void add_run() {
    CLI::App& command = *app_.add_subcommand("run", "Run a script on the display, line by line");
    command.add_option("SCRIPT", render_.picture.file, "A file, or - for standard input")
        ->required();
    add_resources(command);
    add_display(command, display_);
    add_reconnect(command);
    command.callback([this] { run(picture(), display_.value_or(""), render_.connection); });
  }

  void add_show() {
    CLI::App& command = *app_.add_subcommand("show", "Show a file in a window until that closes");
    command.add_option("FILE", render_.picture.file, "SVG, an image or a .trap script")->required();
    add_picture(command);
    add_display(command, display_);
    add_reconnect(command);
    command.callback([this] { show(picture(), display_.value_or(""), render_.connection); });
  }

  CLI::App& app_;
  std::optional<std::string>& display_;
  FontSources fonts_;
  RenderOptions render_;
  BatchOptions batch_;
};

}  // namespace

std::shared_ptr<void> add_picture_commands(CLI::App& app, std::optional<std::string>& display) {
  return std::make_shared<PictureCommands>(app, display);
}

}  // namespace trapeze::cli
