#include "picture.h"

#include "input_file.h"
#include "terminal.h"

#include <script/interpreter.h>
#include <trapeze/error.h>
#include <trapeze/limits.h>
#include <trapeze/svg.h>
#include <values/characters.h>

#include <fmt/core.h>

#include <cerrno>
#include <cmath>
#include <fstream>
#include <functional>
#include <iostream>

namespace trapeze::cli {
namespace {

int whole_pixels(double length) {
  // A size in millimetres that means 100 pixels may come to 100.0001.
  const double pixels = std::max(1.0, std::ceil(length - 1.0 / 256));
  if (pixels <= limits::kSurfaceSide) return static_cast<int>(pixels);
  throw Error(fmt::format("a side of {:g} pixels is past the limit of {}; set --width or --height",
                          pixels, limits::kSurfaceSide));
}

void check_warnings(const Picture& picture, std::size_t count) {
  if (!picture.strict || count == 0) return;
  throw Error(fmt::format("{}: with --strict, a warning is a failure",
                          picture.file == "-" ? "stdin" : picture.file));
}

// Calls `draw`, which covers `natural` pixels, on a surface of the picture's size.
Sheet draw_scaled(const Picture& picture, const std::shared_ptr<Device>& device, Point natural,
                  const std::function<void(Canvas&)>& draw) try {
  Point zoom{picture.zoom, picture.zoom};
  if (picture.width) zoom.x = zoom.y = *picture.width / natural.x;
  if (picture.height) zoom.y = *picture.height / natural.y;
  if (!picture.width) zoom.x = zoom.y;
  if (picture.fits) zoom.x = zoom.y = std::min(zoom.x, zoom.y);

  // Paper needs no pixels, so a page that is too large for a surface is drawn smaller.
  constexpr double kLongestDrawn = 16000;
  const double longest = std::max(natural.x * zoom.x, natural.y * zoom.y);
  const double reduction =
      device->capabilities().keeps_vectors ? std::ceil(longest / kLongestDrawn) : 1;
  zoom = zoom / reduction;

  const Size size{whole_pixels(natural.x * zoom.x), whole_pixels(natural.y * zoom.y)};
  Surface surface = picture.seamless ? Surface::seamless(device, size, picture.scale)
                                     : Surface(device, size, Format::argb32, picture.scale);
  Canvas canvas(surface);
  if (picture.background) {
    canvas.set_source(*picture.background);
    canvas.paint();
  }
  canvas.scale(zoom.x, zoom.y);
  draw(canvas);
  return {surface, {0, 0, natural.x * zoom.x, natural.y * zoom.y}, reduction};
} catch (const Error& error) {
  throw Error(error.kind(), fmt::format("{}: {}", picture.file, error.what()));
}

Sheet draw_pixels(const Picture& picture, const Surface& pixels, Quality quality) {
  if (!picture.width && !picture.height && picture.zoom == 1 && !picture.background)
    return {pixels};
  const Point natural{static_cast<double>(pixels.extent().width),
                      static_cast<double>(pixels.extent().height)};
  return draw_scaled(picture, pixels.device(), natural, [&](Canvas& canvas) {
    // At the best quality, a drawing for print stays sharp when it is enlarged.
    const bool keeps_vectors = pixels.device()->capabilities().keeps_vectors;
    canvas.set_source(
        Source(pixels).extended(Extend::pad).with_quality(keeps_vectors ? Quality::best : quality));
    canvas.paint();
  });
}

}  // namespace

Sheet draw_picture(const Picture& picture, const std::shared_ptr<Device>& device) {
  if (extension_of(picture.file) == ".trap") {
    const std::optional<Surface> target = run_script(picture, device);
    if (target) return draw_pixels(picture, *target, Quality::good);
    throw Error(fmt::format("{}: the script leaves no target", picture.file));
  }
  const std::variant<Surface, Svg> input = read_input(picture.file, picture.resources, device);
  if (const auto* image = std::get_if<Surface>(&input))
    return draw_pixels(picture, *image, Quality::mipmap);
  const Svg& drawing = std::get<Svg>(input);
  for (const std::string& warning : drawing.warnings()) print_warning(warning);
  check_warnings(picture, drawing.warnings().size());
  return draw_scaled(picture, device, {drawing.width(), drawing.height()},
                     [&](Canvas& canvas) { drawing.draw(canvas); });
}

std::optional<Surface> run_script(const Picture& picture, const std::shared_ptr<Device>& device) {
  const bool is_input = picture.file == "-";
  std::filebuf file;
  if (!is_input && file.open(picture.file, std::ios::in | std::ios::binary) == nullptr) {
    throw Error(
        fmt::format("cannot read {}: {}", picture.file, std::generic_category().message(errno)));
  }
  std::size_t warnings = 0;
  const auto warn = [&](std::string_view message) {
    ++warnings;
    print_warning(message);
  };
  std::optional<Surface> target =
      script::run(is_input ? *std::cin.rdbuf() : file, is_input ? "stdin" : picture.file,
                  {device, print_line, warn, picture.resources.fonts,
                   picture.resources.resource_folders, picture.seamless});
  check_warnings(picture, warnings);
  return target;
}

std::string extension_of(const std::filesystem::path& path) {
  return in_lower_case(path.extension().native());
}

}  // namespace trapeze::cli
