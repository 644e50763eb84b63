#pragma once

#include <trapeze/font.h>
#include <trapeze/surface.h>

#include <functional>
#include <memory>
#include <optional>
#include <streambuf>
#include <string_view>

namespace trapeze::script {

/// What a script runs on, and where its messages go.
struct Host {
  std::shared_ptr<Device> device;
  std::function<void(std::string_view line)> print;
  std::function<void(std::string_view message)> warn;
  FontSet fonts;
  std::vector<std::filesystem::path> resource_folders;  ///< For the links in SVG files.
  bool seamless = false;  ///< Whether every window and argb32 surface is.
};

/// Runs each line of `text` as it arrives, and returns the last target if there is one. The first
/// mistake throws an `Error` that starts with `name` and the line.
std::optional<Surface> run(std::streambuf& text, std::string_view name, const Host& host);

}  // namespace trapeze::script
