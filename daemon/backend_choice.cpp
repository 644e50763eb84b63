#include "backend_choice.h"

#include <compositor/gl.h>
#include <trapeze/error.h>

#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>

namespace trapeze::daemon {

std::optional<std::string> find_lack_of_gpu() {
  const char* forced = std::getenv("LIBGL_ALWAYS_SOFTWARE");
  if (forced != nullptr &&
      (forced == std::string_view("1") || forced == std::string_view("true"))) {
    return "LIBGL_ALWAYS_SOFTWARE is set";
  }
  std::error_code missing;
  for (const auto& node : std::filesystem::directory_iterator("/dev/dri", missing)) {
    if (node.path().filename().string().starts_with("renderD")) return std::nullopt;
  }
  return "/dev/dri has no render node";
}

GlVerdict try_gl(const std::function<std::unique_ptr<compositor::Backend>()>& make_gl) {
  try {
    std::unique_ptr<compositor::Backend> backend = make_gl();
    const Acceleration found = backend->acceleration();
    if (!found.hardware) return {.objection = fmt::format("{} is software", found.driver)};
    if (const auto drawing = compositor::find_difference_from_cpu(*backend)) {
      return {.objection = fmt::format("{} draws {} with other bytes", found.driver, *drawing)};
    }
    return {.backend = std::move(backend)};
  } catch (const Error& error) {
    return {.objection = error.what()};
  }
}

}  // namespace trapeze::daemon
