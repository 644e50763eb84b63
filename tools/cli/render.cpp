#include "modules/gl.h"
#include "modules/print.h"
#include "photo_formats.h"
#include "subcommands.h"
#include "terminal.h"

#include <files/whole_file.h>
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

std::vector<std::byte> print(const RenderOptions& options) {
  const auto draw = [&](const std::shared_ptr<Device>& device) {
    Picture picture = options.picture;
    std::vector<Sheet> pages{draw_picture(picture, device)};
    for (const std::string& file : options.more_pages) {
      picture.file = file;
      pages.push_back(draw_picture(picture, device));
    }
    return pages;
  };
  return module::load<PrintModule>().encode(draw, options.print, options.format == FileFormat::pdf);
}

std::vector<std::byte> encode(const Image& image, const RenderOptions& options) {
  constexpr int kJpegQuality = 90;
  if (options.format == FileFormat::png) return encode_png(image, options.tones);
  if (options.format == FileFormat::webp) return encode_webp(image, options.quality);
  return encode_jpeg(image, options.quality.value_or(kJpegQuality));
}

void deliver(std::span<const std::byte> file, const std::string& output) {
  output == "-" ? print_bytes(file) : write_whole_file(output, file);
}

}  // namespace

FileFormat format_of(const std::string& output) {
  const std::string extension = extension_of(output);
  if (extension.empty() || extension == ".png") return FileFormat::png;
  if (extension == ".jpg" || extension == ".jpeg") return FileFormat::jpeg;
  if (extension == ".webp") return FileFormat::webp;
  if (extension == ".pdf") return FileFormat::pdf;
  if (extension == ".ps") return FileFormat::postscript;
  throw Error(
      fmt::format("cannot write {}: end the name in .png, .jpg, .webp, .pdf or .ps", output));
}

void save(const Image& image, const std::string& output, Tones tones) {
  deliver(encode_png(image, tones), output);
}

void render(const RenderOptions& options, const std::optional<std::string>& display) {
  if (is_for_print(options.format)) return deliver(print(options), options.output);
  const Image image = draw_picture(options.picture, device_for(options, display)).surface.read();
  deliver(encode(image, options), options.output);
}

}  // namespace trapeze::cli
