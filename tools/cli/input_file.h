#pragma once

#include <trapeze/image.h>
#include <trapeze/svg.h>

#include <string>
#include <variant>

namespace trapeze::cli {

/// An image or an SVG drawing, whichever the file's first bytes say. `-` is standard input.
std::variant<Surface, Svg> read_input(const std::string& file, const SvgOptions& options,
                                      const std::shared_ptr<Device>& device);

}  // namespace trapeze::cli
