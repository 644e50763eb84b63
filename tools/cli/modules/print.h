#pragma once

#include "sheet.h"

#include <module/module.h>
#include <trapeze/print.h>

#include <functional>

namespace trapeze::cli {

/// The command's way to `libtrapeze-print`.
struct PrintModule {
  static constexpr const char* kName = "print";

  using Draw = std::function<std::vector<Sheet>(const std::shared_ptr<Device>&)>;
  /// A file of PDF or else of PostScript, with the pages that `draw` makes on a document's device.
  std::vector<std::byte> (*encode)(const Draw& draw, const PrintOptions& options, bool is_pdf);
};

}  // namespace trapeze::cli
