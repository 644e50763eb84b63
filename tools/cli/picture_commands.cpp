#include "picture_commands.h"

#include "subcommands.h"
#include "validators.h"

#include <files/whole_file.h>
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

    CLI::Option* width =
        command.add_option("--width", picture.width, "In pixels; alone, it keeps the aspect ratio")
            ->transform(whole_number(1, limits::kSurfaceSide));
    CLI::Option* height = command.add_option("--height", picture.height, "The same for the height")
                              ->transform(whole_number(1, limits::kSurfaceSide));
    command.add_flag("--fit,--keep-aspect-ratio", picture.fits, "With both, fit within them");
    command.add_option("--zoom", picture.zoom, "A factor, in place of a width or a height")
        ->transform(real_number(1e-6, 1e6))
        ->excludes(width, height);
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
    add_svg_options(command);
    add_resources(command);
  }

  void add_svg_options(CLI::App& command) {
    SvgOptions& options = render_.picture.resources;
    command.add_option("--dpi", options.dpi, "For SVG whose size is in mm or the like; else 96")
        ->transform(real_number(1, 1e5));
    command.add_option("--id,--export-id", options.element, "Only that element of an SVG file")
        ->type_name("ID");
    command.add_option("--language", options.language, "For systemLanguage in SVG; else en")
        ->type_name("TAG,...");
    command.add_flag("--dither", options.dithers, "Hide the bands of gentle gradients in SVG");
    const auto read_sheet = [&options](const std::string& file) {
      constexpr std::size_t kLongest = std::size_t{1} << 24;
      const std::vector<std::byte> css = read_whole_file(file, kLongest);
      std::string_view text(reinterpret_cast<const char*>(css.data()), css.size());
      constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
      options.style_sheet =
          text.substr(text.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0);
    };
    command.add_option_function<std::string>("--stylesheet", read_sheet, "Your own CSS for SVG")
        ->type_name("FILE");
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
    CLI::App& command = *app_.add_subcommand("render", "Draw files to images, PDF or PostScript");
    command.footer(
        "trapeze render IN OUT        OUT is a .png, .jpg, .webp, .pdf or .ps file, or - for "
        "standard output\n"
        "trapeze render IN... OUT     A .pdf or .ps file with a page for each\n"
        "trapeze render IN... DIR/    Draws them in parallel, each to a file of its name");
    command.add_option("FILES", batch_.inputs, "SVG, images or .trap scripts, and last the output")
        ->required();
    add_picture(command);
    command.add_option("--format", batch_.format, "For a folder or standard output; else png")
        ->check(CLI::IsMember({"png", "jpg", "jpeg", "webp", "pdf", "ps"}));
    command.add_option("--quality", render_.quality, "Of JPEG, else 90, or of WebP, else lossless")
        ->transform(whole_number(1, 100));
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
    const bool is_named = !is_folder && output != "-";
    if (is_named) {
      refuse(command, {"--format"},
             "is for a folder or standard output; a file's extension picks its format");
    }
    const FileFormat format = render_.format = format_of(is_named ? output : "a." + batch_.format);
    if (!is_folder && !is_for_print(format) && batch_.inputs.size() > 1) {
      throw CLI::ValidationError(
          "with several inputs, the last name must be a folder, a PDF or PostScript; end a new "
          "folder in /");
    }
    if (!display_) refuse(command, {"--reconnect"}, "needs --display");
    if (format != FileFormat::png) refuse(command, {"--gray", "--one-bit"}, "is for PNG only");
    if (format != FileFormat::jpeg && format != FileFormat::webp) {
      refuse(command, {"--quality"}, "is for JPEG and WebP only");
    }
    if (is_for_print(format)) {
      refuse(command, {"--backend", "--display", "--dpi"}, "is not for PDF or PostScript");
    } else {
      refuse(command, {"--resolution", "--trapezoids"}, "is for PDF and PostScript only");
    }
    render_.picture = picture();
    render_.picture.file = batch_.inputs.front();
    if (!is_folder) render_.more_pages.assign(batch_.inputs.begin() + 1, batch_.inputs.end());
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
