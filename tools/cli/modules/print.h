#pragma once

#include <module/module.h>
#include <trapeze/print.h>

#include <functional>

namespace trapeze::cli {

/// The command's way to `libtrapeze-print`.
struct PrintModule {
  static constexpr const char* kName = "print";

  using Draw = std::function<Surface(const std::shared_ptr<Device>&)>;
  /// Saves what `draw` makes on a document's device as one page, of PDF or else of PostScript.
  void (*write)(const Draw& draw, const PrintOptions& options, const std::filesystem::path& file,
                bool is_pdf);
};

}  // namespace trapeze::cli
