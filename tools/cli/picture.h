#pragma once

#include "modules/sheet.h"

#include <trapeze/svg.h>

#include <filesystem>
#include <optional>
#include <string>

namespace trapeze::cli {

/// A file to draw, and how.
struct Picture {
  std::string file;  ///< SVG, an image, or by the name `.trap` a script. `-` is standard input.
  /// One alone keeps the aspect ratio, and both stretch unless it `fits` within them.
  std::optional<int> width;
  std::optional<int> height;
  bool fits = false;
  double zoom = 1;  ///< If there is no width or height.
  std::optional<Color> background;
  SvgOptions resources;
  bool strict = false;  ///< Whether a warning is a failure.
  bool seamless = false;
  double scale = 1;  ///< Of the surface, if one has to be made.
};

/// A new surface with the picture on it. Warnings go to standard error.
Sheet draw_picture(const Picture& picture, const std::shared_ptr<Device>& device);

/// Runs that file as a script, and returns its last target. `-` is standard input.
std::optional<Surface> run_script(const Picture& picture, const std::shared_ptr<Device>& device);

/// The extension of `path` in lower case, with its dot.
std::string extension_of(const std::filesystem::path& path);

}  // namespace trapeze::cli
