#include "subcommands.h"
#include "terminal.h"

#include <trapeze/display.h>
#include <trapeze/error.h>
#include <trapeze/image_file.h>

#include <fmt/core.h>

namespace trapeze::cli {

void save(const Image& image, const std::string& output) {
  output == "-" ? print_bytes(encode_png(image)) : write_png(image, output);
}

void render(const RenderOptions& options, const std::optional<std::string>& display) {
  const std::string extension = extension_of(options.output);
  if (!extension.empty() && extension != ".png") {
    throw Error(fmt::format(
        "cannot write {}: PNG is the only output format, so end the name in .png", options.output));
  }
  if (options.backend != "cpu") {
    throw Error(
        fmt::format("the {} back end is not available; use --backend cpu", options.backend));
  }
  const std::shared_ptr<Device> device =
      display ? connect(*display) : memory_device(options.threads);
  save(draw_picture(options.picture, device).read(), options.output);
}

}  // namespace trapeze::cli
