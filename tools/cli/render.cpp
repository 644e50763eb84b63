#include "modules/gl.h"
#include "modules/print.h"
#include "subcommands.h"
#include "terminal.h"

#include <trapeze/display.h>
#include <trapeze/error.h>
#include <trapeze/image_file.h>

#include <fmt/core.h>

namespace trapeze::cli {
namespace {

std::shared_ptr<Device> device_for(const RenderOptions& options,
                                   const std::optional<std::string>& display) {
  if (!display) {
    return options.backend == "gl" ? module::load<GlModule>().device(options.threads)
                                   : memory_device(options.threads);
  }
  std::shared_ptr<Device> device = connect(*display, options.connection);
  const std::string theirs = device->acceleration().backend;
  if (options.backend && options.backend != theirs) {
    throw Error(fmt::format(
        "with --display the daemon draws, and its back end is {0}; leave out --backend {1}, or "
        "start trapezed with it",
        printable(theirs), *options.backend));
  }
  return device;
}

void print(const RenderOptions& options, bool is_pdf) {
  module::load<PrintModule>().write(
      [&](const std::shared_ptr<Device>& device) { return draw_picture(options.picture, device); },
      options.print, options.output, is_pdf);
}

}  // namespace

bool is_for_print(const std::string& output) {
  const std::string extension = extension_of(output);
  return extension == ".pdf" || extension == ".ps";
}

void save(const Image& image, const std::string& output, Tones tones) {
  output == "-" ? print_bytes(encode_png(image, tones)) : write_png(image, output, tones);
}

void render(const RenderOptions& options, const std::optional<std::string>& display) {
  const std::string extension = extension_of(options.output);
  if (is_for_print(options.output)) return print(options, extension == ".pdf");
  if (!extension.empty() && extension != ".png") {
    throw Error(fmt::format("cannot write {}: end the name in .png, .pdf or .ps", options.output));
  }
  save(draw_picture(options.picture, device_for(options, display)).read(), options.output,
       options.tones);
}

}  // namespace trapeze::cli
