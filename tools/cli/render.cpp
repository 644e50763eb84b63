#include "subcommands.h"
#include "terminal.h"

#include <trapeze/display.h>
#include <trapeze/error.h>
#include <trapeze/gl.h>
#include <trapeze/image_file.h>

#include <fmt/core.h>

namespace trapeze::cli {
namespace {

std::shared_ptr<Device> device_for(const RenderOptions& options,
                                   const std::optional<std::string>& display) {
  if (!display) {
    return options.backend == "gl" ? gl_device(options.threads) : memory_device(options.threads);
  }
  std::shared_ptr<Device> device = connect(*display);
  const std::string theirs = device->acceleration().backend;
  if (options.backend && options.backend != theirs) {
    throw Error(fmt::format(
        "with --display the daemon draws, and its back end is {0}; leave out --backend {1}, or "
        "start trapezed with it",
        printable(theirs), *options.backend));
  }
  return device;
}

}  // namespace

void save(const Image& image, const std::string& output) {
  output == "-" ? print_bytes(encode_png(image)) : write_png(image, output);
}

void render(const RenderOptions& options, const std::optional<std::string>& display) {
  const std::string extension = extension_of(options.output);
  if (!extension.empty() && extension != ".png") {
    throw Error(fmt::format(
        "cannot write {}: PNG is the only output format, so end the name in .png", options.output));
  }
  save(draw_picture(options.picture, device_for(options, display)).read(), options.output);
}

}  // namespace trapeze::cli
